import type { Diagnostic, Place } from './diagnostic.js';
import type { Table } from './pomdp.js';

/** A row of counts: how often each outcome was seen. Its sum is not 0. */
export interface Trial {
  readonly counts: readonly number[];
  readonly place: Place;
}

export type Count = readonly [trial: number, index: number];

/** A part of the bound on the probability of one observation or state. */
export interface Contribution {
  readonly outcome: number;
  readonly weight: number;
  /** The weight multiplies the bound that a trial gives for each of these. */
  readonly counts: readonly Count[];
}

/** Each outcome's least probability is the sum of its contributions, and so is its greatest. */
export type MeasuredRow = Record<'least' | 'most', readonly Contribution[]>;

export interface MeasuredRows {
  readonly rows: readonly MeasuredRow[];
  /** For each row of the table: an index into `rows`, or -1 for a row that is known exactly. */
  readonly rowOf: Int32Array;
}

/** How one rule reads its table. */
export interface TableReading {
  /** Shows it by one number. Absent where all are 0. */
  readonly note?: string;
  /** Where the table may have been meant otherwise. */
  readonly warnings: readonly Diagnostic[];
}

/** What a model says of how well its probabilities are known. A confidence turns it into `ModelRanges`. */
export interface Measurements {
  /** All that the model holds, whether or not a run meets them. */
  readonly trials: readonly Trial[];
  readonly measured: Readonly<Partial<Record<Table, MeasuredRows>>>;
}

/** The most samples in one row of counts. The ranges are accurate up to here. */
const MOST_SAMPLES = 1e12;

export function sumOf(counts: readonly number[]): number {
  return counts.reduce((sum, count) => sum + count, 0);
}

/** Why whole numbers from 0 make no trial: the cause without its full stop, and the way out. */
export function trialProblem(
  counts: readonly number[],
  isOfSensor = true,
): [cause: string, advice: string] | undefined {
  const total = sumOf(counts);
  if (counts.length < 2 && !isOfSensor)
    return [
      'Counts of one outcome cannot show how often another occurs',
      'List what else may happen, with a count of 0.',
    ];
  if (counts.length < 2)
    return [
      'Counts of one observation cannot show how often the sensor errs',
      'List what else it may report, with a count of 0.',
    ];
  if (total === 0)
    return [
      `These counts are all 0, so they say nothing${isOfSensor ? ' of the sensor' : ''}`,
      'Give at least one sample.',
    ];
  if (total > MOST_SAMPLES)
    return ['These counts add up to over 10^12', 'With so many samples, give their shares as probabilities.'];
  return undefined;
}
