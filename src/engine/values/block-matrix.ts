import { Growable } from '../../model/sparse.js';
import type { Block } from './components.js';
import type { Equations } from './equations.js';

/** The part of a block's matrix on one side of the diagonal. */
class Triangle {
  readonly offsets: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  private readonly edges: Int32Array;

  constructor({ graph, schedule }: Equations, { from, to }: Block, side: 'lower' | 'upper') {
    const edges = new Growable(Int32Array);
    this.offsets = new Int32Array(to - from + 1);
    for (let row = from; row < to; row++) {
      const vertex = schedule.order[row];
      for (let edge = graph.offsets[vertex]; edge < graph.offsets[vertex + 1]; edge++) {
        const column = schedule.position[graph.targets[edge]];
        if (side === 'upper' ? column > row : column < row && column >= from) edges.push(edge);
      }
      this.offsets[row - from + 1] = edges.length;
    }
    this.edges = edges.finish();
    this.columns = this.edges.map((edge) => schedule.position[graph.targets[edge]] - from);
    this.values = new Float64Array(edges.length);
  }

  refill({ graph, weights, discount, firstDiscounted }: Equations): void {
    const { edges, values } = this;
    const firstDiscountedEdge = graph.offsets[firstDiscounted];
    for (let entry = 0; entry < edges.length; entry++) {
      const edge = edges[entry];
      values[entry] = edge < firstDiscountedEdge ? weights[edge] : discount * weights[edge];
    }
  }
}

/** A large block's matrix I − L − U, preconditioned on both sides by Gauss-Seidel sweeps. */
export class BlockMatrix {
  readonly size: number;
  /** The work of one product. */
  readonly cost: number;
  private readonly lower: Triangle;
  private readonly upper: Triangle;

  constructor(equations: Equations, block: Block) {
    this.size = block.to - block.from;
    this.lower = new Triangle(equations, block, 'lower');
    this.upper = new Triangle(equations, block, 'upper');
    this.cost = this.lower.values.length + this.upper.values.length + this.size;
  }

  refill(equations: Equations): void {
    this.lower.refill(equations);
    this.upper.refill(equations);
  }

  /** `into` = (I − L)⁻¹ `vector`. The two may be the same. */
  sweepForward(vector: Float64Array, into: Float64Array): void {
    const { offsets, columns, values } = this.lower;
    for (let row = 0, entry = 0; row < this.size; row++) {
      let sum = vector[row];
      for (const end = offsets[row + 1]; entry < end; entry++) sum += values[entry] * into[columns[entry]];
      into[row] = sum;
    }
  }

  /** `into` = (I − U)⁻¹ `vector`. The two may be the same. */
  sweepBackward(vector: Float64Array, into: Float64Array): void {
    const { offsets, columns, values } = this.upper;
    for (let row = this.size - 1, entry = values.length - 1; row >= 0; row--) {
      let sum = vector[row];
      for (const first = offsets[row]; entry >= first; entry--) sum += values[entry] * into[columns[entry]];
      into[row] = sum;
    }
  }

  /** `into` = (I − L)⁻¹ (I − L − U) (I − U)⁻¹ `vector`, for the price of one plain product (Eisenstat's trick). */
  multiply(vector: Float64Array, into: Float64Array, scratch: Float64Array): void {
    const { offsets, columns, values } = this.lower;
    this.sweepBackward(vector, into);
    for (let row = 0, entry = 0; row < this.size; row++) {
      let sum = vector[row] - into[row];
      for (const end = offsets[row + 1]; entry < end; entry++) sum += values[entry] * scratch[columns[entry]];
      scratch[row] = sum;
      into[row] += sum;
    }
  }
}
