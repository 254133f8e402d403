import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  describeMiss,
  formatApart,
  formatBound,
  formatDelta,
  formatShortOf,
  roundDown,
  roundUp,
} from '../../src/model/figures.js';

it('never rounds past the number, and by less than the last digit', () => {
  fc.assert(
    fc.property(
      fc.double({ min: -1e9, max: 1e9, noNaN: true }).filter((x) => Math.abs(x) > 1e-300),
      (value) => {
        expect(roundDown(value, 4)).toBeLessThanOrEqual(value);
        expect(roundUp(value, 4)).toBeGreaterThanOrEqual(value);
        expect(roundUp(value, 4) - roundDown(value, 4)).toBeLessThan(1.01e-3 * Math.abs(value));
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

it('shows δ rounded down, and a range rounded outward', () => {
  expect(formatDelta({ status: 'certified', delta: 0.09999997, deltaUpper: 0.1 })).toBe('δ = 0.09999');
  expect(formatDelta({ status: 'certified', delta: 1, deltaUpper: 1 })).toBe('δ = 1');
  expect(formatDelta({ status: 'bounded', delta: 0.012349, deltaUpper: 0.020001 })).toBe('δ in [0.01234, 0.02001]');
});

it('rounds a promise so that it stays true', () => {
  expect(formatBound(14.5285, 'reward', 4)).toBe('at least 14.52');
  expect(formatBound(-14.5212, 'reward', 4)).toBe('at least -14.53');
  expect(formatBound(14.5212, 'cost', 4)).toBe('at most 14.53');
});

it('tells close values apart', () => {
  expect(formatApart(1000.01, 1000.02)).toEqual(['1000.01', '1000.02']);
});

it('rounds a bound away from the threshold that it misses', () => {
  expect(formatShortOf(12.7412, 12)).toEqual(['12.75', '12']);
  expect(formatShortOf(3.70699, 3.8)).toEqual(['3.706', '3.8']);
  expect(formatShortOf(0.949992, 0.95)).toEqual(['0.94999', '0.95']);
});

it('says where a miss is due to the ranges', () => {
  const missed = { controller: 'C', nominalValue: 15.456, value: 15.456, threshold: 19.5 };
  expect(describeMiss(missed)).toBe('misses the threshold: 15.46 < 19.5');
  expect(describeMiss({ ...missed, nominalValue: 20 })).toBe(
    "misses the threshold: 15.45 < 19.5 within the sensor's ranges",
  );
});
