import { expect, it } from 'vitest';
import { summariseSweep } from '../../src/model/sweep-figures.js';
import { leastOf } from '../../src/model/sweep-result.js';

const OUTCOMES = {
  h: { result: { status: 'certified', delta: 0.12349, deltaUpper: 0.12349, witnessValue: 0 } },
  b: { result: { status: 'bounded', delta: 0.1, deltaUpper: 0.5, witnessValue: 0 } },
  u: { result: { status: 'bounded', delta: 0, deltaUpper: 1 } },
  m: { refusal: [{ missed: {} }] },
  n: {},
};

/** Each letter is the outcome at one value. */
const sweepOf = (values, letters, name = 'v') => ({
  inputs: 'f',
  points: values.map((value, index) => ({ at: { [name]: value }, ...OUTCOMES[letters[index]] })),
});

it.each([
  [[1, 2, 3, 4], 'hhmm', 'holds for v ≤ 2 in 1..4, with δ ≥ 0.1234 · 2 points miss the threshold'],
  [[3, 2, 1], 'hhu', 'holds for v ≥ 2 in 1..3, with δ ≥ 0.1234 · 1 point is unproved'],
  [[1, 2, 3], 'hnh', 'holds for v = 1, 3, with δ ≥ 0.1234 · 1 point was not run'],
  [[1, 3, 5], 'hhm', 'holds for v = 1, 3, with δ ≥ 0.1234 · 1 point misses the threshold'],
  [[0.5, 1.5], 'hb', 'holds for v = 0.5, 1.5, with δ ≥ 0.1'],
  [[1, 2], 'hh', 'holds for v in 1..2, with δ ≥ 0.1234'],
  [[1, 2], 'mm', '2 points miss the threshold'],
])('the summary of %j as %s speaks only of what was run and proved', (values, letters, summary) => {
  expect(summariseSweep(sweepOf(values, letters))).toBe(summary);
});

it('does not count a requirement that is unproved as met', () => {
  expect(summariseSweep(sweepOf([1, 2], 'hb'), 0.11)).toBe('holds for v = 1, with δ ≥ 0.1234 · 1 point is unproved');
});

it('leaves out a name that a lens would read as an icon', () => {
  expect(summariseSweep(sweepOf([1, 2], 'hh', '$(check)'))).toBe('holds at all 2 points, with δ ≥ 0.1234');
});

it('brackets the least δ by the least of each end, and has none while a point lacks one', () => {
  expect(leastOf(sweepOf([1, 2], 'hb'))).toMatchObject({ status: 'bounded', delta: 0.1, deltaUpper: 0.12349 });
  expect([leastOf(sweepOf([1, 2], 'hm')), leastOf(sweepOf([1, 2], 'hn'))]).toEqual([undefined, undefined]);
});
