import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Occurrences } from '../../../src/engine/values/occurrences.js';
import { createSolver } from '../../../src/engine/values/create-solver.js';
import { Evaluator } from '../../../src/engine/values/evaluator.js';
import { LocalSearch } from '../../../src/engine/search/sticky/local-search.js';
import { SecondOrder } from '../../../src/engine/search/sticky/second-order.js';
import { FreeRows } from '../../../src/engine/search/sticky/free-rows.js';
import { cheapestInRow } from '../../../src/engine/values/box.js';
import { engineFor, lossWithinReach, randomCase, randomSource, sensorOf } from '../support/cases.js';
import { bounds, corners, isInBall, range, signOf, valueUnder } from '../support/dense.js';

const forRandomCases = (numRuns, check, fixed = {}) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => void check(randomCase(seed, fixed), randomSource(seed + 1))),
    { seed: 2, numRuns, endOnFailure: true },
  );
const mix = (first, second, share) => first.map((p, index) => p + share * (second[index] - p));

/** A random box inside a ball, a random centre for it, and the independent value of random points in it. */
function sampleBox(model, { random, below }) {
  const engine = engineFor(model, 'sticky');
  const { product, budget } = engine;
  const solver = createSolver(product, budget, true);
  const occurrences = new Occurrences(product, solver.stages);
  const family = new FreeRows(product, model.floor, occurrences);
  const { space } = family;
  const delta = random() ** 2;
  const box = space.ball(delta);
  for (let cut = below(6); cut > 0 && box.lower.length > 0; cut--) {
    const entry = below(box.lower.length);
    box[random() < 0.5 ? 'lower' : 'upper'][entry] = (box.lower[entry] + box.upper[entry]) / 2;
    space.tighten(box);
  }
  const corner = () => {
    const [costs, point] = [box.lower.map(random), box.lower.slice()];
    for (const row of range(product.rows.count)) cheapestInRow(product.rows, row, box, costs, point);
    return point;
  };
  const samples = range(60)
    .map((index) => mix(corner(), corner(), index % 2 === 0 ? 0 : random()))
    .map((point) => ({
      point,
      value: signOf(model) * valueUnder(model, sensorOf(model, engine, space.unmerge(point, delta))),
    }));
  return { family, occurrences, space, box, samples, solver };
}

describe('the bounds on a box', () => {
  it('lifting is under every sample', () =>
    forRandomCases(60, (model, source) => {
      const { box, samples, solver } = sampleBox(model, source);
      const { value, error } = new Evaluator(solver).enclose(box, 1e-3, () => 1e-3);
      for (const sample of samples) expect(sample.value).toBeGreaterThanOrEqual(value - error - 1e-12);
    }));

  it('the second-order bound is under every sample, and shrinking keeps those under the goal', () =>
    forRandomCases(150, (model, source) => {
      const { family, occurrences, space, box, samples, solver } = sampleBox(model, source);
      const search = new LocalSearch(family, occurrences, new Evaluator(solver));
      const centre = search.descend(box, samples[1].point, source.pick([0, 0, 1, 20]));
      const expansion = new SecondOrder(family, solver).expand(box, centre, centre.error, 1e-6);
      const goal = samples.map(({ value }) => value).sort((a, b) => a - b)[source.below(12)];
      const rest = space.tighten(expansion.shrink(Math.max(goal, expansion.bound)));
      for (const { point, value } of samples) {
        expect(value).toBeGreaterThanOrEqual(expansion.bound - 1e-11);
        if (value >= goal - 1e-11) continue;
        expect(point.every((p, entry) => p >= rest.lower[entry] - 1e-9 && p <= rest.upper[entry] + 1e-9)).toBe(true);
      }
    }));
});

describe('the sticky engine on random models', () => {
  const expectInBall = (model, Z, delta) =>
    Z.forEach((rows, a) => rows.forEach((z, t) => expect(isInBall(model, a, t, delta, z)).toBe(true)));

  it('finds a δ of at least the non-sticky one, which no sample breaks, and a witness that does', () =>
    forRandomCases(150, (model, { random, pick }) => {
      const engine = engineFor(model, 'sticky');
      const allowance = lossWithinReach(engineFor(model), 1.1 * random());
      const { outcome, witness: found } = engine.admissibleDelta(allowance);
      const margin = (Z) => signOf(model) * (valueUnder(model, Z) - outcome.threshold);
      expect(outcome.status).toBe('certified');
      expect(outcome.delta).toBeGreaterThanOrEqual(engineFor(model).admissibleDelta(allowance).outcome.delta);
      const options = model.Z.map((rows, a) => rows.map((_, t) => corners(bounds(model, a, t, outcome.delta))));
      for (const index of range(30)) {
        const Z = options.map((rows) => rows.map((row) => mix(pick(row), pick(row), (index % 2) * random())));
        expect(margin(Z)).toBeGreaterThanOrEqual(0);
      }
      if (outcome.delta === 1) return;
      const witness = sensorOf(model, engine, found.point);
      expectInBall(model, witness, outcome.deltaUpper);
      expect(valueUnder(model, witness)).toBeCloseTo(outcome.witnessValue, 10);
      expect(margin(witness)).toBeLessThan(0);
    }));

  it('certifies long rows that every node reads differently', () =>
    forRandomCases(
      60,
      (model, { random }) => {
        const { outcome } = engineFor(model, 'sticky').worstValue(0.3 * random(), { mostWork: 1e8 });
        expect(outcome.status).toBe('certified');
      },
      { states: 1, actions: 3, observations: 5, nodes: 3, open: true, readsObservation: true },
    ));

  it('keeps to a ration of work, even within one box', () => {
    const model = randomCase(1, {
      states: 30,
      actions: 2,
      nodes: 12,
      observations: 4,
      horizon: Infinity,
      perturbed: undefined,
    });
    const workFor = (mostWork) => {
      const engine = engineFor(model, 'sticky');
      expect(engine.worstValue(0.3, { mostWork }).outcome.status).toBe('bounded');
      return engine.budget.work;
    };
    expect(workFor(1e6) - workFor(0)).toBeLessThan(1.2e6);
  });

  it('matches a dense grid where two rows matter', () =>
    forRandomCases(
      40,
      (model, { random }) => {
        const delta = random();
        const engine = engineFor(model, 'sticky');
        const { outcome, witness: found } = engine.worstValue(delta);
        const grid = (state) => {
          const ends = corners(bounds(model, 0, state, delta)).sort((a, b) => a[0] - b[0]);
          return range(21).map((step) => mix(ends[0], ends.at(-1), step / 20));
        };
        const values = grid(0).flatMap((first) => grid(1).map((second) => valueUnder(model, [[first, second]])));
        const least = Math.min(...values.map((value) => signOf(model) * value));
        const witness = sensorOf(model, engine, found.point);
        expect(outcome.status).toBe('certified');
        expect(signOf(model) * outcome.worstValue).toBeLessThanOrEqual(least + 1e-12);
        expect(outcome.worstValue).toBeCloseTo(valueUnder(model, witness), 5);
        expectInBall(model, witness, delta);
      },
      { states: 2, actions: 1, observations: 2, nodes: 4, readsObservation: true },
    ));
});
