import type { WitnessCase, WitnessRow } from '../../model/explanation.js';
import { formatEnds } from '../../model/range-figures.js';

/** A row of a large model can have thousands of observations. */
const MOST_OBSERVATIONS = 6;

const FIRST_LINES = 16;
/** At first a row shows only its most visited cases. */
export const FIRST_CASES = 2;

export interface Shift {
  readonly observation: string;
  readonly nominal: number;
  /** "0.79..0.93", in a row that is known within ranges. */
  readonly range?: string;
  readonly worst: number;
}

/** How many rows to show at first. One row can take many lines. */
export function firstRowCount(rows: readonly WitnessRow[]): number {
  let lines = 0;
  const overflowing = rows.findIndex(({ observations, cases }) => {
    lines += Math.min(cases.length, FIRST_CASES) * Math.min(observations.length, MOST_OBSERVATIONS);
    return lines > FIRST_LINES;
  });
  return overflowing < 0 ? rows.length : Math.max(1, overflowing);
}

/** The observations that move furthest, in the model's order. */
export function shiftsOf({ observations, nominal, least, most }: WitnessRow, { probabilities }: WitnessCase): Shift[] {
  const shifts = observations.map((observation, index) => ({
    observation,
    nominal: nominal[index],
    ...(least && most && { range: formatEnds(least[index], most[index]) }),
    worst: probabilities[index],
  }));
  const distance = (shift: Shift): number => Math.abs(shift.worst - shift.nominal);
  const furthest = shifts.toSorted((first, second) => distance(second) - distance(first)).slice(0, MOST_OBSERVATIONS);
  return shifts.filter((shift) => furthest.includes(shift));
}
