import { outcomesOf, type WitnessCase, type WitnessRow } from '../../model/explanation.js';
import { formatEnds } from '../../model/range-figures.js';

/** A row of a large model can have thousands of outcomes. */
const MOST_OUTCOMES = 6;

const FIRST_LINES = 16;
/** At first a row shows only its most visited cases. */
export const FIRST_CASES = 2;

export interface Shift {
  /** An observation or a state. */
  readonly outcome: string;
  readonly nominal: number;
  /** "0.79..0.93", in a row that is known within ranges. */
  readonly range?: string;
  readonly worst: number;
}

/** How many rows to show at first. One row can take many lines. */
export function firstRowCount(rows: readonly WitnessRow[]): number {
  let lines = 0;
  const overflowing = rows.findIndex((row) => {
    lines += Math.min(row.cases.length, FIRST_CASES) * Math.min(outcomesOf(row).length, MOST_OUTCOMES);
    return lines > FIRST_LINES;
  });
  return overflowing < 0 ? rows.length : Math.max(1, overflowing);
}

/** The outcomes that move furthest, in the model's order. */
export function shiftsOf(row: WitnessRow, { probabilities }: WitnessCase): Shift[] {
  const { nominal, least, most } = row;
  const shifts = outcomesOf(row).map((outcome, index) => ({
    outcome,
    nominal: nominal[index],
    ...(least && most && { range: formatEnds(least[index], most[index]) }),
    worst: probabilities[index],
  }));
  const distance = (shift: Shift): number => Math.abs(shift.worst - shift.nominal);
  const furthest = shifts.toSorted((first, second) => distance(second) - distance(first)).slice(0, MOST_OUTCOMES);
  return shifts.filter((shift) => furthest.includes(shift));
}
