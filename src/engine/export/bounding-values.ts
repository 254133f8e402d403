import { driftOf } from '../../model/uncertainty.js';
import type { Engine } from '../engine.js';
import { isOpenEnded } from '../product/product.js';
import { ball, pointBox, type Box } from '../values/box.js';
import type { Solver } from '../values/solver.js';
import { UndiscountedSolver } from '../values/undiscounted-solver.js';

/** Bounds lie this many times their own error from the values, which leaves room for reading the model as decimals. */
const MARGIN = 3;

/** Bounds on the non-sticky worst values, each of which lies on its side of its own backup by more than rounding. */
export interface BoundingValues {
  readonly start: number;
  /** By pair, but absent under a horizon. An endless value is infinite, or NaN where there is none. */
  readonly pairs?: Float64Array;
  /** Only without a horizon or a discount: for each pair, what must be added to its bound, beyond the digits of a double. */
  readonly remainders?: Float64Array;
}

/**
 * `side` is -1 for lower bounds. Without `delta` the model is the nominal one. `room` says how far from the start's value
 * its bound may lie. That is met where floating point allows.
 */
export function boundingValues(
  { problem, product, nominal, budget }: Engine,
  delta: number | undefined,
  side: 1 | -1,
  room: (value: number) => number,
): BoundingValues {
  const { rows, pairCount, start } = product;
  const box = delta === undefined ? pointBox(rows.nominal) : ball(rows, driftOf(problem.uncertainty).floor, delta);
  const { solver } = nominal.evaluator;
  if (isOpenEnded(product)) {
    const careful = new UndiscountedSolver(product, budget, MARGIN);
    careful.values.set(solver.values);
    careful.nature.bounds.confine(box);
    const { bounds, remainders } = careful.solveForBounds(side);
    return { start: bounds[start], pairs: bounds.subarray(0, pairCount), remainders };
  }
  const { value, error } = nominal.evaluator.enclose(box, Infinity, (found) => room(found) / (2 * MARGIN));
  if (Number.isFinite(product.horizon)) return { start: value + side * MARGIN * error };

  const uniform = solver.solve(Infinity).error;
  const errors = MARGIN * uniform > room(value) ? errorsByVertex(solver, box) : undefined;
  const bounds = solver.values.map((own, vertex) => own + side * MARGIN * (errors?.[vertex] ?? uniform));
  return { start: bounds[start], pairs: bounds.subarray(0, pairCount) };
}

/** The most that the errors can add up to from each vertex on. So one rare, huge penalty does not blur all values. */
function errorsByVertex(solver: Solver, box: Box): Float64Array {
  const sums = solver.fork();
  sums.nature.payoff = solver.errorSources();
  sums.nature.bounds.confine(box);
  const { error } = sums.solve(0);
  return sums.values.map((negated) => error - negated);
}
