import { expect, test } from 'vitest';
import { SEPARATE_TRANSITIONS } from '../../../src/analysis/study/separate-rows.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { MAIN } from '../../language/check.js';

const textOf = (lines: string) => `pomdp Bridge {
  const wear = 0.5
  horizon 2
  discount 1
  states good, poor
  actions wait, watch
  observations none
  initial good
  transition any when good -> { poor: wear, good: rest }
  transition any -> stay
  observe any -> none
  cost any when poor: 10
  cost watch: 1
}
controller Wait for Bridge { start n  node n: wait -> n }
controller Watch for Bridge { start n  node n: watch -> n }
robustness B of ${lines}`;

// With separate rows, the lead of Wait is 2 − 10 · 2δ. With one rate of wear, it stays at 2.
test.each([
  ['Wait { beats Watch  drift transitions }', 0.1, true],
  ['Wait { beats Watch  vary wear }', 1, false],
  ['Wait { beats Watch }', 1, false],
])('%s', async (lines, delta, isNoted) => {
  const result = await run({ file: MAIN, unsaved: { [MAIN]: textOf(lines) }, name: 'B' });
  expect(result.delta).toBeCloseTo(delta, 5);
  expect(result.notes.some((note) => note.includes(SEPARATE_TRANSITIONS))).toBe(isNoted);
});
