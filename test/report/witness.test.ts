import { expect, test } from 'vitest';
import { shiftsOf } from '../../src/report/content/witness.js';

test('a long row keeps the observations that move furthest, in their own order', () => {
  const row = {
    action: 'look',
    state: 'shut',
    observations: [...'abcdefghij'],
    nominal: Array(10).fill(0.1),
    cases: [],
  };
  const probabilities = [0.1, 0.11, 0.1, 0.08, 0.1, 0.13, 0.1, 0.09, 0.04, 0.15];
  expect(shiftsOf(row, { probabilities }).map(({ observation }) => observation)).toEqual([...'bdfhij']);
});
