import { expect, test } from 'vitest';
import { leeway, scratch, TIGER } from './support.js';

const MISSED = TIGER.replace('loss 25%', 'value >= 20');

test('a report gives a missed block its explanation and its curve, beside the others', () => {
  const { folder } = scratch({ 'tiger.leeway': MISSED });
  const { status, json } = leeway('report tiger.leeway --points 3 --out page.html --json', folder);
  expect([status, json.entries.length, json.refusals.length]).toEqual([2, 1, 1]);
  const { name, needs, curve, explanation } = json.refusals[0].diagnostics[0].missed;
  expect(name).toBe('Drift');
  expect(explanation.traces.likeliestFailure.steps.at(-1).reward).toBe(-100);
  expect(curve[0].bound).toBeCloseTo(19.3714, 3);
  expect(curve.find(({ delta }) => delta === needs.delta).witnessValue).toBeCloseTo(20, 3);
  expect(curve.at(-1).witnessValue).toBeGreaterThan(20);
});

test('each point of a sweep that misses says what it would take', () => {
  const { folder } = scratch({ 'tiger.leeway': MISSED });
  const { status, json } = leeway('run tiger.leeway --name Drift --sweep accuracy=0.8,0.85,0.9 --json', folder);
  const [far, close] = json.diagnostics.flatMap(({ missed }) => missed ?? []);
  expect([status, json.results.length]).toEqual([2, 1]);
  expect([far.constants, close.constants]).toEqual([{ accuracy: '0.8' }, { accuracy: '0.85' }]);
  // Both must come to the same accuracy.
  expect(far.needs.delta - close.needs.delta).toBeCloseTo(0.05, 6);
});
