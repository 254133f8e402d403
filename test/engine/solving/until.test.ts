import { expect, test } from 'vitest';
import { solveModel } from '../../../src/engine/solving/solve.js';
import { attempt, InputError } from '../../../src/model/diagnostic.js';
import { UNATTENDED } from '../../unattended.js';
import { toProblem } from '../support/cases.js';
import { range, signOf } from '../support/dense.js';
import { openValue, randomOpenCase } from '../support/open-ended.js';

const ROUNDS = Number(process.env.LEEWAY_ROUNDS ?? 1);

/** More is better. */
const worthOf = (model) => signOf(model) * openValue(model, (n, t) => model.Z[model.action[n]][t]);

/** The best of all controllers of two nodes, on two actions and two observations. */
function bestOfTwoNodes(model) {
  const bits = (number) => range(6).map((place) => (number >> place) & 1);
  const controllers = range(64)
    .map(bits)
    .map((all) => ({ action: all.slice(0, 2), next: [all.slice(2, 4), all.slice(4)] }));
  return Math.max(...controllers.map((controller) => worthOf({ ...model, ...controller })));
}

/** The plain implementation starts in node 0. */
function asDense({ actions, next, start }) {
  const swapped = (node) => (node === start ? 0 : node === 0 ? start : node);
  const nodes = range(actions.length).map(swapped);
  return {
    action: nodes.map((node) => actions[node]),
    next: nodes.map((node) => [0, 1].map((observation) => swapped(next[2 * node + observation]))),
  };
}

test.each([
  ['free steps and costs', (reward, { cost }) => (cost ? 1 : -1) * Math.abs(reward)],
  ['rewards of both signs', (reward) => reward],
])('Solve arrives for sure, and no small controller beats it or its bound, with %s', (_, changed) => {
  const seen = { solved: 0, converged: 0, refused: 0 };
  for (const seed of range(60 * ROUNDS)) {
    const drawn = randomOpenCase(seed, 'until', { observations: 2 });
    const paid = (rewards) => (Array.isArray(rewards) ? rewards.map(paid) : changed(rewards, drawn) + 0);
    const model = { ...drawn, R: paid(drawn.R) };
    const [best, label] = [bestOfTwoNodes(model), `seed ${seed}`];
    const solution = attempt(() => solveModel(toProblem(model), { mostWork: 4e6 }, UNATTENDED));
    if (solution instanceof InputError) {
      expect([solution.diagnostics[0].code, best], label).toEqual(['robustness/never-arrives', -Infinity]);
      seen.refused++;
      continue;
    }
    const [value, bound] = [solution.nominalValue, solution.bestPossible].map((figure) => signOf(model) * figure);
    expect(worthOf({ ...model, ...asDense(solution.controller) }) / (value || 1), label).toBeCloseTo(value ? 1 : 0, 6);
    expect(bound, label).toBeGreaterThanOrEqual(Math.max(best, value) - 1e-9);
    // Without a bound, a run may gain for as long as it likes before it arrives, and no controller is best.
    if (bound < Infinity) expect(value, label).toBeGreaterThan(best - 2e-3 * Math.abs(best) - 1e-6);
    seen.solved++;
    if (solution.status === 'converged') seen.converged++;
  }
  expect(Math.min(seen.solved, seen.refused, 2 * seen.converged)).toBeGreaterThan(10);
});
