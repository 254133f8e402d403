import fs from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { FileSnapshot } from '../../src/analysis/files/write-file.js';
import { scratch, TIGER } from './support.js';

const HARDEN = 'harden t.leeway --name Drift --loss 50% --require 0.03 --until-required';
const USES = [
  ['solve t.leeway --name Drift --out', 'x.leeway'],
  [`${HARDEN} --out`, 'x.pg'],
  [`${HARDEN} --report`, 'x.html'],
  ['convert t.leeway --out', 'x.pomdp'],
  ['report t.leeway --name Drift --points 2 --out', 'x.html'],
];

const copiesIn = (folder) => fs.readdirSync(folder).filter((name) => name.endsWith('.bak'));

describe.each(USES)('%s %s', (command, name) => {
  it('keeps the old text, and says where', () => {
    const { leeway, read, path } = scratch({ 't.leeway': TIGER, [name]: 'mine\n' });
    const { status, stderr, json } = leeway(`${command} ${name} --json`);
    expect([status, read(`${name}.bak`)]).toEqual([0, 'mine\n']);
    expect(read(name)).not.toContain('mine\n');
    expect(stderr).toContain(`Kept the old text of ${name} in ${name}.bak.`);
    expect(json.kept).toEqual([{ file: path(name), copy: path(`${name}.bak`) }]);
  });

  it('looks at its target before anything else', () => {
    // There is no t.leeway, so any work would end in another complaint.
    const { leeway } = scratch({ [`${name}/inside`]: '' });
    for (const [target, cause] of [
      [`missing/${name}`, `Cannot write '${name}': there is no such`],
      [name, 'it is a folder'],
    ]) {
      const { status, stderr } = leeway(`${command} ${target}`);
      expect([status, stderr.trimEnd().split('\n')]).toEqual([2, [expect.stringContaining(cause)]]);
    }
  });
});

it.each([
  ['convert t.leeway --out x.pomdp --set', 'accuracy=0.8', 'accuracy=0.9'],
  ['convert t.leeway --name Drift --out x.tra --delta', '0.1', '0.2'],
  ['report t.leeway --name Drift --out x.html --points', '2', '3'],
])('%s keeps no copy of its own export', (command, first, second) => {
  const { leeway, folder } = scratch({ 't.leeway': TIGER });
  leeway(`${command} ${first}`);
  expect(leeway(`${command} ${second} --json`)).toMatchObject({ status: 0, json: { kept: [] } });
  expect(copiesIn(folder)).toEqual([]);
});

describe('a file that is written again', () => {
  function folderWith(files = {}) {
    const made = scratch(files);
    const regenerate = (texts) => {
      const wanted = Object.entries(texts).map(([name, text]) => ({ file: made.path(name), text }));
      return FileSnapshot.regenerateKeeping(
        wanted.map(({ file }) => new FileSnapshot(file)),
        wanted,
      );
    };
    const copies = () => Object.fromEntries(copiesIn(made.folder).map((name) => [name, made.read(name)]));
    return { ...made, regenerate, copies };
  }

  it('keeps each text once, and replaces no earlier copy', () => {
    const { regenerate, write, copies } = folderWith();
    for (const text of ['one', 'two', 'one', '', 'new\n', 'six']) {
      write('x.pg', text);
      regenerate({ 'x.pg': 'new\n' });
    }
    expect(copies()).toEqual({ 'x.pg.bak': 'one', 'x.pg.2.bak': 'two', 'x.pg.3.bak': 'six' });
  });

  it('keeps a controller though nobody has edited it', () => {
    const { regenerate, copies } = folderWith();
    for (const text of ['one\n', 'two\n']) regenerate({ 'x.leeway': text });
    expect(copies()).toEqual({ 'x.leeway.bak': 'one\n' });
  });

  it.each([
    ['a change above the seal', (text) => text.replace('one', 'One')],
    ['a line after the seal', (text) => `${text}mine\n`],
    ["words on the seal's line", (text) => `${text.trimEnd()} Mine.\n`],
    ['no seal', () => 'one\n'],
  ])('keeps an export with %s', (_, edit) => {
    const { regenerate, write, read, copies } = folderWith();
    regenerate({ 'x.dot': 'one\n' });
    const edited = edit(read('x.dot'));
    write('x.dot', edited);
    regenerate({ 'x.dot': 'two\n' });
    expect(copies()).toEqual({ 'x.dot.bak': edited });
  });

  it('does not take other line ends for an edit', () => {
    const { regenerate, write, read, copies } = folderWith();
    regenerate({ 'x.dot': 'one\n' });
    write('x.dot', read('x.dot').replaceAll('\n', '\r\n'));
    regenerate({ 'x.dot': 'two\n' });
    expect(copies()).toEqual({});
  });

  it('keeps an edited side file, which has no seal of its own', () => {
    const { regenerate, write, copies } = folderWith();
    const chain = { 'x.lab': 'labels\n', 'x.props': 'property\n' };
    regenerate(chain);
    write('x.lab', 'mine\n');
    regenerate(chain);
    expect(copies()).toEqual({ 'x.lab.bak': 'mine\n' });
  });

  it.skipIf(process.platform === 'win32')(
    'gives the copy the permissions of the file, and takes no link for one',
    () => {
      const { regenerate, path, read } = folderWith({ 'x.pg': 'mine' });
      fs.chmodSync(path('x.pg'), 0o600);
      fs.symlinkSync('x.pg', path('x.pg.bak'));
      regenerate({ 'x.pg': 'new\n' });
      expect([read('x.pg.2.bak'), fs.statSync(path('x.pg.2.bak')).mode & 0o777]).toEqual(['mine', 0o600]);
    },
  );

  it('stays as it is when there is no room for the copy', () => {
    const { regenerate, read, folder } = folderWith({ 'x.pg': 'mine' });
    const full = vi.spyOn(fs, 'fsyncSync').mockImplementationOnce(() => {});
    full.mockImplementationOnce(() => {
      throw Object.assign(new Error(), { code: 'ENOSPC' });
    });
    onTestFinished(() => full.mockRestore());
    expect(() => regenerate({ 'x.pg': 'new\n' })).toThrow(/the disk is full/);
    expect([read('x.pg'), fs.readdirSync(folder)]).toEqual(['mine', ['x.pg']]);
  });
});

it('refuses a folder that may not be written', () => {
  // The tests may run as root, whom no permission stops.
  const denied = vi.spyOn(fs, 'accessSync').mockImplementation(() => {
    throw Object.assign(new Error(), { code: 'EACCES' });
  });
  onTestFinished(() => denied.mockRestore());
  expect(() => new FileSnapshot(scratch().path('x.pg')).requireWritable()).toThrow(/permission is denied/);
});
