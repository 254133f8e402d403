import { describe, expect, it } from 'vitest';
import { hardenController } from '../../../src/engine/hardening/harden.js';
import { Engine } from '../../../src/engine/engine.js';
import { Cancelled } from '../../../src/model/limits.js';
import { UNATTENDED } from '../../unattended.js';
import { engineFor, randomCase, randomSource, tiger, toProblem } from '../support/cases.js';
import { bounds, isInBall, nonStickyValue, range, signOf, valueUnder } from '../support/dense.js';

const ROUNDS = Number(process.env.LEEWAY_ROUNDS ?? 1);
const BRIEFLY = { mostWork: 6e7 };

const atLeast = (value) => ({ kind: 'threshold', value });
const harden = (model, allowance, options = {}, variant = 'nonsticky', context = UNATTENDED) =>
  hardenController(engineFor(model, variant, context), allowance, options, context);

/** The model with this controller in place of its own. A result always starts in node 0. */
function withController(model, { actions, next, start }) {
  expect(start).toBe(0);
  const width = model.Z[0][0].length;
  return {
    ...model,
    action: [...actions],
    next: range(actions.length).map((n) => [...next.slice(n * width, (n + 1) * width)]),
  };
}

function ceilingTable(model, { rows }) {
  const Z = structuredClone(model.Z);
  for (const { action, state, observations, probabilities } of rows)
    observations.forEach((o, at) => (Z[action.slice(1)][state.slice(1)][o.slice(1)] = probabilities[at]));
  return Z;
}

/** Every controller of up to three nodes for two actions and two observations, with its nodes in the order of first use. */
const SMALL = [1, 2, 3].flatMap((size) =>
  range(size ** (2 * size))
    .map((code) => range(2 * size).map((edge) => Math.floor(code / size ** edge) % size))
    .filter((edges) => {
      let seen = 1;
      return (
        edges.every((to, edge) => edge >> 1 < seen && to <= seen && (seen = Math.max(seen, to + 1))) && seen === size
      );
    })
    .flatMap((edges) => range(2 ** size).map((code) => ({ edges, action: range(size).map((n) => (code >> n) & 1) }))),
);

/** The non-sticky worst value of each of them, where more is better. With two observations nature has two corners. */
function smallValues(model, delta) {
  const { T, R, discount, terminal, start, horizon } = model;
  const [count, sign] = [start.length, signOf(model)];
  const ends = model.Z.map((rows, a) =>
    rows.map((_, t) => {
      const [[low, high], [otherLow, otherHigh]] = bounds(model, a, t, delta);
      return [Math.max(low, 1 - otherHigh), Math.min(high, 1 - otherLow)];
    }),
  );
  const steps = Math.min(horizon, Math.ceil(Math.log(1e-11) / Math.log(discount - 1e-12)));
  return SMALL.map(({ edges, action }) => {
    let values = new Float64Array(3 * count);
    for (let step = 0; step < steps; step++) {
      const later = values;
      values = new Float64Array(3 * count);
      for (let n = 0; n < action.length; n++) {
        const a = action[n];
        for (let s = 0; s < count; s++) {
          for (let t = 0; t < count && !terminal[s]; t++) {
            const first = sign * R[a][s][t][0] + discount * later[edges[2 * n] * count + t];
            const second = sign * R[a][s][t][1] + discount * later[edges[2 * n + 1] * count + t];
            const p = ends[a][t][first < second ? 1 : 0];
            values[n * count + s] += T[a][s][t] * (p * first + (1 - p) * second);
          }
        }
      }
    }
    return start.reduce((total, p, s) => total + p * values[s], 0);
  });
}

/** Models on which the sensor matters, with a threshold that some small controller meets at δ = 0 and none at δ = 1. */
function* tinyCases(count) {
  for (let seed = 1; count > 0; seed++) {
    const { random, below } = randomSource(seed + 500);
    const model = randomCase(seed, { states: 2 + below(2), actions: 2, observations: 2, nodes: 2 });
    const widened = ([p, q]) =>
      [p, q].map((value) => (p * q === 0 ? [value, value] : [Math.max(value - 0.02, 0), Math.min(value + 0.02, 1)]));
    if (random() < 0.25) model.ranges = model.Z.map((rows) => rows.map(widened));
    // Most models are ruled out by one look at a short horizon.
    const gainOf = (each) => Math.max(...smallValues(each, 0)) - Math.max(...smallValues(each, 1));
    if (gainOf({ ...model, horizon: 2 }) < 0.02) continue;
    const [nominal, blind] = [smallValues(model, 0), Math.max(...smallValues(model, 1))];
    const best = Math.max(...nominal);
    if (best - blind < 0.02) continue;
    // Half of them start from the best nominal controller, and the others from any, which may miss the threshold.
    const { edges, action } = SMALL[count % 2 ? nominal.indexOf(best) : below(SMALL.length)];
    const next = action.map((_, n) => edges.slice(2 * n, 2 * n + 2));
    count--;
    yield { seed, model: { ...model, action, next }, threshold: blind + (0.2 + 0.6 * random()) * (best - blind) };
  }
}

describe('on tiny random models', () => {
  it.each([
    ['any size', undefined],
    ['three nodes', 3],
  ])(
    'with %s: is sound, no small controller beats the ceiling, and hardly any the result',
    { timeout: 120_000 * ROUNDS },
    (_, nodes) => {
      const count = 12 * ROUNDS;
      const tally = { beaten: 0, ceilings: 0, closed: 0 };
      for (const { seed, model, threshold } of tinyCases(count)) {
        const sign = signOf(model);
        const result = harden(model, atLeast(sign * threshold), { ...BRIEFLY, nodes });
        const written = result.controller ? withController(model, result.controller) : model;
        const meets = (delta) => Math.max(...smallValues(model, delta)) >= threshold;
        expect(sign * nonStickyValue(written, result.delta), `seed ${seed}`).toBeGreaterThanOrEqual(threshold - 1e-9);
        expect(valueUnder(written, model.Z)).toBeCloseTo(result.nominalValue, 8);
        expect(result.delta).toBeGreaterThanOrEqual(result.deltaBefore ?? 0);
        expect(result.nodes).toBeLessThanOrEqual(nodes ?? Infinity);
        if (result.delta < 1 && meets(Math.min(1.005 * result.delta + 1e-6, 1))) tally.beaten++;
        if (!result.ceilingSensor) continue;
        tally.ceilings++;
        if (result.deltaCeiling <= 1.02 * result.delta) tally.closed++;
        const Z = ceilingTable(model, result.ceilingSensor);
        expect(result.deltaCeiling).toBeGreaterThan(result.delta);
        expect(
          Z.every((rows, a) => rows.every((z, t) => isInBall(model, a, t, result.deltaCeiling, z))),
          `seed ${seed}`,
        ).toBe(true);
        const underIt = smallValues({ ...model, Z, ranges: undefined }, 0);
        expect(Math.max(...underIt)).toBeLessThanOrEqual(sign * result.ceilingSensor.bestPossible + 1e-9);
        expect(meets(result.deltaCeiling), `seed ${seed}`).toBe(false);
      }
      if (ROUNDS > 1) console.log(count, tally);
      expect(tally.beaten).toBeLessThanOrEqual(0.05 * count);
      expect(tally.ceilings).toBeGreaterThan(0.7 * count);
    },
  );
});

describe('Tiger', () => {
  it('reaches the δ of a lead of five, and closes the ceiling on the sensor for listening, the same way each time', () => {
    const [result, again] = [0, 1].map(() => harden(tiger(), atLeast(-9.686)));
    expect(result).toEqual(again);
    expect(result).toMatchObject({ status: 'converged', improved: true, nodesBefore: 5 });
    expect(result.delta).toBeCloseTo(0.16368, 5);
    expect(result.deltaCeiling).toBeLessThan(1.002 * result.delta);
    expect(result.ceilingSensor.rows.map(({ action }) => action)).toEqual(['a0', 'a0']);
    expect(nonStickyValue(withController(tiger(), result.controller), result.delta)).toBeGreaterThanOrEqual(-9.686);
    // Counting up to a lead of five either way takes 11 nodes.
    expect(result.nodes).toBeLessThanOrEqual(11);
    expect(result.tradeOff.length).toBeGreaterThan(1);
    expect(result.tradeOff.at(-1)).toMatchObject({ nodes: result.nodes, delta: result.delta });
    result.tradeOff.slice(1).forEach(({ nodes, delta }, before) => {
      expect(nodes).toBeGreaterThan(result.tradeOff[before].nodes);
      expect(delta).toBeGreaterThan(result.tradeOff[before].delta);
    });
  });

  it('keeps to a cap, and stops at a requirement with the smallest that meets it', () => {
    const capped = harden(tiger(), atLeast(-9.686), { ...BRIEFLY, nodes: 7 });
    const required = harden(tiger(), atLeast(-9.686), { required: 0.13, stopsAtRequired: true });
    expect(capped.nodes).toBeLessThanOrEqual(7);
    expect(required.status).toBe('required');
    expect(Math.min(capped.delta, required.delta)).toBeGreaterThanOrEqual(0.13);
    expect(required.nodes).toBeLessThanOrEqual(capped.nodes);
  });

  it('keeps the threshold of the present controller, and changes nothing where that is the best', () => {
    const result = harden(tiger(), { kind: 'relative', percent: 10 });
    expect(result.threshold).toBeCloseTo(0.9 * valueUnder(tiger(), tiger().Z), 7);
    expect(result).toMatchObject({ status: 'converged', improved: false, delta: result.deltaBefore, tradeOff: [] });
    expect(result.controller).toBeUndefined();
  });

  it('mends a controller that misses the threshold, and refuses one that no policy meets', () => {
    const deaf = tiger({ action: [0], next: [[0, 0]] });
    const mended = harden(deaf, atLeast(9.686));
    expect(mended.deltaBefore).toBeNull();
    expect(mended.delta).toBeCloseTo(0.0456037, 6);
    expect(() => harden(deaf, atLeast(20))).toThrow(/No controller meets the threshold 20: with the nominal sensor/);
    expect(() => harden(deaf, atLeast(9), { ...BRIEFLY, nodes: 1 })).toThrow(
      /No controller was found .* the best has a value of -20/,
    );
  });

  it('proves no ceiling on rows that may not move', () => {
    const result = harden(tiger({ floor: 0.75 }), atLeast(-15), BRIEFLY);
    expect(result).toMatchObject({ delta: 1, deltaCeiling: 1, ceilingSensor: undefined });
  });

  it('varies a constant, and gives its value at the ceiling', () => {
    const heard = { kind: 'constant', position: 0 };
    const misheard = { kind: 'complement', position: 0 };
    const rows = [
      [heard, misheard],
      [misheard, heard],
    ].map((probabilities) => ({ outcomes: [0, 1], probabilities }));
    const varied = {
      names: ['accuracy'],
      nominal: [0.85],
      rows,
      rowOf: { sensor: Int32Array.of(0, -1, -1, 1, -1, -1) },
    };
    const engine = new Engine({ ...toProblem(tiger()), uncertainty: { kind: 'constants', varied } }, UNATTENDED);
    const { delta, deltaCeiling, ceilingSensor } = hardenController(engine, atLeast(9.686), {}, UNATTENDED);
    expect(delta).toBeCloseTo(0.0456037, 6);
    expect(deltaCeiling).toBeLessThan(1.01 * delta);
    expect(ceilingSensor.constants.accuracy).toBeCloseTo(0.85 - deltaCeiling, 12);
  });

  it('gives its best so far when it is stopped, and nothing while it has no δ', () => {
    let isStopped = false;
    const context = { ...UNATTENDED, isCancelled: () => isStopped };
    const onProgress = (figures) => (isStopped ||= figures().improved);
    const result = harden(tiger(), atLeast(-9.686), { onProgress }, 'nonsticky', context);
    expect(result).toMatchObject({ status: 'stopped', improved: true });
    expect(nonStickyValue(withController(tiger(), result.controller), result.delta)).toBeGreaterThanOrEqual(-9.686);
    isStopped = false;
    const stopAtOnce = { onProgress: () => (isStopped = true) };
    expect(() => harden(tiger(), atLeast(25), stopAtOnce, 'nonsticky', context)).toThrow(Cancelled);
  });
});
