import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { OpenFile } from '../../../src/analysis/files/open-file.js';
import { knownControllers } from '../../../src/analysis/study/known-controllers.js';
import { ModelStudy } from '../../../src/analysis/study/model-study.js';
import { select } from '../../../src/analysis/study/select.js';
import { BeliefMdp } from '../../../src/engine/beliefs/belief-mdp.js';
import { Belief } from '../../../src/engine/beliefs/belief.js';
import { Dynamics } from '../../../src/engine/beliefs/dynamics.js';
import { Budget } from '../../../src/engine/budget.js';
import { adopt } from '../../../src/engine/solving/plans/controllers.js';
import { PlanGraph } from '../../../src/engine/solving/plans/graph.js';
import { occupancyOf } from '../../../src/engine/solving/plans/occupancy.js';
import { solveModel } from '../../../src/engine/solving/solve.js';
import { UNATTENDED } from '../../unattended.js';
import { randomCase, toProblem } from '../support/cases.js';
import { range, signOf, sum, valueUnder } from '../support/dense.js';

const fixture = (name) => readFileSync(`test/fixtures/solving/${name}.leeway`, 'utf8');

async function studyOf(text, overrides = {}) {
  const file = resolve('unsaved.leeway');
  const request = { file, unsaved: { [file]: text }, overrides };
  const opened = await OpenFile.open(request, {});
  opened.requireSound();
  return new ModelStudy(opened, request, select(opened.program, request, 'model'));
}

async function solve(text, options = {}, overrides = {}) {
  return solveModel((await studyOf(text, overrides)).setting(), { timeout: 10, ...options }, UNATTENDED);
}

/** Each cell needs its own key. Nothing tells the cells apart, and only the last one pays. */
const lock = (lines) => `pomdp Lock {
  discount 0.99
  var x: 0..150
  actions key[3]
  observations moved, stuck
  var has_moved: bool
  initial (x = 0, has_moved = false)
  terminal when x == 150
  def fits = mod(mod(x * x * x * 31 + x * 7, 1009), 3)
  transition key[i] when fits == i -> { (x' = x + 1, has_moved' = true): 0.8, (has_moved' = false): rest }
  transition any -> (x' = 0, has_moved' = false)
  observe any when has_moved -> moved
  observe any -> stuck
  ${lines}
}`;

describe('a first controller', () => {
  it.each([undefined, 4])('obeys the last observation, with a cap of %s', async (nodes) => {
    const found = await solve(fixture('signs'), { nodes, mostWork: 3e7 });
    // Only the first step can go wrong, and the commonest sign is in 216 of the 800 cells.
    expect(found.nominalValue).toBeCloseTo(-10 * (1 - 216 / 800), 9);
    expect(found.nodes).toBe(4);
  });

  it('follows the fully observed policy to a distant reward', async () => {
    const found = await solve(lock('reward key[i] when x == 149 and fits == i: 1'), { mostWork: 1e8 });
    const [cell, lastCell] = [(0.8 * 0.99) / (1 - 0.2 * 0.99), 1 / (1 - 0.2 * 0.99)];
    expect(found.nominalValue).toBeCloseTo(cell ** 149 * lastCell, 9);
  });

  it('and to a distant goal', async () => {
    const found = await solve(lock(''), { mostWork: 1e8 }, { reach: 'x == 150' });
    expect(found.nominalValue).toBeCloseTo(1, 9);
  });
});

describe("the file's controllers", () => {
  const known = async (text) => knownControllers(await studyOf(text), Infinity).controllers;

  it('are never undercut, however short the search or wide the gap', async () => {
    const options = { known: await known(fixture('reserve')) };
    for (const more of [{ mostWork: 1e5 }, { gap: 0.5 }, { nodes: 13, gap: 0.5 }]) {
      const found = await solve(fixture('reserve'), { ...options, ...more });
      expect(found.nominalValue).toBeGreaterThan(1405.287);
      expect(found.matchedBy).toBe('Rule');
    }
  });

  it('do not break a cap on nodes', async () => {
    const found = await solve(fixture('reserve'), { known: await known(fixture('reserve')), nodes: 3, gap: 0.001 });
    expect(found).toMatchObject({ matchedBy: undefined, overCap: { nodes: 13 } });
    expect(found.nodes).toBeLessThanOrEqual(3);
  });
});

describe('the right plan', () => {
  it('manages the reserve for 10 years and surveys it for 2, as published', async () => {
    const { actions, next, start } = (await solve(fixture('reserve'))).controller;
    const whileUnseen = [];
    for (let node = start; whileUnseen.length < 14; node = next[2 * node + 1]) whileUnseen.push(actions[node]);
    expect(whileUnseen).toEqual([...Array(10).fill(0), 1, 1, 2, 2]);
  });

  it('gives way to a smaller one if a gap is asked for', async () => {
    expect((await solve(fixture('reserve'), { gap: 0.001 })).nodes).toBeLessThan(13);
  });

  /** The valve's least risk, by backward induction over the lead of hisses. Weights are of a fine and a leaking valve. */
  function leastRisk(rare) {
    const risk = (fine, leaking, looks) => {
      const now = Math.min(leaking, fine * 3 * rare);
      const look = ((fine + leaking) * rare) / 10;
      if (looks === 0 || look >= now) return now;
      const after = [0.9, 0.1].map((p) => risk(fine * p, leaking * (1 - p), looks - 1));
      return Math.min(now, look + (1 - rare / 10) * sum(after));
    };
    return risk(1 - 10 * rare, 10 * rare, 18);
  }

  it.each([
    [1e-5, { avoid: 'burst' }],
    [1e-5, { reach: 'done', avoid: 'burst' }],
    [1e-8, { avoid: 'burst' }],
    [1e-8, { reach: 'done', avoid: 'burst' }],
  ])('comes within the gap of the least risk, with rare = %d and %o', async (rare, goal) => {
    const found = await solve(
      fixture('safety-gap'),
      { gap: 0.001, timeout: 1 },
      { ...goal, constants: { rare: String(rare) } },
    );
    expect((1 - found.nominalValue) / leastRisk(rare)).toBeCloseTo(1, 2);
  });
});

describe('the kernels', () => {
  it('give the same values and visits where many edges lead to the same node', () => {
    for (const seed of range(10)) {
      const model = randomCase(seed, { observations: 12, nodes: 3, horizon: Infinity, discount: 0.9 });
      const { pomdp, controller } = toProblem(model);
      const graph = new PlanGraph(new BeliefMdp(new Dynamics(pomdp, new Budget(UNATTENDED)), Infinity, 0.9));
      if (graph.mdp.dynamics.stateCount === 0) continue;
      graph.starts.push(...adopt(graph, controller));
      graph.evaluate(graph.starts);
      const value = signOf(model) * valueUnder(model, model.Z);
      const earned = [...occupancyOf(graph)].map(([{ action }, visits]) => graph.mdp.dynamics.reward(visits, action));
      expect(graph.value, `seed ${seed}`).toBeCloseTo(value, 6);
      expect(sum(earned), `seed ${seed}`).toBeCloseTo(value, 1);
    }
  });

  it("follow Bayes' rule from a belief of few states among many", () => {
    const model = randomCase(3, { states: 60, observations: 3 });
    model.T = model.T.map(() =>
      range(60).map((s) => range(60).map((t) => (t === (s + 1) % 60 || t === (s + 31) % 60 ? 0.5 : 0))),
    );
    model.terminal = model.terminal.map(() => false);
    const dynamics = new Dynamics(toProblem(model).pomdp, new Budget(UNATTENDED));
    for (const state of range(60)) {
      dynamics.predict(Belief.of([state], 1), 0);
      for (let outcome = 0; outcome < dynamics.firstOutcome[1]; outcome++) {
        const found = Array(60).fill(0);
        dynamics.arrive(outcome, new Belief(60)).forEach((after, weight) => (found[after] = weight));
        const expected = range(60).map((t) => model.T[0][state][t] * model.Z[0][t][dynamics.observationOf[outcome]]);
        expect(found).toEqual(expected);
      }
    }
  });
});

it('repeats the best action, and not the first, where the search has no time to start', async () => {
  const model = `pomdp Hurried {
    discount 0.5 states here actions bad, best, good observations none initial here
    transition any -> stay observe any -> none
    reward bad: -1 reward best: 3 reward good: 2
  }`;
  expect(await solve(model, { seconds: 0 })).toMatchObject({
    status: 'timeout',
    nodes: 1,
    nominalValue: expect.closeTo(3 / (1 - 0.5), 9),
    bestPossible: expect.toSatisfy((bound) => bound > 1e300),
  });
});
