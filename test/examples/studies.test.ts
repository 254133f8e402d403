import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run } from '../../src/analysis/tasks/run.js';
import { solve } from '../../src/analysis/tasks/solve.js';
import { scratch } from '../cli/support.js';
import {
  prevalenceSwitch,
  RESERVE_RANGES,
  reserveValue,
  supportedTaxiChance,
  THIRD_SURVEY_SWITCH,
} from './plain-studies.js';

describe('the Sumatran tiger', () => {
  const file = resolve('examples/sumatran-tiger.leeway');

  // Solve starts from the controllers that a file has, so it gets the model alone.
  test('Solve finds the plan that the README of smsPOMDP gives', async () => {
    const [model] = readFileSync(file, 'utf8').split(/^controller /m);
    const solved = await solve({ file: scratch({ 'model.leeway': model }).path('model.leeway') });
    expect(solved.plan).toBe("manage for 10 steps, survey for 2, then stop; on 'seen' start again");
    expect(solved.nominalValue).toBeCloseTo(reserveValue(), 5);
  });

  test('each bar of the tornado spans the values at the ends of its range', async () => {
    const { constantRanges } = await run({ file, name: 'Doubts' });
    expect(constantRanges!.map(({ name }) => name)).toEqual(Object.keys(RESERVE_RANGES));
    for (const { name, swing } of constantRanges!) {
      const values = RESERVE_RANGES[name].map((end) => reserveValue({ [name]: end }));
      expect(swing!.least).toBeCloseTo(Math.min(...values), 2);
      expect(swing!.greatest).toBeCloseTo(Math.max(...values), 2);
    }
  });

  test('a third year of surveys wins below one detection rate', async () => {
    const { constantRanges } = await run({ file, name: 'ThirdSurvey' });
    expect(constantRanges).toMatchObject([{ low: expect.closeTo(THIRD_SURVEY_SWITCH, 6), high: 1 }]);
  });
});

describe('encephalitis', () => {
  const file = resolve('examples/encephalitis.leeway');
  /** From a vignette of the R package twig. */
  const PUBLISHED = { biopsy: 0.5580326, all: 0.5660208, none: 0.4940027 };

  test.each([
    ['TreatOrNot', 'all', 'none'],
    ['TestOrNot', 'biopsy', 'none'],
  ])('%s has the published utilities, and switches where their lines cross', async (name, own, other) => {
    const { rival, constantRanges } = await run({ file, name });
    expect(rival!.nominal).toEqual({
      own: expect.closeTo(PUBLISHED[own], 7),
      rival: expect.closeTo(PUBLISHED[other], 7),
    });
    expect(constantRanges).toMatchObject([{ low: expect.closeTo(prevalenceSwitch(own, other), 6), high: 1 }]);
  });
});

describe('TaxiNet', () => {
  const file = resolve('examples/taxinet.leeway');

  // No published figure was seen. These come from a separate calculation.
  test.each([
    [4, 0.9736946],
    [30, 0.5319796],
  ])('%i steps stay on the taxiway with the chance %f', async (steps, chance) => {
    const allowance = { kind: 'threshold', value: 0.01 };
    const result = await run({ file, name: 'Safe', overrides: { allowance, constants: { steps: String(steps) } } });
    expect(result.nominalValue).toBeCloseTo(chance, 8);
    expect(result.supportedValue).toBeCloseTo(supportedTaxiChance(steps), 6);
  });
});
