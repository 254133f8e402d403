/** A discount factor this low is more likely to be an economist's rate. */
export const MOST_RATE = 0.15;

/** The discount factor for a rate, to six digits. */
export function discountOfRate(rate: number): number {
  return Number((1 / (1 + rate)).toPrecision(6));
}
