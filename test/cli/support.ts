import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const CLI = resolve('dist/cli.cjs');
export const FIXTURES = resolve('test/fixtures');
export const TIGER = readFileSync('examples/tiger.leeway', 'utf8');
export const fixture = (path) => readFileSync(join(FIXTURES, path), 'utf8');

/** Runs the built command. A string is split at its spaces. */
export function leeway(args, cwd = FIXTURES, nodeFlags = []) {
  const words = typeof args === 'string' ? args.split(' ') : args;
  const { status, stdout, stderr } = spawnSync(process.execPath, [...nodeFlags, CLI, ...words], {
    cwd,
    encoding: 'utf8',
  });
  return { status, stdout, stderr, json: words.includes('--json') && stdout ? JSON.parse(stdout) : undefined };
}

/** A folder with these files, for the length of one test. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'leeway é '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    folder,
    path,
    write,
    read: (name) => readFileSync(path(name), 'utf8'),
    leeway: (args, nodeFlags) => leeway(args, folder, nodeFlags),
  };
}
