import type { Block } from './components.js';
import type { Equations } from './equations.js';

/**
 * The part of a block's matrix on one side of the diagonal, row by row. Each entry names its row, as one flat loop is twice
 * as fast as a loop for each row, whose end the processor cannot predict.
 */
interface Triangle {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** A large block's matrix I − L − U, preconditioned on both sides by Gauss-Seidel sweeps. */
export class BlockMatrix {
  readonly size: number;
  /** The work of one product. */
  readonly cost: number;
  private readonly lower: Triangle;
  private readonly upper: Triangle;
  /** Those of both triangles, and last a spare one for the edges that leave the block. */
  private readonly values: Float64Array;
  /** For each edge of `vertices`, its place in `values`. */
  private readonly places: Int32Array;

  /** `vertices` are the block's, in ascending order. */
  constructor(
    private readonly equations: Equations,
    { from, to }: Block,
    private readonly vertices: Int32Array,
  ) {
    const { offsets, targets } = equations.graph;
    const { position } = equations.schedule;
    const size = (this.size = to - from);
    // First the entries of each row of each triangle are counted, and then each row gets its place.
    const next = new Int32Array(2 * size + 1);
    const lineOf = (row: number, column: number): number => (column < row ? row : size + row);
    let edges = 0;
    for (const vertex of vertices) {
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++, edges++) {
        const column = position[targets[edge]] - from;
        if (column >= 0) next[lineOf(position[vertex] - from, column) + 1]++;
      }
    }
    for (let line = 0; line < 2 * size; line++) next[line + 1] += next[line];
    const [below, count] = [next[size], next[2 * size]];
    const [rows, columns] = [new Int32Array(count), new Int32Array(count)];
    const places = (this.places = new Int32Array(edges));
    let index = 0;
    for (const vertex of vertices) {
      const row = position[vertex] - from;
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        const column = position[targets[edge]] - from;
        const place = (places[index++] = column < 0 ? count : next[lineOf(row, column)]++);
        if (column < 0) continue;
        rows[place] = row;
        columns[place] = column;
      }
    }
    const values = (this.values = new Float64Array(count + 1));
    const part = (first: number, end: number): Triangle => ({
      rows: rows.subarray(first, end),
      columns: columns.subarray(first, end),
      values: values.subarray(first, end),
    });
    [this.lower, this.upper] = [part(0, below), part(below, count)];
    this.cost = count + size;
  }

  /** Takes the equations' present weights. */
  refill(): void {
    const { graph, weights, discount, firstDiscounted } = this.equations;
    const { offsets } = graph;
    const { vertices, places, values } = this;
    for (let at = 0, index = 0; at < vertices.length; at++) {
      const vertex = vertices[at];
      const factor = vertex < firstDiscounted ? 1 : discount;
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++)
        values[places[index++]] = factor * weights[edge];
    }
  }

  /** Replaces `vector` by (I − L)⁻¹ `vector`. */
  sweepForward(vector: Float64Array): void {
    const { rows, columns, values } = this.lower;
    for (let entry = 0; entry < values.length; entry++) vector[rows[entry]] += values[entry] * vector[columns[entry]];
  }

  /** `into` = (I − U)⁻¹ `vector`. */
  sweepBackward(vector: Float64Array, into: Float64Array): void {
    const { rows, columns, values } = this.upper;
    into.set(vector.subarray(0, this.size));
    for (let entry = values.length - 1; entry >= 0; entry--) into[rows[entry]] += values[entry] * into[columns[entry]];
  }

  /** `into` = (I − L)⁻¹ (I − L − U) (I − U)⁻¹ `vector`, for the price of one plain product (Eisenstat's trick). */
  multiply(vector: Float64Array, into: Float64Array, scratch: Float64Array): void {
    const { size } = this;
    this.sweepBackward(vector, into);
    for (let row = 0; row < size; row++) scratch[row] = vector[row] - into[row];
    this.sweepForward(scratch);
    for (let row = 0; row < size; row++) into[row] += scratch[row];
  }
}
