/** A discount factor this low is more likely to be an economist's rate. */
export const MOST_RATE = 0.15;

/** The discount factor for a rate, to six digits. */
export function discountOfRate(rate: number): number {
  return Number((1 / (1 + rate)).toPrecision(6));
}

/** Nothing for a discount that is plausible as a factor. */
export function rateWarning(discount: number): string | undefined {
  if (!(discount > 0 && discount <= MOST_RATE)) return undefined;
  return (
    `The discount is a factor: with ${Number(discount.toPrecision(6))}, the steps after the first count for almost nothing. ` +
    `If this is a rate, the factor is ${quotientOfRate(discount)} = ${discountOfRate(discount).toFixed(discount < 0.005 ? 6 : 3)}.`
  );
}

export function quotientOfRate(rate: number): string {
  return `1 / ${Number((1 + rate).toPrecision(12))}`;
}
