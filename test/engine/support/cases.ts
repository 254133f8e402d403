import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';
import { tableOf } from '../../../src/engine/product/product.js';
import { modelOfGoal } from '../../../src/model/goal.js';
import { modelUntil } from '../../../src/model/until.js';
import { UNATTENDED } from '../../unattended.js';
import { CertifiedEngine } from './certified.js';
import { range, sum } from './dense.js';

export function randomSource(seed) {
  const generator = mersenne(seed);
  const random = () => uniformFloat64(generator);
  const below = (count) => Math.floor(random() * count);
  return { random, below, pick: (items) => items[below(items.length)] };
}

/** A small case with every feature now and then. `fixed` overrides sizes and settings. */
export function randomCase(seed, fixed = {}) {
  const { random, below, pick } = randomSource(seed);
  const { states = 1 + below(4), actions = 1 + below(2), observations = 2 + below(3), nodes = 2 + below(3) } = fixed;
  const { zeros = pick([0, 0.3]), readsObservation = random() < 0.3, ends = states > 1 && random() < 0.3 } = fixed;
  const distribution = (size) => {
    const kept = below(size);
    const weights = range(size).map((index) => (index !== kept && random() < zeros ? 0 : 0.02 + random() ** 2));
    return weights.map((weight) => weight / sum(weights));
  };
  const table = (fill) => range(actions).map(() => range(states).map(fill));
  const terminal = range(states).map((state) => ends && state === states - 1);
  const horizon = pick([Infinity, Infinity, 2, 3, 7]);
  return {
    T: table(() => distribution(states)),
    Z: table(() => distribution(observations)),
    R: table(() => {
      const base = 10 * random() - 3;
      return range(states).map((t) =>
        range(observations).map(() => base + (readsObservation && !terminal[t] ? below(3) : 0)),
      );
    }),
    start: distribution(states),
    terminal,
    action: range(nodes).map((node) => (node < actions ? node : below(actions))),
    next: range(nodes).map(() => range(observations).map(() => below(nodes))),
    horizon,
    discount: pick(Number.isFinite(fixed.horizon ?? horizon) ? [1, 0.9] : [0.5, 0.8]),
    floor: pick([0, 0, 0.05]),
    open: random() < 0.3,
    perturbed: random() < 0.2 ? [0] : undefined,
    cost: random() < 0.3,
    ...fixed,
  };
}

/** Some transitions and starts get ranges, a few of them around a probability of 0, and the transitions may drift. */
export function withDoubt(model, seed) {
  const { random, pick } = randomSource(seed + 7);
  const around = (p) => (p === 0 ? [0, pick([0, 0, 0, 0.05])] : [p * pick([1, 0.9, 0.9, 0]), Math.min(p + 0.05, 1)]);
  const sometimes = (row, chance) => (random() < chance ? row.map(around) : undefined);
  return {
    ...model,
    drift: pick([['transitions'], ['transitions'], ['sensor', 'transitions'], ['sensor']]),
    moveRanges: random() < 0.5 ? model.T.map((rows) => rows.map((row) => sometimes(row, 0.3))) : undefined,
    startRanges: sometimes(model.start, 0.4),
  };
}

/** A reward table from one number for each action and state. */
export function plainRewards(rewards, observations) {
  return rewards.map((row) => row.map((reward) => row.map(() => range(observations).map(() => reward))));
}

/** The settings that a hand-written case leaves out. */
export function handCase(model) {
  const R = model.R ?? plainRewards(model.rewards, model.Z[0][0].length);
  return { terminal: model.start.map(() => false), horizon: Infinity, floor: 0, ...model, R };
}

export const tiger = (changes = {}) => {
  const even = [
    [0.5, 0.5],
    [0.5, 0.5],
  ];
  // prettier-ignore
  return handCase({
    T: [[[1, 0], [0, 1]], even, even],
    Z: [[[0.85, 0.15], [0.15, 0.85]], even, even],
    rewards: [[-1, -1], [-100, 10], [10, -100]],
    start: [0.5, 0.5],
    action: [0, 0, 0, 2, 1],
    next: [[1, 2], [3, 0], [0, 4], [0, 0], [0, 0]],
    discount: 0.95,
    ...changes,
  });
};

/** An entry is listed if it can occur: by its probability, or by its range. */
const listed = (row, ranges) => range(row.length).filter((index) => row[index] > 0 || ranges?.[index][1] > 0);

function sparse(rows, ranges = []) {
  const columns = rows.map((row, index) => listed(row, ranges[index]));
  let end = 0;
  return {
    offsets: Int32Array.from([0, ...columns.map(({ length }) => (end += length))]),
    columns: Int32Array.from(columns.flat()),
    values: Float64Array.from(rows.flatMap((row, index) => columns[index].map((column) => row[column]))),
  };
}

export function toProblem(model, variant = 'nonsticky') {
  const problem = toRewardProblem(model, variant);
  if (model.until) return { ...problem, pomdp: modelUntil(problem.pomdp, Uint8Array.from(model.until)) };
  const [reach, avoid] = [model.reach, model.avoid].map((states) => states && Uint8Array.from(states));
  return reach || avoid ? { ...problem, pomdp: modelOfGoal(problem.pomdp, { reach, avoid }) } : problem;
}

function rangesOf(rows) {
  const possible = rows.map((row = []) => range(row.length).filter((o) => row[o][1] > 0));
  return {
    rows: possible.map((outcomes, index) => ({
      outcomes,
      least: outcomes.map((o) => rows[index][o][0]),
      most: outcomes.map((o) => rows[index][o][1]),
    })),
    rowOf: Int32Array.from(rows, (row, index) => (row ? index : -1)),
  };
}

function toRewardProblem(model, variant) {
  const { T, Z, R } = model;
  const names = (prefix, count) => range(count).map((index) => `${prefix}${index}`);
  const rows = range(model.start.length).flatMap((s) => range(T.length).map((a) => [a, s]));
  const profiles = [];
  const moveRanges = rows.map(([a, s]) => model.moveRanges?.[a][s]);
  const ofMoves = rows.flatMap(([a, s], row) => listed(T[a][s], moveRanges[row]).map((t) => R[a][s][t]));
  const profileOf = ofMoves.map((rewards) => {
    const profile = rewards.map((reward) => reward - rewards[0]);
    if (profile.every((reward) => reward === 0)) return -1;
    const known = profiles.findIndex((other) => String(other) === String(profile));
    return known >= 0 ? known : profiles.push(Float64Array.from(profile)) - 1;
  });
  return {
    pomdp: {
      name: 'Model',
      states: names('s', model.start.length),
      actions: names('a', T.length),
      observations: names('o', Z[0][0].length),
      discount: model.discount,
      objective: model.cost ? 'cost' : 'reward',
      initial: sparse([model.start], [model.startRanges]),
      terminal: Uint8Array.from(model.terminal),
      transitions: sparse(
        rows.map(([a, s]) => T[a][s]),
        moveRanges,
      ),
      sensor: sparse(rows.map(([a, s]) => Z[a][s])),
      rewards: Float64Array.from(rows, ([a, s]) => sum(T[a][s].map((p, t) => p * R[a][s][t][0]))),
      moveRewards: Float64Array.from(ofMoves, ([reward]) => reward),
      observationRewards: profiles.length > 0 ? { profileOf: Int32Array.from(profileOf), profiles } : undefined,
    },
    controller: {
      name: 'Controller',
      nodes: names('n', model.action.length),
      actions: Int32Array.from(model.action),
      next: Int32Array.from(model.next.flat()),
      start: 0,
    },
    horizon: model.horizon,
    discount: model.discount,
    uncertainty: {
      kind: 'rows',
      variant,
      ranges: {
        sensor: model.ranges && rangesOf(rows.map(([a, s]) => model.ranges[a][s])),
        transitions: model.moveRanges && rangesOf(moveRanges),
        initial: model.startRanges && rangesOf([model.startRanges]),
      },
      drift: {
        tables: model.drift ?? ['sensor'],
        floor: model.floor,
        support: model.open ? 'open' : 'closed',
        actions: model.perturbed,
        rows: model.perturbedStates && Uint8Array.from(rows, ([, s]) => model.perturbedStates[s]),
      },
    },
  };
}

export function engineFor(model, variant = 'nonsticky', context = UNATTENDED) {
  const goalStates = { reach: model.reach, avoid: model.avoid };
  return Object.assign(new CertifiedEngine(toProblem(model, variant), context), { goalStates });
}

/** The witness's distribution over all observations, as the dense implementation wants it. */
export function witnessRow(model, engine, witness, step, s, n, t) {
  const { transitions, observationRewards, actions } = engine.problem.pomdp;
  const a = model.action[n];
  const entry = transitions.columns.indexOf(t, transitions.offsets[s * actions.length + a]);
  return spread(witness.sensor(step, n, t, observationRewards?.profileOf[entry] ?? -1), model.Z[a][t]);
}

/** Likewise over all next states, and over all first states. */
export const witnessMoves = (model, witness, step, s, n) =>
  spread(witness.moves(step, n, s), model.T[model.action[n]][s]);
export const witnessStart = (model, witness) => spread(witness.start(), model.start);

const spread = (moved, nominal) =>
  moved ? nominal.map((_, outcome) => moved.probabilities[moved.outcomes.indexOf(outcome)] ?? 0) : nominal;

/** A sticky witness as a whole model. */
export function modelAt(model, engine, point) {
  const { T, Z, start } = structuredClone({ T: model.T, Z: model.Z, start: model.start });
  const { rows } = engine.product;
  rows.modelRow.forEach((modelRow, row) => {
    const table = { sensor: Z, transitions: T, initial: [[start]] }[tableOf(rows, row)];
    const moved = table[modelRow % Z.length][Math.floor(modelRow / Z.length)];
    for (let entry = rows.offsets[row]; entry < rows.offsets[row + 1]; entry++)
      moved[rows.outcomes[entry]] = point[entry];
  });
  return { ...model, T, Z, start };
}

export const sensorOf = (model, engine, point) => modelAt(model, engine, point).Z;

/** A loss that is `share` of the most that non-sticky nature can do, so that δ lies well inside (0, 1). */
export function lossWithinReach(engine, share) {
  const { nominalValue, witnessValue } = engine.worstValue(1, { mostWork: 1e5 }).outcome;
  return { kind: 'absolute', amount: share * Math.abs(nominalValue - witnessValue) + 1e-6 };
}
