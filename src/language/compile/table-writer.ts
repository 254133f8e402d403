import { SparseRowsBuilder, type SparseRows } from '../../model/sparse.js';
import type { Sink, Tally } from './emit.js';
import type { Scope } from './scope.js';

/** A table is looked ahead of once it has this share of the entries allowed. */
const SHARE_BEFORE_LOOKING = 0.01;
const IN_A_TABLE = 'entries in one table';

/** Writes one table after another, and refuses one that will pass the limit long before it does. */
export class TableWriter {
  /** While it looks ahead, entries are counted and not kept. */
  isLookingAhead = false;
  private rows = new SparseRowsBuilder();
  private entries = 0;
  /** How many entries the next one stands for. */
  private multiple = 1;
  private statesLookedAt = 0;
  private subject = IN_A_TABLE;

  constructor(private readonly scope: Scope) {}

  write(fill: () => void): SparseRows {
    this.entries = this.statesLookedAt = 0;
    fill();
    const table = this.rows.finish();
    this.rows = new SparseRowsBuilder();
    return table;
  }

  readonly add: Sink = (column, weight) => {
    this.count();
    if (!this.isLookingAhead) this.rows.add(column, weight);
  };

  /** Gives the column an entry in this row, even if its probability stays 0. */
  addPossible(column: number): void {
    this.count();
    if (!this.isLookingAhead) this.rows.keep(column, 0);
  }

  readonly isTallied: Tally = (count, sink) => {
    if (!this.isLookingAhead) return false;
    const outer = this.multiple;
    this.multiple *= count;
    try {
      sink(0, 1);
    } finally {
      this.multiple = outer;
    }
    return true;
  };

  endRow(): void {
    this.rows.endRow();
  }

  /** If the `known` states would pass the limit at the rate of the first `done`, counts what `visit` emits for the rest. */
  lookAhead(done: number, known: number, visit: (state: number) => void): void {
    const { entries } = this;
    const limit = this.scope.work.limits.entries;
    if (entries < limit * SHARE_BEFORE_LOOKING || entries * known <= limit * done) return;
    if (known < 2 * this.statesLookedAt) return;
    this.statesLookedAt = known;
    this.isLookingAhead = true;
    for (let state = done; state < known; state++) visit(state);
    this.isLookingAhead = false;
    this.entries = entries;
  }

  /** Looks ahead for a walk that writes no table, and has counted `entries` of its own, which are called `subject`. */
  lookAheadOf(subject: string, entries: number, ...progress: Parameters<TableWriter['lookAhead']>): void {
    this.entries = entries;
    this.subject = subject;
    this.lookAhead(...progress);
    this.subject = IN_A_TABLE;
  }

  private count(): void {
    const { work, model } = this.scope;
    work.tick();
    this.entries += this.multiple;
    if (this.entries > work.limits.entries) work.limit('entries', this.entries, this.subject, model);
  }
}
