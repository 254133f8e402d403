// The answers come from a separate, plain implementation. `published` is the figure in Kraske et al.
import { expect, test } from 'vitest';
import { fixture, leeway } from './support.js';

/** The answers' own error. */
const NOISE = 2e-8;

test.each(JSON.parse(fixture('known-answers.json')))('$command', (known) => {
  const { status, json } = leeway(`${known.command} --json`);
  const [result] = json.results;
  expect([status, result.status]).toEqual([0, 'certified']);
  expect(result.nominalValue / known.nominalValue).toBeCloseTo(1, 9);
  if ('worstValue' in known) expect(result.worstValue / known.worstValue).toBeCloseTo(1, 6);
  if ('delta' in known) {
    expect(result.delta).toBeLessThanOrEqual(known.delta + NOISE);
    expect(result.deltaUpper).toBeGreaterThanOrEqual(known.delta - NOISE);
    expect(result.deltaUpper - result.delta).toBeLessThanOrEqual(1e-7);
  }
  if ('published' in known) expect('delta' in known ? result.delta : result.worstValue).toBeCloseTo(known.published, 4);
});
