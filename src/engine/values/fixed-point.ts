import type { Clock } from '../clock.js';
import { BlockMatrix } from './block-matrix.js';
import type { Block } from './components.js';
import { LARGEST_DENSE_BLOCK, solveDense } from './dense.js';
import type { Equations } from './equations.js';
import { Krylov } from './krylov.js';

/** Corrections without a new best residual after which each is solved in full; at twice as many we give up. */
const PATIENCE = 25;

/**
 * Solves equations block by block. An acyclic block takes one pass. A cyclic one takes Newton steps, which for the
 * robust backup is policy iteration on nature's choice.
 */
export class FixedPoint {
  private readonly residual: Float64Array;
  private readonly matrices = new Map<Block, BlockMatrix>();
  private krylov?: Krylov;
  private largestValue = 0;

  /**
   * A residual under `roundingUnit` times the values around it is noise. Relaxation converges where the quick solver is
   * `lost`, but without a discount it may take for ever.
   */
  constructor(
    private readonly equations: Equations,
    private readonly roundingUnit: number,
    private readonly clock: Clock,
    private readonly lost: 'relax' | 'give up' = 'relax',
  ) {
    const sizes = equations.schedule.blocks.map(({ from, to, cyclic }) => (cyclic ? to - from : 0));
    this.residual = new Float64Array(sizes.reduce((a, b) => Math.max(a, b), 0));
  }

  /** Improves `values` until no residual exceeds `target`, or rounding prevails. Returns the largest residual left. */
  solve(values: Float64Array, target: number): number {
    const { equations } = this;
    const { order, blocks } = equations.schedule;
    let largest = 0;
    for (const block of blocks) {
      if (block.cyclic) {
        largest = Math.max(largest, this.solveCycle(block, values, target));
      } else {
        for (let at = block.from; at < block.to; at++) equations.backUp(order[at], values, values, order[at]);
        this.clock.spend(3 * (block.to - block.from));
      }
    }
    return largest;
  }

  /** Returns the largest residual left. */
  solveCycle(block: Block, values: Float64Array, target: number): number {
    const { order } = this.equations.schedule;
    const { residual } = this;
    for (let stale = 0, best = Infinity; ; stale++) {
      const norm = this.measure(block, values);
      const wanted = Math.max(target, this.roundingUnit * this.largestValue);
      if (norm < best) [best, stale] = [norm, 0];
      if (norm <= wanted || !Number.isFinite(norm) || stale === 2 * PATIENCE) return norm;
      // While nature may still change its mind, an exact correction would be wasted.
      const tolerance = Math.max(wanted / 2, norm * (stale < PATIENCE ? 1e-3 : 1e-10));
      this.equations.beforeCorrection?.(block, values, residual);
      if (!this.correct(block, values, tolerance)) return norm;
      for (let at = block.from; at < block.to; at++) values[order[at]] += residual[at - block.from];
    }
  }

  /** Fills `residual` with F(values) − values, and returns its largest magnitude. */
  private measure({ from, to }: Block, values: Float64Array): number {
    const { equations, residual } = this;
    const { order } = equations.schedule;
    let [norm, largestValue] = [0, 0];
    for (let row = 0; row < to - from; row++) {
      const vertex = order[from + row];
      equations.backUp(vertex, values, residual, row);
      largestValue = Math.max(largestValue, Math.abs(residual[row]));
      residual[row] -= values[vertex];
      norm = Math.max(norm, Math.abs(residual[row]));
    }
    this.largestValue = largestValue;
    this.clock.spend(5 * (to - from));
    return norm;
  }

  /** Replaces `residual` by the change of values that would remove it. */
  private correct(block: Block, values: Float64Array, tolerance: number): boolean {
    const { equations, residual } = this;
    const size = block.to - block.from;
    if (size <= LARGEST_DENSE_BLOCK) {
      solveDense(equations, block, residual);
      this.clock.spend(size * size);
      return true;
    }
    const matrix = this.matrices.get(block) ?? new BlockMatrix(equations, block);
    this.matrices.set(block, matrix);
    matrix.refill(equations);
    this.krylov ??= new Krylov(residual.length, this.clock);
    if (this.krylov.solve(matrix, residual, tolerance)) return true;
    if (this.lost === 'give up') return false;
    this.measure(block, values);
    this.krylov.relax(matrix, residual, tolerance);
    return true;
  }
}
