// The rewrites that lead from other ways of stating a trial, or a margin, to counts and ranges.

const tidy = (number: number): number => Number(number.toPrecision(12));

function numberIn(text: string): number {
  return text.endsWith('%') ? tidy(Number(text.slice(0, -1)) / 100) : Number(text);
}

/** From `0.87 ± 0.07`. */
export function marginAsRange(middle: string, margin: string): string {
  const [value, width] = [middle, margin].map(numberIn);
  if (Number.isNaN(value + width)) {
    const by = Number.isNaN(width) ? margin : width;
    return `${middle} in ${middle} - ${by}..${middle} + ${by}`;
  }
  return `${value} in ${tidy(Math.max(value - width, 0))}..${tidy(Math.min(value + width, 1))}`;
}

/** From `0.79..0.93`, with no probability. */
export function aroundMiddle(low: string, high: string): string {
  return `${tidy((Number(low) + Number(high)) / 2)} in ${low}..${high}`;
}

const ENTRY =
  /\s*([^\s:,][^:,]*?)\s*:\s*(?:(\d+)\s+(?:out\s+)?of\s+(\d+)|beta\(\s*(\d+)\s*,\s*(\d+)\s*\)|rest)\s*(?:,|$)/giy;

/** From what stands between the braces of `{ a: 87 of 100, b: rest }`, or of the same with `beta(87, 13)`. */
export function entriesAsCounts(text: string): string[] {
  const matches = [...text.trim().matchAll(ENTRY)];
  if (matches.map(([whole]) => whole).join('') !== text.trim()) return [];
  const entries = matches.map(([, name, seen, total, hits, misses]) => ({
    name,
    count: Number(seen ?? hits),
    total: Number(total ?? Number(hits) + Number(misses)),
  }));
  const given = entries.filter(({ count }) => !Number.isNaN(count));
  const left = given.reduce((rest, { count }) => rest - count, given[0]?.total);
  const isWhole = entries.length - given.length === 1 ? left >= 0 : entries.length === given.length && left === 0;
  if (!isWhole || given.some(({ total }) => total !== given[0].total)) return [];
  return [
    `counts { ${entries.map(({ name, count }) => `${name}: ${Number.isNaN(count) ? left : count}`).join(', ')} }`,
  ];
}

export const AS_COUNTS = "Write the results of a trial as counts, as in 'counts { positive: 87, negative: 13 }'.";

export const TWO_SENSORS =
  "To read two sensors at one step, declare one family with an index for each, as in 'observations seen[{cat, dog}][1..3]'. " +
  `Then draw both indices in one rule: 'seen[counts from "camera.csv"][counts { 1: 90, 2: 7, 3: 3 }]'.`;
