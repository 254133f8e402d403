import { describe, expect, it } from 'vitest';
import { solveModel } from '../../../src/engine/solving/solve.js';
import { InputError } from '../../../src/model/diagnostic.js';
import { Cancelled } from '../../../src/model/limits.js';
import { UNATTENDED } from '../../unattended.js';
import { handCase, randomCase, randomSource, tiger, toProblem } from '../support/cases.js';
import { range, signOf, sum, valueUnder } from '../support/dense.js';
import { openValue, randomOpenCase } from '../support/open-ended.js';

const ROUNDS = Number(process.env.LEEWAY_ROUNDS ?? 1);
const BRIEFLY = { mostWork: 3e6 };
const TIGER_OPTIMUM = 19.371368374890935;

function objectiveOf(model) {
  const problem = toProblem(model);
  const visible = model.visibleOf && { names: ['v0', 'v1'], ofState: Int32Array.from(model.visibleOf) };
  return { ...problem, pomdp: { ...problem.pomdp, visible } };
}

const solve = (model, options = {}, context = UNATTENDED) => solveModel(objectiveOf(model), options, context);

/** The best that any policy earns in so many steps from these weights on states, by the whole tree. More is better. */
function treeValue(model, weights, steps) {
  if (steps === 0 || sum(weights) === 0) return 0;
  const { T, Z, R, terminal, discount } = model;
  const states = range(weights.length);
  const after = (a, o) => {
    const flows = states.map((t) => states.map((s) => (terminal[s] ? 0 : weights[s] * T[a][s][t] * Z[a][t][o])));
    const reward = sum(flows.map((from, t) => sum(from.map((flow, s) => flow * R[a][s][t][o]))));
    return signOf(model) * reward + discount * treeValue(model, flows.map(sum), steps - 1);
  };
  return Math.max(...range(T.length).map((a) => sum(range(Z[0][0].length).map((o) => after(a, o)))));
}

/** The start, split by what is seen of it. */
const startsOf = ({ start, visibleOf }) =>
  visibleOf ? [0, 1].map((seen) => start.map((p, s) => (visibleOf[s] === seen ? p : 0))) : [start];
const optimum = (model, steps) => sum(startsOf(model).map((start) => treeValue(model, start, steps)));

/** A controller's value by a plain implementation, which starts in node 0. */
function plainValue(model, { actions, next, start, startByVisible }, valueOf = (each) => valueUnder(each, each.Z)) {
  const width = model.Z[0][0].length;
  const values = startsOf(model).map((weights, seen) => {
    const first = startByVisible?.[seen] ?? start;
    const swap = (node) => (node === first ? 0 : node === 0 ? first : node);
    const nodes = range(actions.length).map(swap);
    const edges = nodes.map((node) => range(width).map((o) => swap(next[node * width + o])));
    return valueOf({ ...model, start: weights, action: nodes.map((node) => actions[node]), next: edges });
  });
  return sum(values);
}

/** Now and then with a fully observed variable, whose value comes with each of two readings. */
function randomModel(seed, fixed) {
  const { below, random } = randomSource(seed + 1000);
  if (random() < 0.7) return randomCase(seed, { actions: 2 + below(2), observations: 2, ...fixed });
  const model = randomCase(seed, { states: 4, actions: 2, observations: 4, ...fixed });
  const visibleOf = [0, 1, below(2), below(2)];
  const sensor = (row, t) => row.map((_, o) => (o >> 1 === visibleOf[t] ? row[o % 2] + row[2 + (o % 2)] : 0));
  return { ...model, visibleOf, Z: model.Z.map((rows) => rows.map(sensor)) };
}

describe('random small models', () => {
  it('are solved to the optimum of the belief tree over a short horizon', () => {
    for (const seed of range(60 * ROUNDS)) {
      const model = randomModel(seed, { horizon: 1 + (seed % 4) });
      const [found, best, label] = [solve(model), optimum(model, model.horizon), `seed ${seed}`];
      expect(signOf(model) * found.bestPossible, label).toBeGreaterThanOrEqual(best - 1e-13);
      expect(signOf(model) * found.nominalValue, label).toBeCloseTo(best, 6);
      expect(found.nominalValue, label).toBeCloseTo(plainValue(model, found.controller), 9);
      expect(found.status, label).toBe('converged');
    }
  });

  it('get a bound that is never under the optimum, however early the search ends', () => {
    const [discount, steps, largestReward] = [0.15, 5, 9];
    const tail = (largestReward * discount ** steps) / (1 - discount);
    for (const seed of range(25 * ROUNDS)) {
      const model = randomModel(seed, { horizon: Infinity, discount });
      const best = optimum(model, steps);
      for (const mostWork of [2e4, 2e5, 3e6]) {
        const { bestPossible } = solve(model, { mostWork, gap: 0 });
        expect(signOf(model) * bestPossible, `seed ${seed}`).toBeGreaterThanOrEqual(best - tail);
        if (mostWork === 3e6) expect(signOf(model) * bestPossible, `seed ${seed}`).toBeLessThan(best + 3 * tail);
      }
    }
  });

  it.each([
    [Infinity, 0.9],
    [250, 1],
    [250, 0.98],
  ])('get a controller with its true value, under the bound, at horizon %d and discount %d', (horizon, discount) => {
    for (const seed of range(12 * ROUNDS)) {
      const model = randomModel(seed, { horizon, discount });
      const nodes = seed % 3 === 0 ? 2 : undefined;
      const found = solve(model, { ...BRIEFLY, nodes, gap: 0.01 });
      const value = plainValue(model, found.controller);
      expect(found.nominalValue, `seed ${seed}`).toBeCloseTo(value, 8);
      expect(signOf(model) * (found.bestPossible - value), `seed ${seed}`).toBeGreaterThanOrEqual(-1e-12);
      expect(found.nodes).toBeLessThanOrEqual(nodes ?? Infinity);
      expect(Math.min(...found.controller.next)).toBeGreaterThanOrEqual(0);
    }
  });
});

describe.each(['goal', 'cost', 'reward', 'both'])('random models with traps, and no discount: %s', (kind) => {
  const valueOf = (model) => openValue(model, (n, t) => model.Z[model.action[n]][t]);
  const twoNodeControllers = range(64).map((code) => ({
    action: [code & 1, (code >> 1) & 1],
    next: [2, 4].map((at) => [(code >> at) & 1, (code >> (at + 1)) & 1]),
  }));

  it('get a bound that no controller of two nodes beats, or are refused', () => {
    let [solved, matched] = [0, 0];
    for (const seed of range(40 * ROUNDS)) {
      const [model, label] = [randomOpenCase(seed, kind, { observations: 2 }), `seed ${seed}`];
      const values = twoNodeControllers.map((controller) => signOf(model) * valueOf({ ...model, ...controller }));
      const best = Math.max(...values.filter((value) => !Number.isNaN(value)));
      const found = refusalOr(() => solve(model, { mostWork: 1e7 }));
      if (found instanceof InputError) {
        expect(found.diagnostics[0].code, label).toBe('block/needs-horizon');
        if (kind !== 'both') expect(Math.abs(best), label).toBe(Infinity);
        continue;
      }
      expect(signOf(model) * found.bestPossible, label).toBeGreaterThanOrEqual(best - 1e-12);
      expect(found.nominalValue, label).toBeCloseTo(plainValue(model, found.controller, valueOf), 7);
      expect(signOf(model) * (found.bestPossible - found.nominalValue), label).toBeGreaterThanOrEqual(-1e-12);
      solved++;
      if (signOf(model) * found.nominalValue >= best - 2e-3 * Math.abs(best) - 1e-9) matched++;
    }
    expect(solved).toBeGreaterThan(10);
    expect(matched / solved).toBeGreaterThan(0.93);
  });
});

function refusalOr(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

describe('Tiger', () => {
  it('gets the optimal five nodes, the same each time', () => {
    const found = solve(tiger());
    expect(found).toMatchObject({ status: 'converged', nodes: 5 });
    expect(found.nominalValue).toBeCloseTo(TIGER_OPTIMUM, 9);
    expect(found.bestPossible).toBeGreaterThan(TIGER_OPTIMUM);
    expect(found.bestPossible).toBeLessThan(1.001 * TIGER_OPTIMUM);
    expect(found.controller.nodes).toEqual(['a0_unsure', 'a0_after_o0', 'a0_after_o1', 'a2', 'a1']);
    expect(solve(tiger())).toEqual(found);
  });

  it('listens for ever with one node, and the bound is still on every policy', () => {
    const found = solve(tiger(), { nodes: 1 });
    expect(found).toMatchObject({ status: 'settled', nodes: 1 });
    expect(found.nominalValue).toBeCloseTo(-20, 9);
    expect(found.bestPossible).toBeGreaterThan(TIGER_OPTIMUM);
  });

  it('ends as soon as a target is reached or ruled out', () => {
    const [reached, ruledOut] = [0, 30].map((target) => {
      const shown = [];
      const found = solve(tiger(), { target, onProgress: (figures) => shown.push(figures) });
      // No round may begin once the figures decide the target.
      expect(shown.filter((each) => each.nominalValue >= target || each.bestPossible < target)).toEqual([]);
      return found;
    });
    expect(reached.nominalValue).toBeGreaterThanOrEqual(0);
    expect(ruledOut.bestPossible).toBeLessThan(30);
    for (const { bestPossible } of [reached, ruledOut]) expect(bestPossible).toBeGreaterThan(1.001 * TIGER_OPTIMUM);
  });

  it('gives its best controller so far when it is stopped, and nothing before it has one', () => {
    let rounds = 0;
    const found = solve(tiger(), { onProgress: () => rounds++ }, { ...UNATTENDED, isCancelled: () => rounds >= 3 });
    expect(found.status).toBe('stopped');
    expect(found.nominalValue).toBeCloseTo(plainValue(tiger(), found.controller), 9);
    expect(() => solve(tiger(), {}, { ...UNATTENDED, isCancelled: () => true })).toThrow(Cancelled);
  });

  it('counts only the first step under a discount of 0', () => {
    expect(solve(tiger({ discount: 0 }))).toMatchObject({ status: 'converged', nodes: 1, nominalValue: -1 });
  });
});

describe('runs without a horizon or a discount', () => {
  // The first action waits, and the second is a toss between the goal and a trap.
  // prettier-ignore
  const toss = (changes) => handCase({
    T: [[[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[0, 0.3, 0.7], [0, 1, 0], [0, 0, 1]]],
    Z: [[[1], [1], [1]], [[1], [1], [1]]],
    rewards: [[0, 0, 0], [0, 0, 0]],
    start: [1, 0, 0], action: [0], next: [[0]], discount: 1,
    ...changes,
  });

  it('do not let waiting hold the bound up', () => {
    const found = solve(toss({ reach: [0, 1, 0] }));
    expect(found).toMatchObject({ status: 'converged', nodes: 1, nominalValue: 0.3 });
    expect(found.bestPossible).toBeCloseTo(0.3, 6);
  });

  it('need no step where every run starts in the goal', () => {
    expect(solve(toss({ reach: [1, 0, 0] }))).toMatchObject({ status: 'converged', nominalValue: 1, bestPossible: 1 });
  });

  it('are refused where a controller gains for ever', () => {
    // prettier-ignore
    expect(() => solve(toss({ rewards: [[1, 0, 0], [0, 0, 0]] }))).toThrow(/can collect rewards for ever/);
  });

  it('have no bound where only someone who saw the state could gain for ever', () => {
    // The state is drawn anew at each step. A right guess pays 1, a wrong one costs 3, and the last action leaves.
    const [redraw, leave] = [
      [0.5, 0.5, 0],
      [0, 0, 1],
    ].map((row) => [row, row, row]);
    const model = handCase({
      ...toss(),
      T: [redraw, redraw, leave],
      Z: range(3).map(() => [[1], [1], [1]]),
      R: undefined,
      // prettier-ignore
      rewards: [[1, -3, 0], [-3, 1, 0], [2, 2, 0]],
      start: [0.5, 0.5, 0],
      terminal: [false, false, true],
    });
    expect(solve(model, BRIEFLY)).toMatchObject({ nominalValue: 2, bestPossible: Infinity });
  });
});
