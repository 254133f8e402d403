import type { Graph } from '../product/product.js';
import type { Block, Schedule } from './components.js';

/**
 * A fixed-point system x = F(x) on a graph. Near the latest backup, F is linear: an edge's coefficient is its weight
 * times its vertex's factor.
 */
export interface Equations {
  readonly graph: Graph;
  readonly schedule: Schedule;
  readonly weights: Float64Array;
  /** The factor of the vertices from `firstDiscounted` on. The others have 1. */
  readonly discount: number;
  readonly firstDiscounted: number;
  /** F is linear everywhere, as nature has no choice left. */
  readonly isLinear: boolean;
  /** Writes F(values) at `vertex` to `into[slot]`. */
  backUp(vertex: number, values: Float64Array, into: Float64Array, slot: number): void;
  /** Brings `weights` up to date. It may put another choice in place of the last backup's, with its `residual`. */
  beforeCorrection?(block: Block, values: Float64Array, residual: Float64Array): void;
}
