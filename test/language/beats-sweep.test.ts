import { expect, test } from 'vitest';
import { BAD_OVERRIDE, BAD_SETTING, DUPLICATE, UNKNOWN_NAME } from '../../src/language/rules.js';
import { applied, fires, open } from './check.js';

const program = (lines: string) => `pomdp M {
  const sweep = 0.5
  const on = true
  discount 0.9
  states beats, other
  actions go
  observations none
  initial beats
  transition go -> { beats: sweep, other: rest }
  observe go -> none
  cost go when beats and on: 1
}
pomdp N { discount 0.9 states s actions go observations none initial s transition go -> s observe go -> none reward go: 1 }
controller C for M { const k = 1  start n[0]  node n[i in 0..k]: go -> n[k - i] }
controller beats for M { const j = 1  start n[0]  node n[i in 0..j]: go -> n[j - i] }
controller Stranger for N { start n  node n: go -> n }
robustness R of C {
  ${lines}
}
`;

test('both words stay usable as names, and sweeps keep their order', async () => {
  const { diagnostics, blocks } = await open(
    program('reach beats beats beats(j = 1 + 1) sweep sweep in [0.1, -2] sweep k in 1..3'),
  );
  expect(diagnostics).toEqual([]);
  expect(blocks[0].settings).toMatchObject({ reach: 'beats', beats: 'beats(j = 1 + 1)' });
  expect(Object.entries(blocks[0].settings.sweep)).toEqual([
    ['sweep', [0.1, -2]],
    ['k', { low: 1, high: 3 }],
  ]);
});

test.each([
  [UNKNOWN_NAME, 'beats «Nobody»(k = 2)', "no controller 'Nobody'", []],
  [UNKNOWN_NAME, 'beats beats(«patience» = 2)', "no constant 'patience'", []],
  [BAD_OVERRIDE, 'beats C(«sweep = 0.2»)', 'a constant of the model', []],
  [BAD_OVERRIDE, 'beats C(k = «true»)', 'the value given is', []],
  [BAD_SETTING, '«beats Stranger»', 'the same model', []],
  [BAD_SETTING, 'beats C\n  «nonsticky»', 'one fixed model', ['beats C\n}']],
  [BAD_SETTING, 'beats C value «<=» -1', 'A larger lead is better', ['value >= -1']],
  [UNKNOWN_NAME, 'loss 1 sweep «velocity» in 1..2', "no constant 'velocity'", []],
  [BAD_SETTING, 'loss 1 «sweep on in 0..1»', 'only a number', []],
  [BAD_SETTING, 'loss 1 «sweep k in 3..1»', 'is empty', []],
  [BAD_SETTING, 'loss 1 sweep k in 1..100 «sweep sweep in 1..100»', 'past the limit', []],
  [DUPLICATE, 'loss 1 with k = 2 «sweep k in 1..2»', "also appears in 'with'", []],
  [DUPLICATE, 'loss 1 vary sweep «sweep sweep in [0.5]»', "also appears in 'vary'", []],
  [DUPLICATE, 'loss 1 sweep k in 1..2 «sweep k in [3]»', "also appears in another 'sweep'", []],
])('refuses mistake %#', ({ code }, lines, says, fixes) => fires(code, program(lines), { says, fixes, atOnce: true }));

test.each([
  ['sweep k in 1, 2', 'sweep k in [1, 2]'],
  ['sweep k = 1..2', 'sweep k in 1..2'],
])('mends %s', async (line, mended) => {
  const text = program(`loss 1\n  ${line}`);
  expect(applied(text, (await open(text)).diagnostics[0].fixes[0])).toContain(mended);
});
