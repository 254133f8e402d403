import { coordinatesOf, inOrder, partsOf, type Expression, type VariedParts } from './varied.js';

/** The rounding that a term of a sum may carry, as a share of its size. A power of degree 64 comes to about this. */
const TERM_ROUNDING = 32 * Number.EPSILON;

export type Interval = readonly [least: number, most: number];

const ZERO: Interval = [0, 0];

/**
 * Bounds some expressions, and their slopes, over boxes of coordinates from 0 to 1.
 *
 * Products and powers keep their digits, and so do sums of terms with one sign. Only what cancels in a sum widens its bounds.
 * So bounds are true but for a few roundings of their own size, however small that is.
 */
export class Intervals {
  private readonly steps: readonly { readonly expression: Expression; readonly parts: readonly number[] }[];
  private readonly places: ReadonlyMap<Expression, number>;

  constructor(expressions: Iterable<Expression>) {
    const ordered = inOrder(expressions);
    this.places = new Map(ordered.map((expression, place) => [expression, place]));
    this.steps = ordered.map((expression) => ({
      expression,
      parts: partsOf(expression).map((part) => this.placeOf(part)),
    }));
  }

  /** The number of distinct parts, which the work is in proportion to. */
  get size(): number {
    return this.steps.length;
  }

  /** Where the results have this expression. */
  placeOf(expression: Expression): number {
    return this.places.get(expression) as number;
  }

  /** At least the highest power of a constant in any of the expressions; infinite if one is no polynomial in it. */
  degreeIn(constant: number): number {
    const degrees: number[] = [];
    for (const { expression, parts } of this.steps)
      degrees.push(
        degreeOf(
          expression,
          parts.map((part) => degrees[part]),
          constant,
        ),
      );
    return degrees.reduce((most, degree) => Math.max(most, degree), 0);
  }

  rangesOver(low: readonly number[], high: readonly number[]): Interval[] {
    const ranges: Interval[] = [];
    for (const { expression, parts } of this.steps) ranges.push(rangeOf(expression, parts, ranges, low, high));
    return ranges;
  }

  /** The derivatives by one constant, over the box that `ranges` is for. */
  slopesBy(constant: number, ranges: readonly Interval[]): Interval[] {
    const slopes: Interval[] = [];
    for (const { expression, parts } of this.steps) slopes.push(slopeOf(expression, parts, slopes, ranges, constant));
    return slopes;
  }
}

/** Bounds each of some expressions over one box. */
export function boundsOver(
  expressions: readonly Expression[],
  low: readonly number[],
  high = low,
): (expression: Expression) => Interval {
  const intervals = new Intervals(expressions);
  const ranges = intervals.rangesOver(low, high);
  return (expression) => ranges[intervals.placeOf(expression)];
}

/** Likewise over all the values that so many constants can take. */
export function boundsThroughout(
  expressions: readonly Expression[],
  count: number,
): (expression: Expression) => Interval {
  return boundsOver(expressions, new Array<number>(count).fill(0), new Array<number>(count).fill(1));
}

/** The probabilities of each distinct row, at these values of the constants. */
export function rowsAt(varied: VariedParts, constants: readonly number[]): number[][] {
  const { rows } = varied;
  const boundsOf = boundsOver(
    rows.flatMap((row) => row.probabilities),
    coordinatesOf(varied, constants),
  );
  return rows.map((row) => row.probabilities.map((entry) => probabilityIn(boundsOf(entry))));
}

/** A reward or a slope from its bounds at one point. What cannot be told from 0 is 0, as endless runs go by its sign. */
export function figureIn([least, most]: Interval): number {
  return least > 0 || most < 0 ? (least + most) / 2 : 0;
}

/** A probability from its bounds at one point. What cannot be told from 0 is 0. */
export function probabilityIn([least, most]: Interval): number {
  return least > 0 ? Math.min((least + most) / 2, 1) : 0;
}

function degreeOf(expression: Expression, ofParts: readonly number[], constant: number): number {
  if ('position' in expression) return Number(expression.position === constant);
  if (expression.kind === 'product') return ofParts[0] + ofParts[1];
  if (expression.kind === 'power' && isWhole(expression.exponent)) return expression.exponent * ofParts[0];
  if (expression.kind === 'power' || 'argument' in expression) return ofParts[0] > 0 ? Infinity : 0;
  return ofParts.reduce((most, degree) => Math.max(most, degree), 0);
}

function rangeOf(
  expression: Expression,
  parts: readonly number[],
  ranges: readonly Interval[],
  low: readonly number[],
  high: readonly number[],
): Interval {
  switch (expression.kind) {
    case 'number':
      return [expression.value, expression.value];
    case 'constant':
      return [low[expression.position], high[expression.position]];
    case 'complement':
      return [1 - high[expression.position], 1 - low[expression.position]];
    case 'sum':
      return sum(parts, ranges, expression.plus.length);
    case 'product':
      return product(ranges[parts[0]], ranges[parts[1]]);
    case 'power':
      return power(ranges[parts[0]], expression.exponent);
    case 'exp':
      return exponential(ranges[parts[0]]);
    case '1-exp':
      return [0 - Math.expm1(ranges[parts[0]][1]), 0 - Math.expm1(ranges[parts[0]][0])];
    case 'log': {
      const [least, most] = positive(...ranges[parts[0]]);
      return [Math.log(least), Math.log(most)];
    }
    case 'either': {
      const [stable, both] = [ranges[parts[0]], overlap(ranges[parts[0]], ranges[parts[1]])];
      // Only the stable form is rid of what rounding leaves of 0, so it decides whether an entry can vanish.
      return stable[0] === 0 ? [0, both[1]] : both;
    }
  }
}

function slopeOf(
  expression: Expression,
  parts: readonly number[],
  slopes: readonly Interval[],
  ranges: readonly Interval[],
  constant: number,
): Interval {
  switch (expression.kind) {
    case 'number':
      return ZERO;
    case 'constant':
      return expression.position === constant ? [1, 1] : ZERO;
    case 'complement':
      return expression.position === constant ? [-1, -1] : ZERO;
    case 'sum':
      return sum(parts, slopes, expression.plus.length);
    case 'product':
      return sum([0, 1], [product(slopes[parts[0]], ranges[parts[1]]), product(ranges[parts[0]], slopes[parts[1]])], 2);
    case 'power': {
      const { exponent } = expression;
      return product(product([exponent, exponent], power(ranges[parts[0]], exponent - 1)), slopes[parts[0]]);
    }
    case 'exp':
      return product(exponential(ranges[parts[0]]), slopes[parts[0]]);
    case '1-exp':
      return product([-1, -1], product(exponential(ranges[parts[0]]), slopes[parts[0]]));
    case 'log':
      return product(power(ranges[parts[0]], -1), slopes[parts[0]]);
    case 'either':
      return overlap(slopes[parts[0]], slopes[parts[1]]);
  }
}

/** The first `added` parts are added, and the others taken away. */
function sum(parts: readonly number[], intervals: readonly Interval[], added: number): Interval {
  let [least, most, sizeOfLeast, sizeOfMost] = [0, 0, 0, 0];
  for (let index = 0; index < parts.length; index++) {
    const part = intervals[parts[index]];
    const low = index < added ? part[0] : -part[1];
    const high = index < added ? part[1] : -part[0];
    least += low;
    most += high;
    sizeOfLeast += Math.abs(low);
    sizeOfMost += Math.abs(high);
  }
  const rounding = TERM_ROUNDING + parts.length * Number.EPSILON;
  return [least - rounding * (sizeOfLeast - Math.abs(least)), most + rounding * (sizeOfMost - Math.abs(most))];
}

function product(left: Interval, right: Interval): Interval {
  if (left[0] > 0 && right[0] > 0) return positive(left[0] * right[0], left[1] * right[1]);
  const [a, b, c, d] = [left[0] * right[0], left[0] * right[1], left[1] * right[0], left[1] * right[1]];
  return [Math.min(a, b, c, d), Math.max(a, b, c, d)];
}

function isWhole(exponent: number): boolean {
  return Number.isInteger(exponent) && exponent > 0;
}

function exponential([least, most]: Interval): Interval {
  return positive(Math.exp(least), Math.exp(most));
}

function power([least, most]: Interval, exponent: number): Interval {
  if (!isWhole(exponent)) {
    const [first, last] = positive(least, most).map((end) => end ** exponent);
    return exponent > 0 ? positive(first, last) : positive(last, first);
  }
  const [first, last] = [least ** exponent, most ** exponent];
  if (least > 0) return positive(first, last);
  if (exponent % 2 === 1) return [first, last];
  return most < 0 ? positive(last, first) : [0, Math.max(first, last)];
}

/** Underflow must not make an outcome vanish. */
function positive(least: number, most: number): Interval {
  return [Math.max(least, 1e-300), Math.max(most, 1e-300)];
}

/** Rounding may set the two a hair apart. */
function overlap(stable: Interval, written: Interval): Interval {
  const [least, most] = [Math.max(stable[0], written[0]), Math.min(stable[1], written[1])];
  return least <= most ? [least, most] : stable;
}
