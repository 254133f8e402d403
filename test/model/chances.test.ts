import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatWorstValue } from '../../src/model/at-delta-figures.js';
import { describeMiss, formatBound, formatChance, formatShortOf } from '../../src/model/figures.js';
import { formatHardened, type HardenFigures } from '../../src/model/hardening.js';
import { formatEnds } from '../../src/model/range-figures.js';
import { formatHeadline, Scale } from '../../src/model/scale.js';
import { formatSolved } from '../../src/model/solution.js';
import { valueChart } from '../../src/report/content/curves.js';
import { figuresOf } from '../../src/report/content/verdict.js';
import { result } from '../report/samples.js';

const GOAL = { objective: 'reward', goal: { avoid: 'burst' } } as const;
const safe = result({ ...GOAL, nominalValue: 0.99999994, threshold: 0.9999999, worstValue: 0.9999999 });

it('keeps the chance of failure to two digits, and a bound on its safe side', () => {
  fc.assert(
    fc.property(fc.double({ min: 2, max: 12, noNaN: true }), (exponent) => {
      const failure = 10 ** -exponent;
      expect(Math.abs(1 - Number(formatChance(1 - failure)) - failure)).toBeLessThan(0.051 * failure);
      const bound = Number(formatBound(1 - failure, 'reward', 4).replace('at least ', ''));
      expect(bound).toBeLessThanOrEqual(1 - failure);
      expect(1 - bound).toBeLessThan(1.11 * failure);
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('shows a chance as 1 only where rounding is all that it lacks', () => {
  expect([0.99999994, 0.999999998, 0.99996, 0.95, 1 - 2e-16].map((chance) => formatChance(chance))).toEqual([
    '0.99999994',
    '0.999999998',
    '0.99996',
    '0.95',
    '1',
  ]);
  expect(formatChance(0.9996, 3)).toBe('0.9996');
  expect(formatEnds(0.999991, 0.999999)).toBe('0.999991..0.999999');
});

it('turns to the chance of failure where a chance is near 1, and only for a goal', () => {
  expect(formatHeadline(safe)).toBe('δ = 0.05 · chance of failure 6e-8 → 1e-7');
  expect(new Scale(GOAL, [0.98, 0.95]).change(0.98, 0.95)).toBe('chance 0.98 → 0.95');
  expect(new Scale(GOAL, [1, 0.95]).change(1, 0.95)).toBe('chance 1 → 0.95');
  expect(new Scale({ objective: 'cost' }, [0.99999994]).change(0.99999994, 2)).toBe('cost 1 → 2');
  expect(new Scale(GOAL, [0.999999998]).bound(0.999999998)).toBe('at most 2e-9');
  expect(new Scale(GOAL, [0.999999998]).bound(1 - 4e-15)).toBe('at most 4e-15');
});

it('does so in the cards and the chart of the report', () => {
  expect(figuresOf(safe)).toEqual([
    ['Nominal chance of failure', '6e-8'],
    ['Threshold', '1e-7'],
    ['Worst at δ', '1e-7'],
  ]);
  const chart = valueChart([{ result: safe, curve: [{ delta: 0, worstValue: 0.99999994, witnessValue: 0.99999994 }] }]);
  expect(chart).toMatchObject({
    yLabel: 'Worst chance of failure',
    traces: [{ threshold: 1e-7, proved: [{ y: 6e-8 }] }],
  });
});

it('does so for what Solve and Harden find, with the ceiling on its safe side', () => {
  const figures = { ...GOAL, status: 'converged', nodes: 2, nominalValue: 0.99999994 } as const;
  expect(formatSolved({ ...figures, bestPossible: 1 - 5.55555e-8 })).toBe(
    '2 nodes · chance of failure 6e-8 · no policy beats 5.555e-8',
  );
  const hardened = {
    ...figures,
    improved: true,
    deltaBefore: 0.1,
    delta: 0.2,
    nominalValueBefore: 0.99999996,
    threshold: 0.9999,
  };
  expect(formatHardened(hardened as typeof hardened & HardenFigures)).toBe(
    'δ 0.1 → 0.2 · chance of failure 4e-8 → 6e-8 · 2 nodes',
  );
});

it('gives a range where the tolerance is much of the chance of failure', () => {
  expect(formatWorstValue({ ...safe, worstValue: 0.99999985, witnessValue: 0.9999999 })).toBe(
    'at δ = 0.05, chance of failure 6e-8 → [1e-7, 1.5e-7]',
  );
});

it('tells a miss near 1 from its threshold', () => {
  const missed = { controller: 'C', nominalValue: 0.9999999999986, value: 0.9999999999986, threshold: 0.999999999999 };
  expect(describeMiss(missed)).toBe('misses the threshold: 0.9999999999986 < 0.999999999999');
  expect(formatShortOf(0.99999876549, 0.999999998)).toEqual(['0.99999876', '0.999999998']);
});
