import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';
import { expect, test } from 'vitest';
import { Belief } from '../../../src/engine/beliefs/belief.js';
import { VectorSearch } from '../../../src/engine/beliefs/best-vector.js';
import { Budget } from '../../../src/engine/budget.js';
import { VectorSet } from '../../../src/engine/extraction/vector-set.js';
import { UNATTENDED } from '../../unattended.js';

const setOf = (rows) =>
  new VectorSet(
    rows.map((values) => Float64Array.from(values)),
    new VectorSearch(new Budget(UNATTENDED)),
  );

function beliefOf(weights) {
  const belief = new Belief();
  weights.forEach((weight, state) => belief.add(state, weight));
  return belief;
}

test('finds the vector that a plain search finds, also where only light weights tell them apart', () => {
  const generator = mersenne(1);
  const random = () => uniformFloat64(generator);
  const states = [...Array(30).keys()];
  const rows = Array.from({ length: 200 }, () => states.map(() => Math.floor(3 * random()) - 2));
  const set = setOf([...rows, ...rows]);
  for (let trial = 0; trial < 300; trial++) {
    const weights = states.map(() => random() ** 40);
    const values = rows.map((row) => row.reduce((sum, value, state) => sum + weights[state] * value, 0));
    expect(set.best(beliefOf(weights))).toBe(values.indexOf(Math.max(...values)));
  }
});

test('where no vector covers a belief, takes the one that leaves out least', () => {
  const set = setOf([
    [100, -Infinity],
    [-Infinity, -100],
  ]);
  expect(set.best(beliefOf([0.4, 0.6]))).toBe(1);
});
