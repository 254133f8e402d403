import { afterEach, describe, expect, it } from 'vitest';
import { BeliefMdp } from '../../../src/engine/beliefs/belief-mdp.js';
import { Dynamics } from '../../../src/engine/beliefs/dynamics.js';
import { Budget } from '../../../src/engine/budget.js';
import { informedBound } from '../../../src/engine/solving/bounds/informed.js';
import { PointGraph } from '../../../src/engine/solving/bounds/point-graph.js';
import { POINTS } from '../../../src/engine/solving/bounds/tuning.js';
import { solveModel } from '../../../src/engine/solving/solve.js';
import { UNATTENDED } from '../../unattended.js';
import { randomCase, randomSource, tiger, toProblem } from '../support/cases.js';
import { range, sum } from '../support/dense.js';

const ROUNDS = Number(process.env.LEEWAY_ROUNDS ?? 1);
const MEMORY = { ...POINTS.memory };
const TIGER_OPTIMUM = 19.371368374890935;

afterEach(() => Object.assign(POINTS.memory, MEMORY));

const dot = (a, b) => a.reduce((total, value, at) => total + value * b[at], 0);
const best = (vectors, weights) => vectors.reduce((a, b) => (dot(b, weights) > dot(a, weights) ? b : a));

/** Knowing the state matters: each pays for one action only. No run ends, and every state can be the first. */
function guessingModel(seed, fixed) {
  const sizes = { states: 3, actions: 3, observations: 2 };
  const model = randomCase(seed, { ...sizes, ends: false, cost: false, zeros: seed % 2 ? 0.3 : 0, ...fixed });
  const T = model.T.map((rows) => rows.map((row, s) => row.map((p, t) => 0.4 * p + (s === t ? 0.6 : 0))));
  const rewards = model.R.map((rows, a) => rows.map((row, s) => row[0][0] / 10 + (a === s ? 2 : -1)));
  const R = rewards.map((row) => row.map((reward) => range(3).map(() => [reward, reward])));
  return { ...model, T, R, rewards, start: [0.5, 0.3, 0.2] };
}

function mdpOf(model) {
  const dynamics = new Dynamics(toProblem(model).pomdp, new Budget(UNATTENDED));
  return new BeliefMdp(dynamics, model.horizon, model.discount);
}

const after = ({ T, Z }, weights, a, o) =>
  weights.map((_, t) => Z[a][t][o] * sum(weights.map((p, s) => p * T[a][s][t])));

/** The value of an action, by the whole tree. */
function treeValue(model, weights, a, steps) {
  const next = (o) => Math.max(...range(3).map((b) => treeValue(model, after(model, weights, a, o), b, steps - 1)));
  return dot(weights, model.rewards[a]) + (steps > 1 ? model.discount * (next(0) + next(1)) : 0);
}

/** The vector of a true plan that begins with an action, and goes on with the best of `vectors`. */
function backedUp(model, vectors, weights, a) {
  const [first, second] = [0, 1].map((o) => best(vectors, after(model, weights, a, o)));
  const onArrival = model.Z[a].map((row, t) => row[0] * first[t] + row[1] * second[t]);
  return model.rewards[a].map((reward, s) => reward + model.discount * dot(model.T[a][s], onArrival));
}

/** Point-based value iteration on a grid, from below. */
function plansOf(model) {
  const grid = range(7).flatMap((i) => range(7 - i).map((j) => [i / 6, j / 6, (6 - i - j) / 6]));
  let vectors = [range(3).map(() => -2 / (1 - model.discount))];
  for (let step = 0; step < 60; step++) {
    const old = vectors;
    vectors = grid.map((weights) =>
      best(
        range(3).map((a) => backedUp(model, old, weights, a)),
        weights,
      ),
    );
  }
  return vectors;
}

/** Grows a graph at random, with its steps in any order. Calls `check` on the way, with each point and its weights. */
function grow(model, seed, check) {
  const mdp = mdpOf(model);
  const graph = new PointGraph(mdp, informedBound(mdp));
  const { below, pick } = randomSource(seed);
  const anyLink = () => below(graph.bounds.length);
  const addPoint = (link, least) => {
    const { group, belief } = graph.edges.pointOf(graph.edgeOf(link));
    const heaviest = Math.max(...belief.weights.subarray(0, belief.length)) / belief.mass;
    graph.link(link, graph.pointAt({ group, belief: belief.copy(1, least * heaviest) }, graph.actionOf(link)));
  };
  const steps = [
    () => addPoint(anyLink(), pick([0, 0, 0.3, 0.999])),
    () => addPoint(graph.renew(below(Math.min(graph.edges.count, 30))), 0),
    () => range(30).forEach(() => graph.refit(anyLink())),
    () => graph.points.forEach((_, point) => graph.backUp(graph.points.length - 1 - point)),
    () => graph.lowerCorners(0),
    () => graph.sweepInformed(1),
  ];
  for (let count = 1; count <= 600; count++) {
    pick(steps)();
    if (count % 200 !== 0 && count !== 20) continue;
    graph.points.forEach(({ group, belief, action }, point) => {
      const weights = [0, 0, 0];
      belief.forEach((state, weight) => (weights[state] = weight));
      check(graph.values.items[point], weights, action, mdp.stageOf(group));
    });
  }
  return graph;
}

describe.each([
  ['kept', Infinity],
  ['worked out anew', 20],
])('a graph of points grown at random, with its beliefs %s', (_, keptWeights) => {
  it('never has a point under the optimum of the belief tree', () => {
    POINTS.memory.keptWeights = keptWeights;
    for (const seed of range(8 * ROUNDS)) {
      const model = guessingModel(seed, { horizon: 3 });
      const graph = grow(model, seed, (value, weights, action, stage) =>
        expect(value, `seed ${seed}`).toBeGreaterThanOrEqual(treeValue(model, weights, action, 3 - stage)),
      );
      const optimum = Math.max(...range(3).map((a) => treeValue(model, model.start, a, 3)));
      expect(graph.boundAtStart(), `seed ${seed}`).toBeCloseTo(optimum, 9);
    }
  });

  it('never has a point under the value of a plan, and closes most of the gap of the informed bound', () => {
    POINTS.memory.keptWeights = keptWeights;
    for (const seed of range(5 * ROUNDS)) {
      const model = guessingModel(seed, { horizon: Infinity, discount: 0.8 });
      const vectors = plansOf(model);
      const graph = grow(model, seed, (value, weights, action) =>
        expect(value, `seed ${seed}`).toBeGreaterThanOrEqual(dot(weights, backedUp(model, vectors, weights, action))),
      );
      const low = dot(model.start, best(vectors, model.start));
      const informed = Math.max(...plainInformed(model).map((values) => dot(values, model.start)));
      expect(graph.boundAtStart() - low, `seed ${seed}`).toBeLessThan(0.3 * (informed - low));
    }
  });
});

/** By action and state. */
function plainInformed({ T, Z, rewards, discount }) {
  let table = rewards;
  for (let step = 0; step < 25 / (1 - discount); step++) {
    const old = table;
    const future = (a, s, o) =>
      Math.max(
        ...old.map((values) =>
          dot(
            values,
            T[a][s].map((p, t) => p * Z[a][t][o]),
          ),
        ),
      );
    table = rewards.map((row, a) => row.map((reward, s) => reward + discount * (future(a, s, 0) + future(a, s, 1))));
  }
  return table;
}

describe('the informed bound', () => {
  it('settles in a few sweeps under a discount near 1, and is never under its limit on the way', () => {
    for (const seed of range(6 * ROUNDS)) {
      const model = guessingModel(seed, { horizon: Infinity, discount: 0.995 });
      const limit = plainInformed(model);
      const informed = informedBound(mdpOf(model));
      const excess = () => [...informed.tables[0]].map((value, at) => value - limit[at % 3][Math.floor(at / 3)]);
      for (let sweep = 0; sweep < 12 && !informed.isSettled; sweep++) {
        informed.sweep();
        expect(Math.min(...excess()), `seed ${seed}`).toBeGreaterThan(-1e-8);
      }
      expect(Math.max(...excess()), `seed ${seed}`).toBeLessThan(0.01);
    }
  });
});

describe('a solve under a discount near 1', () => {
  it('gets a close bound with little work, as gains spread round cycles', () => {
    for (const seed of range(4 * ROUNDS)) {
      const problem = toProblem(guessingModel(seed, { horizon: Infinity, discount: 0.99 }));
      const found = solveModel(problem, { mostWork: 5e7 }, UNATTENDED);
      expect(found.bestPossible, `seed ${seed}`).toBeLessThan(1.1 * found.nominalValue);
      expect(found.bestPossible, `seed ${seed}`).toBeGreaterThanOrEqual(found.nominalValue);
    }
  });
});

describe('a bound that runs out of room', () => {
  it('stays true, and stops short of the optimum', () => {
    POINTS.memory.mostBytes = 2500;
    const { bestPossible, nominalValue } = solveModel(toProblem(tiger()), { mostWork: 2e7 }, UNATTENDED);
    expect(nominalValue).toBeCloseTo(TIGER_OPTIMUM, 6);
    expect(bestPossible).toBeGreaterThan(1.01 * TIGER_OPTIMUM);
  });
});
