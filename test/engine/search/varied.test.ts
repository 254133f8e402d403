import { describe, expect, it } from 'vitest';
import { Engine } from '../../../src/engine/engine.js';
import { explain } from '../../../src/engine/explain/explain.js';
import { UNATTENDED } from '../../unattended.js';
import { randomCase, randomSource, toProblem } from '../support/cases.js';
import { range, signOf, sum, valueUnder } from '../support/dense.js';
import { openValue, randomOpenCase } from '../support/open-ended.js';

/** Rows of three observations in p and q: as functions, and as terms [coefficient, power of p, power of q]. */
// prettier-ignore
const ROWS = [
  [(p) => [p, 1 - p, 0], [[[1, 1, 0]], [[1, 0, 0], [-1, 1, 0]], []]],
  [(_, q) => [0, 1 - q, q], [[], [[1, 0, 0], [-1, 0, 1]], [[1, 0, 1]]]],
  [(p, q) => [p * q, p - p * q, 1 - p], [[[1, 1, 1]], [[1, 1, 0], [-1, 1, 1]], [[1, 0, 0], [-1, 1, 0]]]],
  [(p, q) => [0.5 * p * p, 0.25 * q, 1 - 0.5 * p * p - 0.25 * q], [[[0.5, 2, 0]], [[0.25, 0, 1]], [[1, 0, 0], [-0.5, 2, 0], [-0.25, 0, 1]]]],
  // No distribution where p + q > 1.
  [(p, q) => [p, q, 1 - p - q], [[[1, 1, 0]], [[1, 0, 1]], [[1, 0, 0], [-1, 1, 0], [-1, 0, 1]]]],
  [() => [0.2, 0.3, 0.5]],
];

const monomial = ([value, ...powers]) =>
  powers
    .flatMap((power, position) => range(power).map(() => ({ kind: 'constant', position })))
    .reduce((left, right) => ({ kind: 'product', left, right }), { kind: 'number', value });

function variedCase(seed, base, value) {
  const { below, pick } = randomSource(seed + 1);
  const nominal = [pick([0, 0.2, 0.5, 0.7]), pick([0.1, 0.25])];
  const kinds = base.Z.map((rows) => rows.map(() => below(ROWS.length)));
  const sensorAt = (p, q) => kinds.map((rows) => rows.map((kind) => ROWS[kind][0](p, q)));
  const model = { ...base, Z: sensorAt(...nominal), open: false, floor: 0, perturbed: undefined };
  const used = [...new Set(kinds.flat())].filter((kind) => ROWS[kind][1]);
  const rows = used.map((kind) => ({
    outcomes: range(3).filter((o) => ROWS[kind][1][o].length > 0),
    probabilities: ROWS[kind][1]
      .filter((terms) => terms.length > 0)
      .map((terms) => ({ kind: 'sum', plus: terms.map(monomial), minus: [] })),
  }));
  const rowOf = Int32Array.from(
    range(model.start.length).flatMap((s) => kinds.map((ofAction) => used.indexOf(ofAction[s]))),
  );
  const valueAt = (p, q) => {
    const Z = sensorAt(p, q);
    return Z.flat(2).some((z) => z < -1e-13) ? Infinity : signOf(model) * value(model, Z);
  };
  const grid = (delta, constant, steps = 8) =>
    range(steps + 1).map((step) => Math.min(Math.max(nominal[constant] + delta * ((2 * step) / steps - 1), 0), 1));
  const engine = () =>
    new Engine(
      {
        ...toProblem(model),
        uncertainty: { kind: 'constants', varied: { names: ['p', 'q'], nominal, rows, rowOf: { sensor: rowOf } } },
      },
      UNATTENDED,
    );
  const least = (delta) => Math.min(...grid(delta, 0).flatMap((p) => grid(delta, 1).map((q) => valueAt(p, q))));
  return { model, nominal, valueAt, least, engine };
}

const KINDS = {
  rewards: (seed) => variedCase(seed, randomCase(seed, { observations: 3, states: 2 }), valueUnder),
  goals: (seed) =>
    variedCase(seed, randomOpenCase(seed, 'goal', { observations: 3 }), (model, Z) =>
      openValue(model, (n, t) => Z[model.action[n]][t]),
    ),
};

describe.each(Object.keys(KINDS))('varied constants, with %s', (kind) => {
  it('have a δ that no point of a grid breaks, and a witness that does', () => {
    let inside = 0;
    for (const seed of range(kind === 'goals' ? 160 : 60)) {
      const { nominal, valueAt, least, engine } = KINDS[kind](seed);
      const threshold =
        valueAt(...nominal) - 1e-6 - 1.1 * randomSource(seed).random() * (valueAt(...nominal) - least(0.6));
      const { outcome } = engine().admissibleDelta({ kind: 'absolute', amount: valueAt(...nominal) - threshold });
      expect(outcome.status, `seed ${seed}`).toBe('certified');
      // Plain elimination cannot follow a run right up to the point where an observation vanishes.
      const isJump = kind === 'goals' && outcome.witnessValue < threshold - 0.01;
      expect(least(Math.max(outcome.delta - (isJump ? 1e-4 : 0), 0)), `seed ${seed}`).toBeGreaterThan(threshold - 1e-8);
      if (outcome.delta === 1) continue;
      const { p, q } = outcome.worstConstants;
      expect(Math.max(Math.abs(p - nominal[0]), Math.abs(q - nominal[1]))).toBeLessThan(outcome.deltaUpper + 1e-15);
      expect(valueAt(p, q), `seed ${seed}`).toBeLessThan(threshold + 1e-8);
      inside++;
    }
    expect(inside).toBeGreaterThan(15);
  });

  it('have a worst value under every point of a grid, which the witness reaches', () => {
    for (const seed of range(40)) {
      const { model, valueAt, least, engine } = KINDS[kind](seed);
      const delta = randomSource(seed).random();
      const { outcome } = engine().worstValue(delta);
      expect(outcome.status, `seed ${seed}`).toBe('certified');
      expect(signOf(model) * outcome.worstValue).toBeLessThan(least(delta) + 1e-10);
      expect(signOf(model) * outcome.worstValue).toBeCloseTo(
        valueAt(outcome.worstConstants.p, outcome.worstConstants.q),
        5,
      );
    }
  });
});

it('gives each constant a range of its own that holds throughout, and ends where the threshold does', () => {
  for (const seed of range(30)) {
    const { nominal, valueAt, least, engine } = KINDS.rewards(seed);
    const amount = 1e-6 + 0.3 * (valueAt(...nominal) - least(0.5));
    engine()
      .constantRanges({ kind: 'absolute', amount })
      .forEach(({ low, high, status }, constant) => {
        const margin = (value) => valueAt(...nominal.with(constant, value)) - valueAt(...nominal) + amount;
        expect(status).toBe('certified');
        for (const step of range(11)) expect(margin(low + (step / 10) * (high - low))).toBeGreaterThan(-1e-10);
        for (const beyond of [low - 2e-7, high + 2e-7].filter((value) => value > 0 && value < 1))
          expect(margin(beyond)).toBeLessThan(0);
      });
  }
});

it("shares the slope of the worst value among the constants' rows", () => {
  const sources = { rowPlace: () => undefined, nodePlace: () => undefined };
  for (const seed of range(20)) {
    const { nominal, valueAt, least, engine: make } = KINDS.rewards(seed);
    const engine = make();
    const { rows, actions } = explain(engine, engine.worstValue(0.01).witness, 0.01, sources);
    expect(actions).toEqual([]);
    expect(sum(rows.map(({ atZero }) => atZero))).toBeCloseTo((valueAt(...nominal) - least(1e-6)) / 1e-6, 3);
  }
});
