import type { Product } from '../product/product.js';
import type { Solver } from './solver.js';
import type { Stages } from './stages.js';

/**
 * For each movable row, every junction and stage at which it is read. Non-sticky nature chooses at each occurrence;
 * sticky nature chooses once for them all.
 */
export class Occurrences {
  /** Row `r` has the occurrences `offsets[r]` up to `offsets[r + 1]`, ascending in stage. */
  readonly offsets: Int32Array;
  readonly choice: Int32Array;
  readonly stage: Int32Array;

  constructor(
    private readonly product: Product,
    private readonly stages: Stages,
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
    return this.product.choices.junction[this.choice[occurrence]] + this.stages.junctions.shift[this.stage[occurrence]];
  }

  /** Writes to `into`, at each entry of the occurrence's row, the value of receiving that observation. */
  outcomes(occurrence: number, solver: Solver, into: Float64Array): void {
    const { choices, rows, offsets, targets, discount, firstBranch, payoff } = this.product;
    const choice = this.choice[occurrence];
    const firstEdge = offsets[choices.junction[choice]];
    const shift = this.stages.pairs.shift[this.stage[occurrence] + 1];
    let entry = rows.offsets[choices.row[choice]];
    for (let index = choices.offsets[choice]; index < choices.offsets[choice + 1]; index++) {
      const edge = firstEdge + choices.branchOfEntry[index];
      into[entry++] = discount * solver.values[targets[edge] + shift] + (payoff.bonuses?.[edge - firstBranch] ?? 0);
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
    choices.junction.forEach((junction, choice) => (choiceOf[junction] = choice));
    const { from, to } = this.stages.junctions;
    for (let stage = 0; stage < this.stages.count; stage++) {
      for (let junction = from[stage]; junction < to[stage]; junction++) {
        if (choiceOf[junction] >= 0) visit(choiceOf[junction], stage);
      }
    }
  }
}
