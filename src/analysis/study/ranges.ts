// From counts and written ranges to the ranges that the engine takes.
import type { CompiledModel } from '../../language/program.js';
import { sumOf, type Contribution, type MeasuredRow, type Measurements, type Trial } from '../../model/measurements.js';
import { DEFAULT_CONFIDENCE } from '../../model/problem.js';
import type { ModelRanges, RangedRow } from '../../model/uncertainty.js';
import { clopperPearson, type Interval } from './clopper-pearson.js';

type IntervalsOf = (trial: number) => readonly Interval[];

export function modelRanges({ measurements }: CompiledModel, confidence = DEFAULT_CONFIDENCE): ModelRanges {
  if (!measurements) return {};
  const intervals = new TrialIntervals(measurements.trials, confidence);
  return rangesFrom(measurements.measured, (trial) => intervals.of(measurements.trials[trial].counts));
}

export function rangesFrom(measured: Measurements['measured'], intervalsOf: IntervalsOf): ModelRanges {
  return Object.fromEntries(
    Object.entries(measured).map(([table, { rows, rowOf }]) => [
      table,
      { rows: rows.map((row) => rangedRow(row, intervalsOf)), rowOf },
    ]),
  );
}

/** The confidence that a model's ranges rest on. None where it has no counts. */
export function confidenceOf({ measurements }: CompiledModel, given: number | undefined): number | undefined {
  return measurements?.trials.length ? (given ?? DEFAULT_CONFIDENCE) : undefined;
}

/** Splits the risk evenly among a model's intervals, so that they all hold together. */
export class TrialIntervals {
  private readonly risk: number;
  private readonly byRow = new WeakMap<readonly number[], readonly Interval[]>();

  constructor(trials: readonly Trial[], confidence: number) {
    // The two intervals of a row of two outcomes mirror each other, and so fail as one.
    this.risk = (1 - confidence) / sumOf(trials.map(({ counts }) => (counts.length === 2 ? 1 : counts.length)));
  }

  of(counts: readonly number[]): readonly Interval[] {
    const known = this.byRow.get(counts);
    if (known) return known;
    const total = sumOf(counts);
    // A large confusion matrix is mostly zeros.
    const byCount = new Map([...new Set(counts)].map((count) => [count, clopperPearson(count, total, this.risk)]));
    const intervals = counts.map((count) => byCount.get(count) as Interval);
    this.byRow.set(counts, intervals);
    return intervals;
  }
}

function rangedRow(row: MeasuredRow, intervalsOf: IntervalsOf): RangedRow {
  const sums = (side: keyof MeasuredRow): Map<number, number> => {
    const bound = ({ weight, counts }: Contribution): number =>
      counts.reduce((product, [trial, index]) => product * intervalsOf(trial)[index][side], weight);
    const byOutcome = new Map<number, number>();
    for (const part of row[side]) byOutcome.set(part.outcome, (byOutcome.get(part.outcome) ?? 0) + bound(part));
    return byOutcome;
  };
  const [least, most] = [sums('least'), sums('most')];
  const outcomes = [...most.keys()].sort((a, b) => a - b);
  return {
    outcomes,
    least: outcomes.map((outcome) => (most.size === 1 ? 1 : (least.get(outcome) ?? 0))),
    most: outcomes.map((outcome) => Math.min(most.get(outcome) as number, 1)),
  };
}
