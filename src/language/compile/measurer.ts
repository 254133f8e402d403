import type { Contribution, MeasuredRow, Measurements, TableReading, Trial } from '../../model/measurements.js';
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
  private readonly trialNumbers = new Map<string, number>();
  private readonly rows: MeasuredRow[] = [];
  private readonly rowNumbers = new Map<string, number>();
  private rowOf?: Int32Array;
  private side: Side = 'nominal';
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

  contribute(contribution: Contribution): void {
    this.contributions.push(contribution);
  }

  /** A sink for observations that passes on the nominal probabilities only. */
  divert(sink: Sink): Sink {
    return (observation, weight) =>
      this.side === 'nominal' ? sink(observation, weight) : this.contribute({ observation, weight });
  }

  /** Emits one of `rowCount` sensor rows, and keeps its ranges if it has any. */
  emitRow(emit: Emit, row: number, rowCount: number): void {
    this.isRanged = false;
    emit(1);
    if (!this.isRanged) return;
    const measured = { least: this.emitSide(emit, 'least'), most: this.emitSide(emit, 'most') };
    this.rowOf ??= new Int32Array(rowCount).fill(-1);
    this.rowOf[row] = cached(this.rowNumbers, JSON.stringify(measured), () => this.rows.push(measured) - 1);
  }

  get measurements(): Measurements | undefined {
    return this.rowOf && { trials: this.trials, tables: [...this.tables.values()], rows: this.rows, rowOf: this.rowOf };
  }

  emitSide(emit: Emit, side: Side): Contribution[] {
    this.side = side;
    this.contributions = [];
    try {
      emit(1);
      return this.contributions;
    } finally {
      this.side = 'nominal';
    }
  }
}
