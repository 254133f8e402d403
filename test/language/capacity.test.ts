import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { canBeParsed } from '../../src/language/syntax/capacity.js';

test('tokens are counted, whatever their length, and a comment counts a third', () => {
  const text = 'observe `a b c` when x <= 1.5e-3 -> écouter // one two three';
  expect([canBeParsed(text, 9), canBeParsed(text, 8)]).toEqual([true, false]);
});

const folder = mkdtempSync(join(tmpdir(), 'leeway-capacity-'));
afterAll(() => rmSync(folder, { recursive: true }));

function checkInSmallHeap(lines: string) {
  const file = join(folder, 'large.leeway');
  writeFileSync(file, `pomdp M { states s actions a observations o initial s observe a -> o\n${lines}}`);
  const options = { encoding: 'utf8' } as const;
  return spawnSync(process.execPath, ['--max-old-space-size=100', 'dist/cli.cjs', 'check', file], options);
}

test('a file that the heap cannot hold is refused, and one just under the limit opens', () => {
  const rules = (tokens: number) => `transition a -> s\n${'reward a when s: 1 + 2\n'.repeat(tokens / 8)}`;
  const { status, stdout, stderr } = checkInSmallHeap(rules(1_000_000));
  const capacity = Number(/has over ([\d,]+) names.*'from'/.exec(stdout + stderr)![1].replaceAll(',', ''));
  expect(status).toBe(2);
  expect(checkInSmallHeap(rules(capacity - 50)).status).toBe(0);
}, 60_000);
