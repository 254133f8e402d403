import { expect, test } from 'vitest';
import { lossChart, nearbyLimit, valueChart } from '../../src/report/content/curves.js';
import { curve, result } from './samples.js';

const pairs = (points: readonly { x: number; y: number }[]) => points.map(({ x, y }) => [x, y]);

test('the loss is in percent of the nominal value', () => {
  const { traces, xLabel } = lossChart([{ result: result(), curve: curve([0, 0.05, 0.1]) }]);
  expect(xLabel).toBe('Allowed loss (% of nominal)');
  expect(pairs(traces[0].proved)).toEqual([
    [0, 0],
    [25, 0.05],
    [50, 0.1],
  ]);
  expect(traces[0]).toMatchObject({ answer: { x: 25, y: 0.05 }, threshold: 25, gap: [] });
});

test('a loss beyond the worst possible keeps δ at 1', () => {
  const whole = result({ delta: 1, worstValue: -80, threshold: -100 });
  expect(pairs(lossChart([{ result: whole, curve: curve([0, 1]) }]).traces[0].proved)).toEqual([
    [0, 0],
    [500, 1],
    [600, 1],
  ]);
});

test('a loss from a negative value is positive', () => {
  const entry = {
    result: result({ nominalValue: -8, threshold: -10 }),
    curve: [{ delta: 0.01, worstValue: -9, witnessValue: -9 }],
  };
  expect(lossChart([entry]).traces[0]).toMatchObject({ proved: [{ x: 12.5, y: 0.01 }], threshold: 25 });
});

test('one absolute allowance puts every entry in absolute terms', () => {
  const absolute = result({ allowance: { kind: 'absolute', amount: 2 }, threshold: 18 });
  const { traces, xLabel } = lossChart([result(), absolute].map((each) => ({ result: each, curve: [] })));
  expect(xLabel).toBe('Allowed loss');
  expect(traces.map(({ threshold }) => threshold)).toEqual([5, 2]);
});

test('a cost model reads as costs', () => {
  const costs = result({ objective: 'cost', threshold: 25, worstValue: 25 });
  const entries = [{ result: costs, curve: [{ delta: 0.02, worstValue: 22, witnessValue: 22 }] }];
  expect(lossChart(entries)).toMatchObject({
    title: 'δ against allowed extra cost',
    traces: [{ proved: [{ x: 10, y: 0.02 }] }],
  });
  expect(valueChart(entries)).toMatchObject({ yLabel: 'Worst cost', traces: [{ threshold: 25 }] });
});

test('the line shows what is proved, and the gap reaches to the witnesses', () => {
  const [{ proved, gap }] = valueChart([{ result: result(), curve: curve([0, 0.04], 50) }]).traces;
  expect(pairs(proved)).toEqual([
    [0, 20],
    [0.04, 16],
  ]);
  expect(pairs(gap)).toEqual([
    [0, 20],
    [0.04, 16],
    [0.04, 18],
    [0, 20],
  ]);
});

test('the charts start near the threshold only when the curve goes far beyond it', () => {
  const entries = [{ result: result(), curve: curve() }];
  const limit = nearbyLimit(entries);
  expect(limit).toBeCloseTo(0.15, 5);
  expect(valueChart(entries, limit).traces[0].proved.at(-1)!.x).toBe(0.1);
  expect(nearbyLimit([{ result: result(), curve: curve([0, 0.02, 0.04, 0.1, 0.2]) }])).toBeUndefined();
  expect(nearbyLimit([{ result: result(), curve: curve([0, 0.5, 1]) }])).toBeUndefined();
});
