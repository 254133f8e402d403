/** 0.999 for 99.9, without the noise that dividing leaves. */
export function shareOf(percent: number): number {
  return Number((percent / 100).toPrecision(15));
}

export function percentOf(share: number): number {
  return Number((share * 100).toPrecision(15));
}
