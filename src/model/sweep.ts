// The grid of points that `sweep` lines stand for.
import { formatCount } from './counts.js';
import { quote } from './quote.js';
import { BadArgument, readAssignment, readNumber } from './read-argument.js';

/** A list of numbers, or every whole number from `low` to `high`. */
export type SweptValues = readonly number[] | { readonly low: number; readonly high: number };

/** By the constant's name. The last one changes fastest. */
export type Sweep = Readonly<Record<string, SweptValues>>;

/** One value for each swept constant. */
export type Point = Readonly<Record<string, number>>;

export const MOST_POINTS = 1000;

export function valuesOf(values: SweptValues): readonly number[] {
  return 'low' in values ? Array.from({ length: countOf(values) }, (_, step) => values.low + step) : values;
}

function countOf(values: SweptValues): number {
  return 'low' in values ? values.high - values.low + 1 : values.length;
}

export function sizeOf(sweep: Sweep): number {
  return Object.values(sweep).reduce((size, values) => size * countOf(values), 1);
}

export function pointsOf(sweep: Sweep): Point[] {
  return Object.entries(sweep).reduce<Point[]>(
    (points, [name, values]) =>
      points.flatMap((point) => valuesOf(values).map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

/** A point as values for `with`. */
export function constantsAt(point: Point): Record<string, string> {
  return Object.fromEntries(Object.entries(point).map(([name, value]) => [name, String(value)]));
}

interface Sweeping {
  readonly sweep?: Sweep;
  readonly constants?: Readonly<Record<string, string>>;
}

/** What is left to sweep, if anything. A request replaces the block's line for a constant by other values, or by one. */
export function sweepUnder(block: Sweeping | undefined, overrides: Sweeping = {}): Sweep | undefined {
  const kept = Object.entries(block?.sweep ?? {}).filter(([name]) => !Object.hasOwn(overrides.constants ?? {}, name));
  const sweep = { ...Object.fromEntries(kept), ...overrides.sweep };
  return Object.keys(sweep).length > 0 ? sweep : undefined;
}

/** "1..5" or "[0.8, 0.9]" */
export function sweptText(values: SweptValues): string {
  return 'low' in values ? `${values.low}..${values.high}` : `[${values.join(', ')}]`;
}

/** Reads `v0=1..5` or `p=0.8,0.9`. */
export function readSweep(text: string, earlier: Sweep = {}): Sweep {
  try {
    const [name, values] = readAssignment(text);
    const [, low, high] = /^(.+?)\.\.(.+)$/s.exec(values) ?? [];
    const list = values.replace(/^\s*\[(.*)\]\s*$/s, '$1').split(',');
    const read = low === undefined ? list.map(readNumber) : { low: readNumber(low), high: readNumber(high) };
    if (!Object.hasOwn(earlier, name)) return { ...earlier, [name]: read };
  } catch (error) {
    if (!(error instanceof BadArgument)) throw error;
    throw new BadArgument('Give a range of whole numbers, as in v0=1..5, or a list of numbers, as in p=0.8,0.9.');
  }
  throw new BadArgument('This constant is swept twice. Give all its values in one list.');
}

/** What is wrong with a sweep, whatever the model is. Programs without types can pass anything. */
export function sweepProblem(sweep: Sweep): string | undefined {
  if (typeof sweep !== 'object' || sweep === null || Array.isArray(sweep))
    return 'The setting sweep takes the values of each constant, as in { p: [0.8, 0.9], v0: { low: 1, high: 5 } }.';
  const problem = Object.entries(sweep)
    .map(([name, values]) => valuesProblem(quote(name), values))
    .find(Boolean);
  if (problem || sizeOf(sweep) <= MOST_POINTS) return problem;
  return `This sweep has ${formatCount(sizeOf(sweep))} points, past the limit of ${formatCount(MOST_POINTS)}. Sweep fewer values, or fewer constants.`;
}

function valuesProblem(name: string, values: SweptValues): string | undefined {
  if (typeof values === 'object' && values !== null && 'low' in values) {
    if (!Number.isSafeInteger(values.low) || !Number.isSafeInteger(values.high))
      return `The range of ${name} goes in steps of 1, so its ends must be whole numbers. For other values, give a list of them.`;
    return values.low <= values.high ? undefined : `The range of ${name} is empty. Put the smaller number first.`;
  }
  if (!Array.isArray(values) || values.length === 0 || !values.every(Number.isFinite))
    return `To sweep ${name}, give a list of one finite number or more, or a range of whole numbers.`;
  const seen = new Set<number>();
  const repeated = values.find((value: number) => seen.size === seen.add(value).size) as number | undefined;
  return repeated === undefined ? undefined : `The list for ${name} has ${repeated} twice. Keep one.`;
}
