// What is said of a result, and what is exported, where the transitions and the start are in doubt.
import { describe, expect, it } from 'vitest';
import { Engine } from '../../../src/engine/engine.js';
import { explain } from '../../../src/engine/explain/explain.js';
import { simulate } from '../../../src/engine/explain/simulate.js';
import { tracesOf } from '../../../src/engine/explain/traces.js';
import { WitnessModel } from '../../../src/engine/explain/witness.js';
import { intervalChain } from '../../../src/engine/export/interval-chain.js';
import { witnessModel } from '../../../src/engine/export/witness-model.js';
import { attempt, InputError } from '../../../src/model/diagnostic.js';
import { CERTAIN } from '../../../src/model/uncertainty.js';
import { UNATTENDED } from '../../unattended.js';
import {
  engineFor,
  handCase,
  modelAt,
  randomCase,
  withDoubt,
  witnessMoves,
  witnessRow,
  witnessStart,
} from '../support/cases.js';
import { chainValue } from '../support/chain.js';
import { iterate, nonStickyValue, range, signOf, sum, valueUnder } from '../support/dense.js';
import { openValue, openWorstValue, randomOpenCase } from '../support/open-ended.js';

const ROUNDS = Number(process.env.LEEWAY_ROUNDS ?? 1);
const SOURCES = { rowPlace: () => undefined, nodePlace: () => undefined, ownDelta: () => undefined };
const DELTA = 0.1037;

/** Some rewards depend on the next state. */
function withMoveRewards(model, seed) {
  const paid = (rewards, t) => (seed % 3 === 0 && t === 0 ? rewards.map(() => 0) : rewards);
  return { ...model, R: model.R.map((rows) => rows.map((row) => row.map(paid))) };
}

const doubted = (seed, fixed = {}) => withDoubt(withMoveRewards(randomCase(seed, fixed), seed), seed);
const witnessOf = (engine, delta = DELTA) =>
  new WitnessModel(engine, engine.worstValue(delta, { mostWork: 1e5 }).witness);

describe('with a horizon or a discount', () => {
  it('the rows add up to the slope of the worst value', () => {
    const tables = new Set();
    for (const seed of range(60 * ROUNDS)) {
      const model = doubted(seed);
      const engine = engineFor(model);
      const { rows, actions } = explain(engine, engine.worstValue(DELTA).witness, DELTA, SOURCES);
      const slope = (at) => (signOf(model) * (nonStickyValue(model, at) - nonStickyValue(model, at + 1e-7))) / 1e-7;
      expect(sum(rows.map(({ atZero }) => atZero)), `seed ${seed}`).toBeCloseTo(slope(0), 3);
      for (const parts of [rows, actions])
        expect(sum(parts.map(({ atDelta }) => atDelta)), `seed ${seed}`).toBeCloseTo(slope(DELTA), 3);
      for (const { table } of rows) tables.add(table);
    }
    expect([...tables].sort()).toEqual(['initial', 'sensor', 'transitions']);
  });

  it('the non-sticky witness, replayed, reaches the worst value', () => {
    for (const seed of range(80 * ROUNDS)) {
      const model = doubted(seed);
      const engine = engineFor(model);
      const witness = witnessOf(engine);
      const replayed = iterate(
        model,
        (step, s, n, t) => [witnessRow(model, engine, witness, step, s, n, t)],
        (s, _a, step, n) => [witnessMoves(model, witness, step, s, n)],
        [witnessStart(model, witness)],
      );
      expect(replayed, `seed ${seed}`).toBeCloseTo(nonStickyValue(model, DELTA), 7);
    }
  });

  it.each(['nonsticky', 'sticky'])('simulated means agree with the %s witness', (variant) => {
    for (const seed of range(30 * ROUNDS)) {
      const model = doubted(seed);
      const engine = engineFor(model, variant);
      const witness = witnessOf(engine, 0.3);
      const fixed = variant === 'sticky' && modelAt(model, engine, witness.found.point ?? engine.product.rows.nominal);
      const wanted = fixed ? valueUnder(fixed, fixed.Z) : nonStickyValue(model, 0.3);
      const { mean, low, high } = simulate(engine.problem, witness, { episodes: 2000, seed }, engine.budget);
      expect(Math.abs(mean - wanted), `seed ${seed}`).toBeLessThanOrEqual(high - low + 0.02);
    }
  });

  it('the sticky witness, as a model, has the value that the plain implementation gives it', () => {
    for (const seed of range(60 * ROUNDS)) {
      const model = doubted(seed);
      const engine = engineFor(model, 'sticky');
      const { point = engine.product.rows.nominal } = engine.worstFound(DELTA);
      const fixed = modelAt(model, engine, point);
      const problem = { ...engine.problem, pomdp: witnessModel(engine, point), uncertainty: CERTAIN };
      expect(new Engine(problem, UNATTENDED).nominalValue, `seed ${seed}`).toBeCloseTo(valueUnder(fixed, fixed.Z), 8);
    }
  });

  it('the interval chain has the worst value', () => {
    for (const seed of range(80 * ROUNDS)) {
      const model = doubted(seed, { states: 2 + (seed % 2), nodes: 2 });
      const chain = intervalChain(engineFor(model), DELTA);
      expect(chainValue(chain), `seed ${seed}`).toBeCloseTo(nonStickyValue(model, DELTA), 7);
    }
  });
});

describe.each(['goal', 'cost', 'reward', 'both', 'until'])('without a horizon or a discount: %s', (kind) => {
  function* cases(count, delta) {
    for (let seed = 0, found = 0; found < count * ROUNDS; seed++) {
      const plain = randomOpenCase(seed, kind, { states: 3, nodes: 2, observations: 2, open: false });
      const model = withDoubt(withMoveRewards(plain, seed), seed);
      if (!Number.isFinite(openValue(model, (n, t) => model.Z[model.action[n]][t]))) continue;
      const engine = engineFor(model);
      if (engine.product.natureSeesPreviousState || !engine.product.rows.table.some((table) => table > 0)) continue;
      const wanted = openWorstValue(model, delta, 100);
      if (!Number.isFinite(wanted)) continue;
      found++;
      yield { model, engine, wanted, label: `seed ${seed}` };
    }
  }

  it('the interval chain has the worst value, and only rewards of both signs can keep it from being stated', () => {
    let compared = 0;
    for (const { engine, wanted, label } of cases(25, 0.04)) {
      const chain = attempt(() => intervalChain(engine, 0.04));
      if (chain instanceof InputError) {
        expect([kind, chain.diagnostics[0].code], label).toEqual(['both', 'export/no-interval-chain']);
        continue;
      }
      const got = chainValue(chain);
      if (got === undefined || chain.withoutZeros) continue;
      expect(got, label).toBeCloseTo(wanted, 6);
      compared++;
    }
    expect(compared).toBeGreaterThan(12);
  });

  it('the witness reaches the worst value, replayed and simulated, where transitions vanish too', () => {
    for (const { model, engine, wanted, label } of cases(20, 0.25)) {
      const witness = witnessOf(engine, 0.25);
      const sensor = (n, t) => {
        const rows = range(3).map((s) => witnessRow(model, engine, witness, 0, s, n, t));
        return rows.find((row) => row !== model.Z[model.action[n]][t]) ?? rows[0];
      };
      const exact = (row) => row.map((p) => (p < 1e-14 ? 0 : p));
      const moves = (n, s) => exact(witnessMoves(model, witness, 0, s, n));
      const replayed = openValue({ ...model, start: exact(witnessStart(model, witness)) }, sensor, moves);
      expect(replayed, label).toBeCloseTo(wanted, 5);
      const { mean, low, high } = simulate(engine.problem, witness, { episodes: 1000, seed: 1 }, engine.budget);
      expect(Math.abs(mean - wanted), label).toBeLessThanOrEqual(high - low + 0.02);
      expect(() => explain(engine, witness.found, 0.25, { ...SOURCES, traceSeed: 1 }), label).not.toThrow();
    }
  });
});

/** A machine earns 1 a step until it breaks, which costs 20 and ends the run. */
const machine = (changes = {}) =>
  // prettier-ignore
  handCase({
    T: [[[0.9, 0.1], [0, 1]]], Z: [[[1], [1]]], R: [[[[1], [-20]], [[0], [0]]]],
    start: [1, 0], terminal: [false, true], action: [0], next: [[0]], discount: 0.9, drift: ['transitions'], ...changes,
  });

it('shows the move that the witness makes likelier, with the reward of that move', () => {
  const engine = engineFor(machine());
  expect(tracesOf(engine, witnessOf(engine, 0.05), 1, SOURCES).likeliestFailure).toMatchObject({
    steps: [{ state: 's0', reward: -20 }],
    lastState: 's1',
    lastArrival: { nominal: 0.1, worst: expect.closeTo(0.15, 12) },
    probability: expect.closeTo(0.15, 12),
  });
});

it('names the states of a moved transition row, and counts no visit to a terminal first state', () => {
  const startRanges = [
    [0.7, 0.9],
    [0.1, 0.3],
  ];
  const engine = engineFor(machine({ start: [0.8, 0.2], startRanges }));
  const { witness, graph } = explain(engine, engine.worstValue(0.05).witness, 0.05, SOURCES);
  const close = (row) => row.map((p) => expect.closeTo(p, 12));
  expect(witness.rows).toMatchObject([
    { table: 'transitions', action: 'a0', state: 's0', states: ['s0', 's1'], average: close([0.85, 0.15]) },
    { table: 'initial', observations: [], states: ['s0', 's1'], average: close([0.9, 0.1]) },
  ]);
  expect(graph.nodes[0].worst).toBeCloseTo(0.9 / (1 - 0.9 * 0.85), 9);
});

it('states a loss in the chain where the step that pays it is sure of a chance to end', () => {
  // The first step earns 5. Each later one costs 1, and is the last with a chance from 0.4 to 0.6.
  // prettier-ignore
  const model = handCase({
    T: [[[0, 1, 0], [0, 0.5, 0.5], [0, 0, 1]]], Z: [[[1], [1], [1]]], rewards: [[5, -1, 0]],
    start: [1, 0, 0], terminal: [false, false, true], action: [0], next: [[0]], discount: 1, drift: ['transitions'],
  });
  expect(chainValue(intervalChain(engineFor(model), 0.1))).toBeCloseTo(5 - 1 / 0.4, 8);
});
