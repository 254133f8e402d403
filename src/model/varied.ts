import type { Place } from './diagnostic.js';
import type { Table } from './pomdp.js';

/**
 * A number as a function of the varied constants. It reads each by its *coordinate*, which runs from 0 to 1 over the stated
 * range, and without a range is the constant itself. Equal parts should be one object, as each is worked out once.
 */
export type Expression =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'constant'; readonly position: number }
  /** 1 less the coordinate. Unlike other differences, it loses no digits. */
  | { readonly kind: 'complement'; readonly position: number }
  | { readonly kind: 'sum'; readonly plus: readonly Expression[]; readonly minus: readonly Expression[] }
  | { readonly kind: 'product'; readonly left: Expression; readonly right: Expression }
  /** The exponent is a whole number from 2 up, or else the base is always above 0. */
  | { readonly kind: 'power'; readonly base: Expression; readonly exponent: number }
  /** `1-exp` keeps its digits near 0. The argument of `log` is always above 0. */
  | { readonly kind: 'exp' | '1-exp' | 'log'; readonly argument: Expression }
  /** One function in two forms. `stable` keeps its digits where terms cancel, and `written` often has tighter bounds. */
  | { readonly kind: 'either'; readonly stable: Expression; readonly written: Expression };

export function partsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'sum':
      return [...expression.plus, ...expression.minus];
    case 'product':
      return [expression.left, expression.right];
    case 'power':
      return [expression.base];
    case 'exp':
    case '1-exp':
    case 'log':
      return [expression.argument];
    case 'either':
      return [expression.stable, expression.written];
    default:
      return [];
  }
}

/** The expressions and all their parts, each once, and each after its own parts. */
export function inOrder(expressions: Iterable<Expression>): Expression[] {
  const found = new Set<Expression>();
  const visit = (expression: Expression): void => {
    if (found.has(expression)) return;
    partsOf(expression).forEach(visit);
    found.add(expression);
  };
  for (const expression of expressions) visit(expression);
  return [...found];
}

/** A distribution as a function of the varied constants. Its probabilities add up to 1 whatever those are. */
export interface VariedRow {
  /** Ascending: every observation or state whose probability is not always 0. */
  readonly outcomes: readonly number[];
  /** Rows that differ only in their outcomes should share this array. */
  readonly probabilities: readonly Expression[];
}

/** The values that a user allows for a constant. The nominal one lies among them. */
export interface StatedRange {
  readonly low: number;
  readonly high: number;
}

/** By name; nothing where δ is a distance, and not a share of such ranges. */
export function statedRangesOf({ names, ranges }: VariedParts): Record<string, StatedRange> | undefined {
  return ranges && Object.fromEntries(names.map((name, position) => [name, ranges[position]]));
}

/** All that a state and an action pay, where some of it reads a varied constant. In a cost model these are costs. */
export interface VariedReward {
  /** Averaged over the next state and the observation. One model is fixed for the run, so nothing else bears on a value. */
  readonly expected: Expression;
  /** Its parts, by index into `VariedRewards.rules`. */
  readonly byRule: readonly (readonly [rule: number, expected: Expression])[];
  /** Where it depends on them: for each entry of the row's transitions, one reward, or one for each observation. */
  readonly byMove?: readonly (readonly Expression[])[];
}

export interface VariedRewards {
  /** The model's `reward` or `cost` rules. */
  readonly rules: readonly Place[];
  readonly rows: readonly VariedReward[];
  /** By `rowIndex`: an index into `rows`, or -1. */
  readonly rowOf: Int32Array;
}

/** Constants that may be off, and the parts of a model that read them. Nothing else moves. */
export interface VariedParts {
  readonly names: readonly string[];
  readonly nominal: readonly number[];
  /** With them, δ is the share of the way from each nominal value to both ends. Without, each keeps within 0 and 1. */
  readonly ranges?: readonly StatedRange[];
  /** No two need be equal, but a model of many states should share them. */
  readonly rows: readonly VariedRow[];
  /** For each table that has such rows, by `rowIndex`: an index into `rows`, or -1. */
  readonly rowOf: Readonly<Partial<Record<Table, Int32Array>>>;
  readonly rewards?: VariedRewards;
}

type Constants = Pick<VariedParts, 'nominal' | 'ranges'>;

export function coordinatesOf({ nominal, ranges }: Constants, values = nominal): readonly number[] {
  return ranges?.map(({ low, high }, position) => (values[position] - low) / (high - low)) ?? values;
}

/** The other way. The nominal values and the ends of the ranges come out exactly. */
export function valuesAt(constants: Constants, coordinates: readonly number[]): readonly number[] {
  const { nominal, ranges } = constants;
  if (!ranges) return coordinates;
  return coordinatesOf(constants).map((origin, position) => {
    const [at, value, { low, high }] = [coordinates[position], nominal[position], ranges[position]];
    if (at === origin) return value;
    return at < origin ? low + (value - low) * (at / origin) : high - (high - value) * ((1 - at) / (1 - origin));
  });
}
