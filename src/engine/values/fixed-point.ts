import type { Budget } from '../budget.js';
import { BlockMatrix } from './block-matrix.js';
import type { Block } from './components.js';
import { LARGEST_DENSE_BLOCK, solveDense } from './dense.js';
import type { Equations } from './equations.js';
import { Krylov } from './krylov.js';

/** Corrections without a new best residual after which each is solved in full; at twice as many we give up. */
const PATIENCE = 25;
/** Takes one backed-up value at a time. */
const LATEST = new Float64Array(1);

/**
 * Solves equations block by block. An acyclic block takes one pass. A cyclic one takes Newton steps, which for the
 * robust backup is policy iteration on nature's choice.
 */
export class FixedPoint {
  private readonly residual: Float64Array;
  private readonly matrices = new Map<Block, BlockMatrix>();
  private readonly vertices = new Map<Block, Int32Array>();
  private krylov?: Krylov;
  private largestValue = 0;

  /**
   * A residual under `roundingUnit` times the values around it is noise. Relaxation converges where the quick solver is
   * `lost`, but without a discount it may take for ever.
   */
  constructor(
    private readonly equations: Equations,
    private readonly roundingUnit: number,
    private readonly budget: Budget,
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
        this.budget.spend(3 * (block.to - block.from));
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
      const isWasted = !this.equations.isLinear && stale < PATIENCE;
      const tolerance = Math.max(wanted / 2, norm * (isWasted ? 1e-3 : 1e-10));
      this.equations.beforeCorrection?.(block, values, residual);
      if (!this.correct(block, values, tolerance)) return norm;
      for (let at = block.from; at < block.to; at++) values[order[at]] += residual[at - block.from];
    }
  }

  /** Fills `residual` with F(values) − values, and returns its largest magnitude. */
  private measure(block: Block, values: Float64Array): number {
    const { equations, residual } = this;
    const { order, position } = equations.schedule;
    const { from, to } = block;
    const isLarge = to - from > LARGEST_DENSE_BLOCK;
    const vertices = isLarge ? this.verticesOf(block) : order;
    let norm = 0;
    let largestValue = 0;
    for (let index = isLarge ? 0 : from, end = index + to - from; index < end; index++) {
      const vertex = vertices[index];
      equations.backUp(vertex, values, LATEST, 0);
      const change = LATEST[0] - values[vertex];
      residual[position[vertex] - from] = change;
      largestValue = Math.max(largestValue, Math.abs(LATEST[0]));
      norm = Math.max(norm, Math.abs(change));
    }
    this.largestValue = largestValue;
    this.budget.spend(5 * (to - from));
    return norm;
  }

  /** In ascending order, as they lie in memory. In a large block, the order of solving would miss the cache at each one. */
  private verticesOf(block: Block): Int32Array {
    const vertices = this.vertices.get(block) ?? this.equations.schedule.order.slice(block.from, block.to).sort();
    this.vertices.set(block, vertices);
    return vertices;
  }

  /** Replaces `residual` by the change of values that would remove it. */
  private correct(block: Block, values: Float64Array, tolerance: number): boolean {
    const { equations, residual } = this;
    const size = block.to - block.from;
    if (size <= LARGEST_DENSE_BLOCK) {
      solveDense(equations, block, residual);
      this.budget.spend(size * size);
      return true;
    }
    const matrix = this.matrices.get(block) ?? new BlockMatrix(equations, block, this.verticesOf(block));
    this.matrices.set(block, matrix);
    matrix.refill();
    this.krylov ??= new Krylov(residual.length, this.budget);
    if (this.krylov.solve(matrix, residual, tolerance)) return true;
    if (this.lost === 'give up') return false;
    this.measure(block, values);
    this.krylov.relax(matrix, residual, tolerance);
    return true;
  }
}
