import { expect, test } from 'vitest';
import { applied, diagnose, open } from './check.js';

const program = (constant, lines) => `pomdp M {
  const ${constant}
  const drift = 0.5
  discount 0.9
  states sensor, transitions
  actions go
  observations none
  initial sensor
  transition go -> { sensor: wear * drift, transitions: rest }
  observe go -> none
  reward go when sensor: 1
}
controller C for M { start n  node n: go -> n }
robustness R of C { ${lines} loss 1% }
`;
const settingsOf = async (text) => {
  expect(await diagnose(text)).toEqual([]);
  return (await open(text)).blocks[0].settings;
};

test('the words of a drift line stay usable as names', async () => {
  expect((await settingsOf(program('wear = 0.05', 'reach sensor drift transitions, sensor'))).drift).toEqual([
    'transitions',
    'sensor',
  ]);
  expect((await settingsOf(program('wear = 0.05', 'vary drift in -1..1, wear in .03..8e-2'))).vary).toEqual([
    'drift in -1..1',
    'wear in 0.03..0.08',
  ]);
});

test('a block that mixes the two forms of vary is refused as it is typed', async () => {
  expect(await diagnose(program('wear = 0.05', 'vary drift, wear in 0..1'))).toMatchObject([
    { code: 'block/bad-setting', message: expect.stringMatching(/has none/) },
  ]);
});

test.each([
  ['', ['wear in 0.03..0.08']],
  ['vary wear', ['wear in 0.03..0.08']],
  ['vary drift in 0..1', ['drift in 0..1', 'wear in 0.03..0.08']],
])('a range on a const line moves to a block with "%s"', async (lines, vary) => {
  const text = program('wear = 0.05 in 0.03..0.08', lines);
  const found = await diagnose(text);
  expect(found).toMatchObject([
    { code: 'vary/range-on-constant', message: expect.stringContaining("'vary wear in 0.03..0.08'") },
  ]);
  const [moved, commented] = found[0].fixes.map((fix) => applied(text, fix));
  expect((await settingsOf(moved)).vary).toEqual(vary);
  expect(commented).toContain('const wear = 0.05 /* vary wear in 0.03..0.08 */');
});

test.each(['wear in 0.02..0.08', 'wear = 0.02..0.08'])('const %s leads there too', async (constant) => {
  const text = program(constant, '');
  const [{ message, fixes }] = await diagnose(text);
  expect(message).toMatch(/'vary'/);
  expect(applied(text, fixes[0])).toMatch(/const wear *= 0.05 in 0.02..0.08/);
});
