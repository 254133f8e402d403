import type {
  Contribution,
  Count,
  MeasuredRow,
  MeasuredRows,
  Measurements,
  TableReading,
  Trial,
} from '../../model/measurements.js';
import type { Table } from '../../model/pomdp.js';
import { cached } from '../cached.js';
import type { Emit, Sink } from './emit.js';

export type Side = 'nominal' | 'least' | 'most';

/**
 * Gathers a model's counts and ranges. An outcome's probability is a sum of products of entries, none negative. So
 * emitting a row again with every entry at one end of its range bounds the row, however its outcomes are nested.
 */
export class Measurer {
  readonly trials: Trial[] = [];
  /** By the node that names the table. */
  readonly tables = new Map<object, TableReading>();
  side: Side = 'nominal';
  /** The counts on the way to the outcome that is being emitted. Their bounds are known only with a confidence. */
  counts: readonly Count[] = [];
  private readonly trialNumbers = new Map<string, number>();
  private readonly measured = new Map<Table, Map<number, MeasuredRow>>();
  private readonly sensorRows = new Map<string, MeasuredRow>();
  private isRanged = false;
  private contributions: Contribution[] = [];

  /** Data with the same `identity` are one trial, however many rules, states and actions read them. */
  enrol(identity: string, trial: Trial): number {
    return cached(this.trialNumbers, identity, () => this.trials.push(trial) - 1);
  }

  /** Whatever has ranges calls this as it emits, to learn which of its probabilities are wanted. */
  wanted(): Side {
    this.isRanged = true;
    return this.side;
  }

  contribute(outcome: number, weight: number): void {
    this.contributions.push({ outcome, weight, counts: this.counts });
  }

  /** A sink for observations that passes on the nominal probabilities only. */
  divert(sink: Sink): Sink {
    return (observation, weight) =>
      this.side === 'nominal' ? sink(observation, weight) : this.contribute(observation, weight);
  }

  /** Emits one row of a table, and keeps its ranges if it has any. */
  emitRow(emit: Emit, table: Table, row: number): void {
    this.isRanged = false;
    emit(1);
    if (!this.isRanged) return;
    const measured = { least: this.emitSide(emit, 'least'), most: this.emitSide(emit, 'most') };
    // Many states share a sensor row, while their transitions mostly lead to different states.
    const kept = table === 'sensor' ? cached(this.sensorRows, JSON.stringify(measured), () => measured) : measured;
    cached(this.measured, table, () => new Map()).set(row, kept);
  }

  get hasRows(): boolean {
    return this.measured.size > 0;
  }

  /** `rowCount` is that of the sensor and of the transitions. */
  measurements(rowCount: number): Measurements {
    const ofTables = [...this.measured].map(([table, byRow]): [Table, MeasuredRows] => {
      const numbers = new Map<MeasuredRow, number>();
      const rowOf = new Int32Array(table === 'initial' ? 1 : rowCount).fill(-1);
      for (const [row, measured] of byRow) rowOf[row] = cached(numbers, measured, () => numbers.size);
      return [table, { rows: [...numbers.keys()], rowOf }];
    });
    return { trials: this.trials, measured: Object.fromEntries(ofTables) };
  }

  emitSide(emit: Emit, side: Side): Contribution[] {
    const { counts } = this;
    this.side = side;
    this.contributions = [];
    try {
      emit(1);
      return this.contributions;
    } finally {
      this.side = 'nominal';
      this.counts = counts;
    }
  }
}
