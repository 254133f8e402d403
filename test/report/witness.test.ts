import { expect, test } from 'vitest';
import { firstRowCount, shiftsOf } from '../../src/report/content/witness.js';

test('the first rows fill about sixteen lines, with two cases of each', () => {
  const rows = (count: number, cases: number) =>
    Array(count).fill({ observations: ['a', 'b'], cases: Array(cases).fill({ probabilities: [0, 1] }) });
  expect([rows(3, 1), rows(50, 1), rows(50, 2), rows(50, 20)].map(firstRowCount)).toEqual([3, 8, 4, 4]);
});

test('a long row keeps the observations that move furthest, in their own order', () => {
  const row = {
    action: 'look',
    state: 'shut',
    observations: [...'abcdefghij'],
    nominal: Array(10).fill(0.1),
    cases: [],
  };
  const probabilities = [0.1, 0.11, 0.1, 0.08, 0.1, 0.13, 0.1, 0.09, 0.04, 0.15];
  expect(shiftsOf(row, { probabilities }).map(({ outcome }) => outcome)).toEqual([...'bdfhij']);
});
