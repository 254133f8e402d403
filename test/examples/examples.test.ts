import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check } from '../../src/analysis/tasks/check/check.js';
import { certify } from '../../src/analysis/tasks/certify.js';
import { grid } from '../../src/analysis/tasks/grid.js';
import { plan } from '../../src/analysis/tasks/plan.js';
import { run } from '../../src/analysis/tasks/run.js';
import { check as checkCertificate, read } from '../../src/checker/checker.js';
import { constantsAt, pointsOf } from '../../src/model/sweep.js';
import { STUDY_ANSWERS } from './plain-studies.js';

/** A sweep has an answer for each of its points, which the third item names. */
type Answer = [nominalValue: number, delta: number, at?: Record<string, number>];

/**
 * Each block's nominal value and δ, from a separate implementation that agrees with the figures of Kraske et al.
 *
 * Rover navigation is worked by hand. Crossing pays 1 on firm sand and 0 on soft, and the detour pays 0.8. With p the
 * chance of the right route, the value is 0.4 + p / 2. Nominally two errors cancel, so p = 0.99² + 0.01². Nature never
 * lets them cancel, so p = (0.99 − δ)². The rover fails only by crossing soft sand, so it arrives with the chance (1 + p) / 2.
 */
const ANSWERS: Record<string, Record<string, Answer | { points: Answer[] }>> = {
  ...STUDY_ANSWERS,
  'cancer.leeway': { ThirtyYears: [98.53157685938673, 0.33776131831109524] },
  'crying-baby.leeway': {
    Drift: [-16.305483296122592, 0.14053292851895094],
    Miscalibration: [-54.327888702602976, 0.1403391109779477],
  },
  'part-inspection.leeway': {
    Accurate: [0.00995, 0.10676730051636696],
    AccurateFixed: [0.00995, 0.10676730051636696],
    Rough: [0.009948442536627992, 0.22235456574708223],
    RoughFixed: [0.009948442536627992, 0.22235456574708223],
  },
  'patrol.leeway': {
    Small: [87.12297939714566, 0.05435139007203139],
    Large: [81.45653199463067, 0.056358679765370526],
  },
  'pump-wear.leeway': {
    Checks: [141.94783893544655, 0.14773810551152966],
    Wear: [141.94783893544655, 0.008659045067505922],
  },
  'rock-sample.leeway': {
    Discounted: [21.70033562313675, 0.46777942883040763],
    Fixed: [34.82968164462423, 0.3482968164462421],
  },
  'rover-navigation.leeway': {
    Drift: [0.8901, 0.99 - Math.sqrt(2 * (0.8 * 0.8901 - 0.4))],
    Arrives: [0.9901, 0.99 - Math.sqrt(0.9)],
  },
  'tiger.leeway': {
    Drift: [19.371368374890935, 0.014861678704619408],
    Miscalibration: [20.52007459754249, 0.026066898368299007],
  },
  'toy-rover.leeway': {
    Drift: [0.9401, 0.10057645849883556],
    Miscalibration: [0.9401, 0.10778278391808271],
  },
  'waste-sorting.leeway': { Deployed: [4.229747372333715, 0.03952019286615377] },
};

describe.each(readdirSync('examples').filter((name) => name.endsWith('.leeway')))('%s', (example) => {
  const file = resolve('examples', example);
  const answers = ANSWERS[example] ?? {};

  test('has no errors or warnings', async () => {
    const { diagnostics } = await check({ file });
    expect(diagnostics.filter(({ severity }) => severity === 'error' || severity === 'warning')).toEqual([]);
  });

  test('has a known answer for every block', async () => {
    expect(await plan({ file })).toEqual(Object.keys(answers));
  });

  test.each(Object.entries(answers))('%s has a known answer for every point that it sweeps', async (name, answer) => {
    const swept = await grid({ file, name });
    expect(swept ? pointsOf(swept.sweep) : undefined).toEqual(
      'points' in answer ? answer.points.map(([, , at]) => at) : undefined,
    );
  });

  const questions = Object.entries(answers).flatMap(([name, answer]) =>
    ('points' in answer ? answer.points : [answer]).map((point) => [name, point] as const),
  );

  // Blocks with `vary` or `beats` are sticky too.
  test.each(questions)(
    '%s gives its known answer, with a certificate unless it is sticky',
    async (name, [nominalValue, delta, at = {}]) => {
      const request = { file, name, overrides: { constants: constantsAt(at) } };
      const result = await run(request);
      expect(result).toMatchObject({ status: 'certified', warnings: [] });
      expect(result.nominalValue / nominalValue).toBeCloseTo(1, 7);
      expect(result.delta).toBeCloseTo(delta, 6);
      expect(result.delta).toBeLessThanOrEqual(delta + 1e-9);
      if (result.variant === 'sticky') return;
      const certificate = read((await certify(request)).text!);
      checkCertificate(certificate);
      expect(Number(certificate.claim.delta)).toBeCloseTo(result.delta, 10);
      expect(certificate.claim.deltaUpper).toBeDefined();
    },
  );
});
