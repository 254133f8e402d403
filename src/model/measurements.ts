import type { Diagnostic, Place } from './diagnostic.js';

/** A row of counts: how often each outcome was seen. Its sum is not 0. */
export interface Trial {
  readonly counts: readonly number[];
  readonly place: Place;
}

/** A part of the bound on one observation's probability. */
export interface Contribution {
  readonly observation: number;
  readonly weight: number;
  /** With this, the weight multiplies the bound that a trial gives for one of its counts. */
  readonly count?: readonly [trial: number, index: number];
}

/** Each observation's least probability is the sum of its contributions, and so is its greatest. */
export type MeasuredRow = Record<'least' | 'most', readonly Contribution[]>;

/** How one rule reads its table of counts. */
export interface TableReading {
  /** Shows it by one count. Absent where all counts are 0. */
  readonly note?: string;
  /** Where the table may have been meant otherwise. */
  readonly warnings: readonly Diagnostic[];
}

/** What a model says of how well its sensor is known. A confidence turns it into `SensorRanges`. */
export interface Measurements {
  /** All that the model holds, whether or not a run meets them. */
  readonly trials: readonly Trial[];
  readonly tables: readonly TableReading[];
  readonly rows: readonly MeasuredRow[];
  /** By `rowIndex`: an index into `rows`, or -1 for a row that is known exactly. */
  readonly rowOf: Int32Array;
}

/** The most samples in one row of counts. The ranges are accurate up to here. */
const MOST_SAMPLES = 1e12;

export function sumOf(counts: readonly number[]): number {
  return counts.reduce((sum, count) => sum + count, 0);
}

/** Why whole numbers from 0 make no trial: the cause without its full stop, and the way out. */
export function trialProblem(counts: readonly number[]): [cause: string, advice: string] | undefined {
  const total = sumOf(counts);
  if (counts.length < 2)
    return [
      'Counts of one observation cannot show how often the sensor errs',
      'List what else it may report, with a count of 0.',
    ];
  if (total === 0) return ['These counts are all 0, so they say nothing of the sensor', 'Give at least one sample.'];
  if (total > MOST_SAMPLES)
    return ['These counts add up to over 10^12', 'With so many samples, give their shares as probabilities.'];
  return undefined;
}
