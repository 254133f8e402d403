import fs from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { FileSnapshot } from '../../src/analysis/files/write-file.js';
import { scratch, TIGER } from './support.js';

const withoutAnnotations = (text) => text.replace(/^@admissible.*\r?\n/gm, '');

describe('--annotate', () => {
  it('writes δ above each block, replaces it, and changes nothing else', () => {
    const { leeway, read, write } = scratch({ 'tiger.leeway': TIGER });
    expect(leeway('run tiger.leeway --annotate').status).toBe(0);
    expect(read('tiger.leeway')).toMatch(
      /\n@admissible\(delta: 0\.0148616, inputs: "[0-9a-f]{16}"\)\nrobustness Drift/,
    );
    expect(withoutAnnotations(read('tiger.leeway'))).toBe(TIGER);
    expect(leeway('check tiger.leeway').stderr).toBe('');

    write('tiger.leeway', read('tiger.leeway').replace('loss 25%', 'loss 45%'));
    expect(leeway('check tiger.leeway --json').json.diagnostics).toMatchObject([{ code: 'annotation/stale' }]);
    leeway('run tiger.leeway --annotate --name Drift');
    expect(read('tiger.leeway').match(/delta: [\d.]+/g)).toEqual(['delta: 0.0260447', 'delta: 0.0260668']);
  });

  it('records both ends of a bounded result', () => {
    const { leeway, read } = scratch({ 'p.leeway': fs.readFileSync('examples/patrol.leeway') });
    leeway('run p.leeway --name Small --timeout 0.000001 --annotate');
    expect(read('p.leeway')).toMatch(/@admissible\(delta: 0, upper: 1, inputs/);
  });

  it('refuses flags that ask another question', () => {
    const { leeway, read } = scratch({ 'tiger.leeway': TIGER });
    expect(leeway('run tiger.leeway --annotate --loss 90%')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--loss'),
    });
    expect(read('tiger.leeway')).toBe(TIGER);
  });

  it.each([
    ['UTF-16 with CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'), 'utf16le'],
    ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`), 'utf8'],
    ['Windows-1252', (text) => Buffer.from(text, 'latin1'), 'latin1'],
  ])('keeps %s', (_name, encode, encoding) => {
    const bytes = encode(`// Café\n${TIGER}`);
    const { leeway, path } = scratch({ 'tiger.leeway': bytes });
    leeway('run tiger.leeway --annotate');
    const text = fs.readFileSync(path('tiger.leeway'), encoding);
    expect(text.match(/@admissible/g)).toHaveLength(2);
    expect(/[^\r]\n/.test(text)).toBe(encoding !== 'utf16le');
    expect(Buffer.from(withoutAnnotations(text), encoding)).toEqual(bytes);
  });

  it.skipIf(process.platform === 'win32')('keeps permissions and symbolic links', () => {
    const { leeway, path, read } = scratch({ 'real/tiger.leeway': TIGER });
    fs.chmodSync(path('real/tiger.leeway'), 0o660);
    fs.symlinkSync('real/tiger.leeway', path('link.leeway'));
    leeway('run link.leeway --annotate');
    expect(read('real/tiger.leeway')).toContain('@admissible');
    expect(fs.lstatSync(path('link.leeway')).isSymbolicLink()).toBe(true);
    expect(fs.statSync(path('real/tiger.leeway')).mode & 0o777).toBe(0o660);
  });

  it('loses nothing when killed half-way through writing', () => {
    const { leeway, read, path } = scratch({
      'tiger.leeway': TIGER,
      'kill.cjs': `const fs = require('fs');
        fs.writeFileSync = (file, bytes) => { fs.writeSync(file, bytes, 0, 9); process.kill(process.pid, 'SIGKILL'); };`,
    });
    expect(leeway('run tiger.leeway --annotate', ['-r', path('kill.cjs')]).status).not.toBe(0);
    expect(read('tiger.leeway')).toBe(TIGER);
  });
});

describe('format', () => {
  const untidy = TIGER.replaceAll('\n  ', '\n      ').replaceAll(' -> ', '->').replaceAll('\n', '\r\n');

  it('rewrites a file in its own encoding and line ends', () => {
    const { leeway, path } = scratch({ 'a.leeway': Buffer.from(`\ufeff${untidy}`, 'utf16le') });
    expect(leeway('format a.leeway').status).toBe(0);
    expect(fs.readFileSync(path('a.leeway'), 'utf16le')).toBe(`\ufeff${TIGER.replaceAll('\n', '\r\n')}`);
  });

  it('only reports with --check', () => {
    const { leeway, read } = scratch({ 'a.leeway': untidy, 'b.leeway': TIGER });
    expect(leeway('format --check a.leeway b.leeway')).toMatchObject({
      status: 1,
      stdout: 'a.leeway is not formatted.\n',
    });
    expect(leeway('format --check b.leeway').status).toBe(0);
    expect(read('a.leeway')).toBe(untidy);
  });

  it.each([
    ['a.leeway', 'pomdp {'],
    ['a.pomdp', ''],
  ])('leaves %s alone when it cannot be formatted', (name, text) => {
    const { leeway, read } = scratch({ [name]: text });
    expect([leeway(`format ${name}`).status, read(name)]).toEqual([2, text]);
  });
});

describe('a snapshot', () => {
  it('refuses to write over a change made since', () => {
    const { path, read, write } = scratch({ 'a.leeway': 'old' });
    const snapshot = new FileSnapshot(path('a.leeway'));
    write('a.leeway', 'theirs');
    expect(() => snapshot.replace('ours')).toThrow(/changed during the run/);
    expect(read('a.leeway')).toBe('theirs');
  });

  it('leaves the old file, and no other, when the disk is full', () => {
    const { path, read, folder } = scratch({ 'a.leeway': 'old' });
    const full = vi.spyOn(fs, 'fsyncSync').mockImplementation(() => {
      throw Object.assign(new Error(), { code: 'ENOSPC' });
    });
    onTestFinished(() => full.mockRestore());
    expect(() => new FileSnapshot(path('a.leeway')).replace('new')).toThrow(/the disk is full/);
    expect([read('a.leeway'), fs.readdirSync(folder)]).toEqual(['old', ['a.leeway']]);
  });

  it('refuses to grow a file past what can be read, in the encoding that it keeps', () => {
    const { path } = scratch({ 'a.leeway': Buffer.from('\ufeffold', 'utf16le') });
    expect(() => new FileSnapshot(path('a.leeway'), { fileSize: 10 }).replace('longer')).toThrow(/14 bytes/);
    expect(fs.readFileSync(path('a.leeway'), 'utf16le')).toBe('\ufeffold');
  });

  it('gives generated text the line ends of the file that it replaces', () => {
    const { path, read } = scratch({ 'a.dot': 'old\r\n' });
    FileSnapshot.regenerateAll([new FileSnapshot(path('a.dot'))], [{ file: path('a.dot'), text: 'one\ntwo\n' }]);
    expect(read('a.dot')).toBe('one\r\ntwo\r\n');
  });
});
