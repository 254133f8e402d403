import type { SparseRows } from './sparse.js';

/** Gathers `Pomdp.moveRewards`. It takes no memory until two moves of one row differ in their rewards. */
export class MoveRewardsBuilder {
  /** NaN in the rows whose moves are all alike. */
  private amounts?: Float64Array;
  private first = 0;
  private differs = false;

  constructor(private readonly transitions: SparseRows) {}

  /** Takes all the entries of a row in their order, or none of them. */
  set(row: number, entry: number, amount: number): void {
    const start = this.transitions.offsets[row];
    if (entry === start) {
      this.first = amount;
      this.differs = false;
    } else if (this.differs || amount !== this.first) {
      this.amounts ??= new Float64Array(this.transitions.columns.length).fill(NaN);
      if (!this.differs) this.amounts.fill(this.first, start, entry);
      this.amounts[entry] = amount;
      this.differs = true;
    }
  }

  finish(rewards: Float64Array): Float64Array | undefined {
    const { amounts } = this;
    const { offsets } = this.transitions;
    for (let row = 0; amounts && row < rewards.length; row++)
      if (Number.isNaN(amounts[offsets[row]])) amounts.fill(rewards[row], offsets[row], offsets[row + 1]);
    return amounts;
  }
}
