import { expect, test } from 'vitest';
import { axisOver } from '../../src/report/content/axis.js';
import { lossChart, valueChart } from '../../src/report/content/curves.js';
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

test('a chart reaches to twice δ, and its line goes on to the edge', () => {
  const entries = [{ result: result({ deltaUpper: 0.05, delta: 0.04 }), curve: curve() }];
  const { lastDelta, isZoomed, traces, axis } = valueChart(entries, true);
  expect([lastDelta, isZoomed, traces[0].proved.at(-1)!.x, axis.domain]).toEqual([0.08, true, 0.1, [14, 20]]);
  expect(valueChart(entries)).toMatchObject({ lastDelta: 1, isZoomed: false });
});

test.each([
  ['little lies beyond', [0, 0.02, 0.04, 0.1, 0.12]],
  ['too few points would be left', [0, 0.5, 1]],
])('a chart is whole where %s', (_, deltas) => {
  expect(valueChart([{ result: result(), curve: curve(deltas) }], true).isZoomed).toBe(false);
});

test('a chart ends soon after its line becomes level, and its legend then gives the δ of 1', () => {
  const level = [0, 0.02, 0.04, 0.08, 0.5, 1].map((delta) => {
    const value = Math.max(20 - 100 * delta, 12);
    return { delta, worstValue: value, witnessValue: value };
  });
  const whole = result({ delta: 1, deltaUpper: 1, threshold: 10, worstValue: 12 });
  const { lastDelta, traces } = valueChart([{ result: whole, curve: level }], true);
  expect([lastDelta, traces[0].answer, traces[0].label]).toEqual([0.1, undefined, 'Drift (δ = 1, beyond the chart)']);
});

test('a steep line is cut off beside a gentle one, but not beside another steep one', () => {
  const entry = (slope) => ({
    result: result(),
    curve: [0, 0.05, 0.1].map((delta) => ({ delta, worstValue: 20 - slope * delta, witnessValue: 20 - slope * delta })),
  });
  expect(valueChart([entry(50), entry(500)], true).axis.domain).toEqual([12.5, 20]);
  expect(valueChart([entry(400), entry(500)], true).axis.domain).toEqual([-30, 20]);
});

test('a label is the name of its block, with the variant only where variants differ', () => {
  const labelsOf = (...results) =>
    valueChart(results.map((each) => ({ result: result(each), curve: [] }))).traces.map(({ label }) => label);
  expect(labelsOf({}, { name: 'Other' })).toEqual(['Drift', 'Other']);
  expect(labelsOf({}, { variant: 'sticky' })).toEqual(['Drift, non-sticky', 'Drift, sticky']);
  expect(labelsOf({}, { file: '/b.leeway' })).toEqual(['Drift (gate.leeway)', 'Drift (b.leeway)']);
});

test('a goal of 99.9% is a chance of failure on a log scale, even from a nominal chance of 1', () => {
  const safe = result({ goal: { avoid: 'crash' }, nominalValue: 1, threshold: 0.999, worstValue: 0.999 });
  const points = [1, 0.99998, 0.95].map((value, at) => ({ delta: at / 25, worstValue: value, witnessValue: value }));
  const axis = { isLog: true, domain: [1e-5, 0.1], hasFloor: true };
  const entries = [{ result: safe, curve: points }];
  expect(valueChart(entries)).toMatchObject({
    yLabel: 'Worst chance of failure',
    axis,
    traces: [{ threshold: 0.001 }],
  });
  expect(lossChart(entries)).toMatchObject({ xLabel: 'Allowed chance of failure', axis });
  const modest = { ...safe, nominalValue: 0.95, threshold: 0.9 };
  expect(valueChart([{ result: modest, curve: [] }])).toMatchObject({ yLabel: 'Worst chance', axis: { isLog: false } });
});

test('a log axis keeps the threshold off its ends, and is not used for a threshold of 0', () => {
  expect(axisOver([0.001], [0.001], true).domain).toEqual([1e-4, 0.01]);
  expect(axisOver([1e-14, 1], [0.001], true)).toEqual({ domain: [1e-9, 1], isLog: true, hasFloor: true });
  expect(axisOver([0, 0.1], [0], true)).toMatchObject({ domain: [0, 0.1], isLog: false });
});
