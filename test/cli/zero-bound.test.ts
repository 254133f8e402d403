import { expect, it } from 'vitest';
import { shownBound } from '../../src/model/pomdp.js';
import { leeway, scratch } from './support.js';

it('shows a bound of 0 where waiting is free and no cost is negative', () => {
  const model = `discount: 0.95
values: cost
states: 2
actions: wait work
observations: 1
T: wait identity
T: work uniform
O: * uniform
R: work : * : * : * 3
`;
  const { folder } = scratch({ 'free.pomdp': model });
  expect(leeway('solve free.pomdp', folder).stderr).toMatch(/cost 0 · no policy beats 0\n/);
});

it.each([
  ['no cost is negative', { objective: 'cost', rewards: [0, 3] }, 2e-14, 0],
  ['a cost is negative', { objective: 'cost', rewards: [-1, 3] }, 2e-14, -2e-14],
  ['one move gains', { objective: 'cost', rewards: [0, 3], moveRewards: [-1, 1, 3] }, 2e-14, -2e-14],
  ['one observation gains', { rewards: [0], observationRewards: { profiles: [[0, 1]] } }, 2e-14, 2e-14],
  ['the bound is tighter', { objective: 'cost', rewards: [0, 3] }, -5, 5],
  ['a chance is at most 1', { rewards: [0, -0.5], success: [1, 0] }, 1 + 2e-14, 1],
  ['a goal starts as met', { rewards: [0, -0.5], success: [1, 0] }, 0.5, 0.5],
])('a bound stays true where %s', (_, pomdp, bound, shown) => {
  expect(shownBound({ objective: 'reward', ...pomdp } as never, bound)).toBe(shown);
});
