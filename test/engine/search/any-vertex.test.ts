// Nature's choices at pairs and at the start, beside those at junctions.
import { describe, expect, it } from 'vitest';
import { attempt, InputError } from '../../../src/model/diagnostic.js';
import { engineFor, modelAt, randomCase, randomSource, withDoubt } from '../support/cases.js';
import {
  bounds,
  cornersOnce,
  moveBounds,
  nonStickyValue,
  range,
  signOf,
  startBounds,
  sum,
  valueUnder,
} from '../support/dense.js';
import { openValue, openWorstValue, randomOpenCase } from '../support/open-ended.js';

const ROUNDS = Number(process.env.LEEWAY_ROUNDS ?? 1);

const ballsOf = (model, delta) => ({
  Z: model.Z.map((rows, a) => rows.map((_, t) => bounds(model, a, t, delta))),
  T: model.T.map((rows, a) => rows.map((_, s) => moveBounds(model, a, s, delta))),
  start: startBounds(model),
});

/** A fixed model in the balls: at their corners, or between two of them. */
function sample(model, delta, { random, pick }) {
  const share = pick([0, random()]);
  const within = (limits) => {
    const [first, second] = [pick(cornersOnce(limits)), pick(cornersOnce(limits))];
    return first.map((p, index) => p + share * (second[index] - p));
  };
  const { Z, T, start } = ballsOf(model, delta);
  return { ...model, Z: Z.map((rows) => rows.map(within)), T: T.map((rows) => rows.map(within)), start: within(start) };
}

function expectWithinBalls(fixed, model, delta) {
  const rowsOf = ({ Z, T, start }) => [...Z.flat(), ...T.flat(), start];
  const limits = rowsOf(ballsOf(model, delta));
  const isWithin = (row, at) =>
    Math.abs(sum(row) - 1) < 1e-12 &&
    limits[at].every(([low, high], i) => row[i] > low - 1e-12 && row[i] < high + 1e-12);
  expect(rowsOf(fixed).every(isWithin)).toBe(true);
}

/** Holds the sticky bracket on the worst value against samples from below, and against its own witness from above. */
function expectStickyBracket(model, delta, valueOf, seed) {
  const engine = engineFor(model, 'sticky');
  const found = attempt(() => engine.worstValue(delta, { mostWork: 3e6 }));
  if (found instanceof InputError) return false;
  const { outcome, witness } = found;
  const finite = (value) => signOf(model) * Math.max(Math.min(value, Number.MAX_VALUE), -Number.MAX_VALUE);
  const source = randomSource(seed);
  for (let round = 0; round < 20; round++) {
    const value = valueOf(sample(model, delta, source));
    if (!Number.isNaN(value))
      expect(finite(value), `seed ${seed}`).toBeGreaterThanOrEqual(finite(outcome.worstValue) - 1e-7);
  }
  const fixed = modelAt(model, engine, witness.point);
  expectWithinBalls(fixed, model, delta);
  expect(finite(valueOf(fixed)), `seed ${seed}`).toBeLessThanOrEqual(finite(outcome.witnessValue) + 1e-5);
  return outcome.status === 'certified';
}

describe('with a horizon or a discount', () => {
  it('the non-sticky worst value and δ are those of the dense implementation', () => {
    for (const seed of range(200 * ROUNDS)) {
      const model = withDoubt(randomCase(seed), seed);
      const engine = engineFor(model);
      const [supported, worst] = [nonStickyValue(model, 0), nonStickyValue(model, 0.2)];
      expect(engine.nominalValue, `seed ${seed}`).toBeCloseTo(valueUnder(model, model.Z), 9);
      expect(engine.worstValue(0.2, { tolerance: 1e-11 }).outcome.worstValue, `seed ${seed}`).toBeCloseTo(worst, 8);
      if (Math.abs(supported - worst) < 1e-6) continue;
      const value = (supported + worst) / 2;
      const { outcome } = engine.admissibleDelta({ kind: 'threshold', value });
      const margin = (delta) => signOf(model) * (nonStickyValue(model, delta) - value);
      expect([outcome.status, margin(outcome.delta) > 0, margin(outcome.deltaUpper) < 0]).toEqual([
        'certified',
        true,
        true,
      ]);
    }
  });

  it('the sticky worst value lies under every sample, and its witness reaches it', () => {
    const isCertified = range(80 * ROUNDS).map((seed) => {
      const model = withDoubt(randomCase(seed, { states: 2 + (seed % 2), observations: 2 }), seed);
      return expectStickyBracket(model, 0.1, (fixed) => valueUnder(fixed, fixed.Z), seed);
    });
    expect(isCertified.filter(Boolean).length / isCertified.length).toBeGreaterThan(0.9);
  });
});

describe.each(['goal', 'cost', 'reward', 'both', 'until'])('where a transition can vanish: %s', (kind) => {
  const valueOf = (model) => openValue(model, (n, t) => model.Z[model.action[n]][t]);

  function* cases(count) {
    for (let seed = 0, found = 0; found < count * ROUNDS; seed++) {
      const plain = randomOpenCase(seed, kind, { states: 3 + (seed % 2), nodes: 2, observations: 2 });
      // Rewards that depend on the next state.
      const R = plain.R.map((rows) =>
        rows.map((row) => row.map((paid, t) => (seed % 3 === 0 && t === 0 ? [0, 0] : paid))),
      );
      const model = withDoubt({ ...plain, R }, seed);
      if (!Number.isFinite(valueOf(model))) continue;
      const { product } = engineFor(model);
      if (product.natureSeesPreviousState || !product.rows.table.some((table) => table > 0)) continue;
      found++;
      yield { model, seed, delta: randomSource(seed).pick([0, 0.05, 0.1, 0.25, 0.5, 1]) };
    }
  }

  it('the non-sticky worst value is the least over every corner at every vertex', () => {
    let compared = 0;
    for (const { model, seed, delta } of cases(150)) {
      const wanted = openWorstValue(model, delta, 300);
      if (wanted === undefined) continue;
      compared++;
      const found = attempt(() => engineFor(model).worstValue(delta, { tolerance: 1e-9 }));
      if (Number.isNaN(wanted)) expect(found.diagnostics?.[0].code, `seed ${seed}`).toBe('robustness/no-clear-value');
      else if (Number.isFinite(wanted))
        expect(found.outcome, `seed ${seed}`).toMatchObject({
          status: 'certified',
          worstValue: expect.closeTo(wanted, 6),
        });
      else expect(2 * found.outcome.worstValue, `seed ${seed}`).toBe(wanted);
    }
    expect(compared).toBeGreaterThan(60);
  });

  it('the sticky worst value lies under every sample, and its witness reaches it', () => {
    const isCertified = [...cases(60)].map(({ model, seed, delta }) =>
      expectStickyBracket(model, delta, valueOf, seed),
    );
    expect(isCertified.filter(Boolean).length / isCertified.length).toBeGreaterThan(0.8);
  });
});
