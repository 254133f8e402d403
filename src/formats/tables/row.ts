import type { SparseRowsBuilder } from '../../model/sparse.js';

/** How far a distribution's sum may be from 1, as in pomdp-solve. The extra keeps rounding from deciding at the edge. */
const SUM_TOLERANCE = 1e-5 + 1e-12;
/** A sum this near to 1 is as right as doubles allow, and its entries stay as written. */
const ROUNDING = 1e-14;

export function isProbability(value: number): boolean {
  return value >= 0 && value <= 1 + SUM_TOLERANCE;
}

/** The end of a sentence about a distribution's probabilities. */
export function wrongSum(sum: number): string {
  return `sum to ${Number(sum.toPrecision(10))}, not 1. Correct them, so that the sum is within 1e-5 of 1.`;
}

/** A reusable workspace for one sparse row. Of two values for a column, the one of higher rank stays. */
export class Row {
  /** Zero in every column that was not put. */
  readonly values: Float64Array;
  private readonly columns: Int32Array;
  private readonly ranks: Int32Array;
  private count = 0;

  constructor(width: number) {
    this.values = new Float64Array(width);
    this.columns = new Int32Array(width);
    this.ranks = new Int32Array(width);
  }

  clear(): void {
    for (let entry = 0; entry < this.count; entry++) {
      this.values[this.columns[entry]] = this.ranks[this.columns[entry]] = 0;
    }
    this.count = 0;
  }

  put(column: number, value: number, rank = 0): void {
    if (this.ranks[column] > rank) return;
    if (this.ranks[column] === 0) this.columns[this.count++] = column;
    this.ranks[column] = rank + 1;
    this.values[column] = value;
  }

  sum(): number {
    let sum = 0;
    for (let entry = 0; entry < this.count; entry++) sum += this.values[this.columns[entry]];
    return sum;
  }

  /** Adds the entries to `target`, scaled to sum to 1. Returns false, adding none, if their sum is too far off. */
  addDistribution(target: Pick<SparseRowsBuilder, 'add'>): boolean {
    const sum = this.sum();
    if (Math.abs(sum - 1) > SUM_TOLERANCE) return false;
    const scale = Math.abs(sum - 1) < ROUNDING ? 1 : sum;
    for (let entry = 0; entry < this.count; entry++) {
      const column = this.columns[entry];
      if (this.values[column] !== 0) target.add(column, this.values[column] / scale);
    }
    return true;
  }
}
