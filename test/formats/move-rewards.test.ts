// Where transitions can move, δ is right only if each move has its own reward.
import { expect, test } from 'vitest';
import { moveReward, stateName, type Pomdp } from '../../src/model/pomdp.js';
import { compile, flat } from '../language/check.js';
import { fixtureModel, model } from './support.js';

function movesOf(pomdp: Pomdp) {
  const { offsets, columns } = pomdp.transitions;
  return [...pomdp.rewards.keys()].flatMap((row) =>
    Array.from(columns.subarray(offsets[row], offsets[row + 1]), (next, place) => ({
      action: pomdp.actions[row % pomdp.actions.length],
      next: stateName(pomdp, next),
      reward: moveReward(pomdp, row, offsets[row] + place),
    })),
  );
}

const cassandra = (rewards: string) =>
  model(`discount: 0.5 values: reward states: a b c actions: go observations: x y
    T: go uniform O: go uniform ${rewards}`).pomdp;

test('of a .pomdp file, where a reward on the observation is kept apart', () => {
  const pomdp = cassandra('R: go : * : * : * 3 R: go : a : c : * 6 R: go : b : a 1 2');
  expect(movesOf(pomdp).map(({ reward }) => reward)).toEqual([3, 3, 6, 0, 3, 3, 3, 3, 3]);
});

test('of a POMDPX file, whose terms add up', () => {
  const { pomdp } = fixtureModel('formats/door.pomdpx');
  expect(pomdp.moveRewards).toBeDefined();
  // The term on the sound is 0 for 'push', and depends on the observation for 'knock'.
  for (const { action, next, reward } of movesOf(pomdp))
    expect(reward).toBeCloseTo((action === 'knock' ? -1 : -2) + (next.includes('yard') ? 10 : 0), 12);
});

test('take no memory where the moves of each row pay alike', async () => {
  expect(cassandra('R: go : * : * : * 3 R: go : a : * : * 6').moveRewards).toBeUndefined();
  expect((await compile(flat("reward any when left': 1"))).pomdp.moveRewards).toBeUndefined();
});
