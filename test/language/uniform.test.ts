import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { open } from './check.js';

/** There are 2^30 · 10^6 combinations, and the limit lets only a few of them be tried. */
const CONTEXT = { limits: { ...DEFAULT_LIMITS, entries: 100_000 }, isCancelled: () => false };

test.each([
  ['x == 0 and count(on) == 1', 30],
  ['count(on) <= 2 and x == 7', 1 + 30 + 435],
  ['count(for i in 0..29: not on[i]) < 2 and x > 999997', 31 * 2],
  ['(x == 3 and not exists(on)) or (x == 500000 and forall(on))', 2],
  ['x + count(on) < 2', 31 + 1],
  ['not (x >= 5 or exists(on)) and x != 2', 4],
  ['10 - x > 8 and -x > -9 and count(on) == 0', 2],
])('initial uniform when %s does not try every combination', async (condition, count) => {
  const { models } = await open(`pomdp M {
    var on[30]: bool
    var x: 0..999999
    actions wait
    observations nothing
    initial uniform when ${condition}
    transition any -> stay
    observe any -> nothing
  }`);
  expect(models[0].compile({}, CONTEXT).pomdp.initial.columns).toHaveLength(count);
});
