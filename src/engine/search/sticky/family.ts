import type { Payoff } from '../../product/product.js';
import type { Box } from '../../values/box.js';
import type { ModelBox } from '../../values/evaluator.js';
import type { Solver } from '../../values/solver.js';
import type { Witness } from '../brackets.js';
import type { Space } from './space.js';

/** Moving one coordinate in one direction, at the expense of the `pivot` of its row. */
export interface Move {
  readonly row: number;
  readonly entry: number;
  readonly pivot: number;
  readonly direction: 1 | -1;
}

/**
 * The fixed models among which nature picks one, as the points of a space. Branch and bound works on that space, and the
 * solvers on the entries of the product's rows.
 */
export interface Family {
  readonly space: Space;
  /** Nothing for a point that stands for no model. */
  modelAt(point: Float64Array): Float64Array | undefined;
  /** Bounds on all the models of a box; nothing if it has none. */
  modelsIn(box: Box): ModelBox | undefined;
  /** Nothing unless rewards vary too. */
  payoffAt?(point: Float64Array): Payoff | undefined;
  /** Turns a derivative by the entries into one by the coordinates. With a solver's `visits`, rewards that vary count too. */
  pullBack(point: Float64Array, gradient: Float64Array, visits?: Float64Array): Float64Array;
  /** The model at a point of the ball of `delta`, in full. */
  describe(point: Float64Array, delta: number): Pick<Witness, 'point' | 'constants'>;
  /** The point of a model that is given in full. */
  locate(model: Pick<Witness, 'point' | 'constants'>): Float64Array;
  /** Where to split a box that `lifted` has just solved. */
  entryToSplit(box: Box, lifted: Solver): number;
  /** False only if no occurrence can gain from any of these moves, by the values that `centred` holds. */
  isContested(row: number, moves: readonly Pick<Move, 'entry' | 'direction'>[], centred: Solver): boolean;
  /** Writes to `rewards`, for each slot, at most what a unit of the move adds there, anywhere in the box. */
  priceMove(move: Move, box: Box, centred: Solver, rewards: Float64Array): void;
}
