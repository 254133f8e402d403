import { readFileSync, writeFileSync } from 'node:fs';

/** Rewrites a generated page. With --check it writes nothing, and fails if the page would change. */
export function updatePage(file, command, rewrite) {
  const before = readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
  const after = rewrite(before);
  if (after === before) return;
  if (!process.argv.includes('--check')) return writeFileSync(file, after);
  console.error(`${file} is out of date. Run "${command}".`);
  process.exitCode = 1;
}
