import { describe, expect, it } from 'vitest';
import { RangesTooWide } from '../../../src/engine/out-of-reach.js';
import { engineFor, handCase, randomCase, randomSource, sensorOf } from '../support/cases.js';
import { bounds, corners, isInBall, nonStickyValue, range, signOf, valueUnder } from '../support/dense.js';

/** Most rows have ranges, some of them around a probability of 0. */
function rangedCase(seed) {
  const model = randomCase(seed);
  const { random, pick } = randomSource(seed + 1);
  const around = (p) =>
    p === 0
      ? pick([
          [0, 0],
          [0, 0.05],
        ])
      : [p * (1 - 0.2 * random()), Math.min(p + 0.05 * random(), 1)];
  const ranges = model.Z.map((rows) => rows.map((row) => (random() < 0.7 ? row.map(around) : undefined)));
  return { ...model, ranges, perturbedStates: random() < 0.3 ? model.start.map(() => random() < 0.5) : undefined };
}

const attempt = (work) => {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangesTooWide) return { refusal: error };
    throw error;
  }
};

describe('rows with ranges', () => {
  it('have the non-sticky δ of the dense implementation, or are refused where it misses at δ = 0', () => {
    const seen = new Set();
    for (const seed of range(200)) {
      const model = rangedCase(seed);
      const [nominal, supported, worst] = [
        valueUnder(model, model.Z),
        nonStickyValue(model, 0),
        nonStickyValue(model, 0.3),
      ];
      const amount = randomSource(seed).random() * Math.abs(nominal - worst) + 1e-6;
      const margin = (value) => signOf(model) * (value - nominal) + amount;
      const { outcome, refusal } = attempt(() => engineFor(model).admissibleDelta({ kind: 'absolute', amount }));
      seen.add(Boolean(refusal));
      expect(Boolean(refusal), `seed ${seed}`).toBe(margin(supported) < 0);
      expect((refusal ?? outcome).supportedValue).toBeCloseTo(supported, 9);
      if (refusal) continue;
      expect(outcome).toMatchObject({ status: 'certified', nominalValue: expect.closeTo(nominal, 9) });
      expect(margin(nonStickyValue(model, outcome.delta))).toBeGreaterThan(-1e-12);
      if (outcome.delta < 1) expect(margin(nonStickyValue(model, outcome.deltaUpper))).toBeLessThan(1e-12);
    }
    expect(seen.size).toBe(2);
  });

  it('have a sticky δ that no sample breaks, and a witness that does', () => {
    for (const seed of range(100)) {
      const model = rangedCase(seed);
      const { random, pick } = randomSource(seed);
      const nominal = valueUnder(model, model.Z);
      const amount = random() * Math.abs(nominal - nonStickyValue(model, 0.2)) + 1e-6;
      const margin = (Z) => signOf(model) * (valueUnder(model, Z) - nominal) + amount;
      const engine = engineFor(model, 'sticky');
      const { outcome, witness, refusal } = attempt(() => engine.admissibleDelta({ kind: 'absolute', amount }));
      const found = refusal ? engine.worstValue(0).witness : witness;
      if (refusal || outcome.delta < 1) {
        const Z = sensorOf(model, engine, found.point);
        Z.forEach((rows, a) => rows.forEach((z, t) => expect(isInBall(model, a, t, found.delta, z)).toBe(true)));
        expect(margin(Z), `seed ${seed}`).toBeLessThan(0);
      }
      if (refusal) continue;
      expect(outcome.status).toBe('certified');
      const options = model.Z.map((rows, a) => rows.map((_, t) => corners(bounds(model, a, t, outcome.delta))));
      for (let sample = 0; sample < 20; sample++)
        expect(margin(options.map((rows) => rows.map(pick)))).toBeGreaterThan(-1e-12);
    }
  });

  it('leave a sticky sensor room where a non-sticky one has none', () => {
    // Two readings must agree: p² + (1 − p)² when fixed, with p from 0.65 to 0.75; 0.65² + 0.35 · 0.25 = 0.51 when not.
    const model = handCase({
      ...{ T: [[[1]], [[1]]], Z: [[[0.7, 0.3]], [[1, 0]]], rewards: [[0], [1]], start: [1], discount: 1, horizon: 3 },
      ranges: [
        [
          [
            [0.65, 0.75],
            [0.25, 0.35],
          ],
        ],
        [undefined],
      ],
      action: [0, 0, 0, 1, 0],
      next: [
        [1, 2],
        [3, 4],
        [4, 3],
        [4, 4],
        [4, 4],
      ],
    });
    const ask = (variant) =>
      attempt(() => engineFor(model, variant).admissibleDelta({ kind: 'threshold', value: 0.52 }));
    expect(ask('nonsticky').refusal).toMatchObject({ supportedValue: expect.closeTo(0.51, 12), isRefuted: true });
    expect(ask('sticky').outcome).toMatchObject({
      delta: expect.closeTo(0.05, 6),
      supportedValue: expect.closeTo(0.545, 9),
    });
  });
});
