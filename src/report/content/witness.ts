import type { WitnessCase, WitnessRow } from '../../model/explanation.js';

/** A row of a large model can have thousands of observations. */
const MOST_OBSERVATIONS = 6;

export interface Shift {
  readonly observation: string;
  readonly nominal: number;
  readonly worst: number;
}

/** The observations that move furthest, in the model's order. */
export function shiftsOf({ observations, nominal }: WitnessRow, { probabilities }: WitnessCase): Shift[] {
  const shifts = observations.map((observation, index) => ({
    observation,
    nominal: nominal[index],
    worst: probabilities[index],
  }));
  const distance = (shift: Shift): number => Math.abs(shift.worst - shift.nominal);
  const furthest = shifts.toSorted((first, second) => distance(second) - distance(first)).slice(0, MOST_OBSERVATIONS);
  return shifts.filter((shift) => furthest.includes(shift));
}
