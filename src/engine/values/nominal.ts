import type { WorkContext } from '../../model/limits.js';
import type { Problem } from '../../model/problem.js';
import { CERTAIN } from '../../model/uncertainty.js';
import { Budget } from '../budget.js';
import { buildProduct } from '../product/build.js';
import type { Product, Seed } from '../product/product.js';
import { createSolver } from './create-solver.js';
import type { Solver } from './solver.js';

/** Nodes whose values differ by less than this share are tied. */
const TIE = 1e-9;

type NominalProblem = Omit<Problem, 'uncertainty'>;

/** A controller evaluated under the nominal model. More is better, in a cost model too. */
export interface NominalValues {
  readonly product: Product;
  readonly solver: Solver;
  /** Without a horizon or a discount it may be infinite, or NaN where there is none or it cannot be found. */
  readonly value: number;
}

/** By default to the limit of floating point; else to an error of `accuracy`. */
export function evaluateNominal(
  problem: NominalProblem,
  context: WorkContext,
  seeds?: readonly Seed[],
  accuracy = 0,
): NominalValues {
  const product = buildProduct({ ...problem, uncertainty: CERTAIN }, context, seeds);
  const solver = createSolver(product, new Budget(context), false);
  const { value, isRough } = solver.solve(accuracy);
  return { product, solver, value: isRough ? NaN : value };
}

/** The value of starting in each of `nodes`, from the model's initial belief. */
export function startValues(problem: NominalProblem, nodes: readonly number[], context: WorkContext): number[] {
  const { columns, values: all } = problem.pomdp.initial;
  const [states, values] = [columns.filter((_, entry) => all[entry] > 0), all.filter((value) => value > 0)];
  const seeds = nodes.map((node) => ({ node, states }));
  const { product, solver } = evaluateNominal(problem, context, seeds);
  const valueAt = (pair: number): number => (solver.traps?.isLost(pair) ? -Infinity : solver.values[pair]);
  return product.seededPairs.map((pairs) =>
    pairs.reduce((sum, pair, entry) => (pair < 0 ? sum : sum + values[entry] * valueAt(pair)), 0),
  );
}

/** The nodes among `candidates` that share the best nominal value, in the order given. */
export function bestStarts(problem: NominalProblem, candidates: readonly number[], context: WorkContext): number[] {
  const values = startValues(problem, candidates, context);
  const best = values.reduce((a, b) => Math.max(a, b));
  return candidates.filter((_, index) => !(values[index] < best - TIE * Math.abs(best)));
}

/** For each node of an infinite-horizon solution: its visits, and its value averaged over them. */
export function nodeValues({ product, solver }: NominalValues, nodes: number): { visits: number; value: number }[] {
  const visits = solver.visits(1e-9);
  const totals = Array.from({ length: nodes }, () => ({ visits: 0, value: 0 }));
  for (let pair = 0; pair < product.pairCount; pair++) {
    totals[product.nodeOf[pair]].visits += visits[pair];
    totals[product.nodeOf[pair]].value += visits[pair] * solver.values[pair];
  }
  return totals.map((total) => ({ visits: total.visits, value: total.value / total.visits }));
}
