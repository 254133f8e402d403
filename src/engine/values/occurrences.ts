import { bonusOf, discountAt, type Product } from '../product/product.js';
import type { Solver } from './solver.js';
import { spansOf, type Stages } from './stages.js';

/**
 * For each movable row, every vertex and stage at which it is read. Non-sticky nature chooses at each occurrence;
 * sticky nature chooses once for them all.
 */
export class Occurrences {
  /** Row `r` has the occurrences `offsets[r]` up to `offsets[r + 1]`, ascending in stage. */
  readonly offsets: Int32Array;
  readonly choice: Int32Array;
  readonly stage: Int32Array;

  constructor(
    private readonly product: Product,
    readonly stages: Stages,
  ) {
    const { rows, choices } = product;
    const offsets = (this.offsets = new Int32Array(rows.count + 1));
    this.forEachLiveChoice((choice) => offsets[choices.row[choice] + 1]++);
    for (let row = 0; row < rows.count; row++) offsets[row + 1] += offsets[row];
    this.choice = new Int32Array(offsets[rows.count]);
    this.stage = new Int32Array(offsets[rows.count]);
    const next = offsets.slice();
    this.forEachLiveChoice((choice, stage) => {
      const occurrence = next[choices.row[choice]]++;
      this.choice[occurrence] = choice;
      this.stage[occurrence] = stage;
    });
  }

  /** Where a solver keeps the occurrence's value and visits. */
  slot(occurrence: number): number {
    const vertex = this.vertex(occurrence);
    return vertex + spansOf(this.product, this.stages, vertex).shift[this.stage[occurrence]];
  }

  vertex(occurrence: number): number {
    return this.product.choices.vertex[this.choice[occurrence]];
  }

  /** Writes to `into`, at each entry of the occurrence's row, the value of drawing that outcome. */
  outcomes(occurrence: number, solver: Solver, into: Float64Array): void {
    const { product } = this;
    const { choices, rows, offsets, targets, payoff } = product;
    const choice = this.choice[occurrence];
    const vertex = choices.vertex[choice];
    const shift = spansOf(product, this.stages, vertex).nextShift[this.stage[occurrence]];
    const discount = discountAt(product, vertex);
    let entry = rows.offsets[choices.row[choice]];
    for (let index = choices.offsets[choice]; index < choices.offsets[choice + 1]; index++) {
      const edge = offsets[vertex] + choices.branchOfEntry[index];
      into[entry++] = discount * solver.values[targets[edge] + shift] + bonusOf(payoff, edge);
    }
  }

  /** For each entry, the derivative of the solver's value by that entry's probability. */
  gradient(solver: Solver, visits: Float64Array): Float64Array {
    const { rows } = this.product;
    const gradient = new Float64Array(rows.nominal.length);
    const outcomes = new Float64Array(rows.nominal.length);
    for (let row = 0; row < rows.count; row++) {
      const [first, end] = [rows.offsets[row], rows.offsets[row + 1]];
      for (let occurrence = this.offsets[row]; occurrence < this.offsets[row + 1]; occurrence++) {
        const weight = visits[this.slot(occurrence)];
        this.outcomes(occurrence, solver, outcomes);
        // Only differences within a row count, and a large common part would drown them.
        for (let entry = first; entry < end; entry++) gradient[entry] += weight * (outcomes[entry] - outcomes[first]);
      }
    }
    return gradient;
  }

  private forEachLiveChoice(visit: (choice: number, stage: number) => void): void {
    const { choices, vertexCount } = this.product;
    const choiceOf = new Int32Array(vertexCount).fill(-1);
    choices.vertex.forEach((vertex, choice) => (choiceOf[vertex] = choice));
    const { count, start, pairs, junctions } = this.stages;
    for (let stage = 0; stage < count; stage++) {
      for (const { from, to } of [start, pairs, junctions]) {
        for (let vertex = from[stage]; vertex < to[stage]; vertex++) {
          if (choiceOf[vertex] >= 0) visit(choiceOf[vertex], stage);
        }
      }
    }
  }
}
