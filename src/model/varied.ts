/** A number as a function of the varied constants. Equal parts should be one object, as each is worked out once. */
export type Expression =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'constant'; readonly position: number }
  /** 1 less the constant. Unlike other differences, it loses no digits. */
  | { readonly kind: 'complement'; readonly position: number }
  | { readonly kind: 'sum'; readonly plus: readonly Expression[]; readonly minus: readonly Expression[] }
  | { readonly kind: 'product'; readonly left: Expression; readonly right: Expression }
  /** The exponent is a whole number from 2 up. */
  | { readonly kind: 'power'; readonly base: Expression; readonly exponent: number }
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

/** A sensor row as a function of the varied constants. Its probabilities add up to 1 whatever those are. */
export interface VariedRow {
  /** Ascending: every observation whose probability is not always 0. */
  readonly outcomes: readonly number[];
  readonly probabilities: readonly Expression[];
}

/** The values that a user allows for a constant. The nominal one lies among them. */
export interface StatedRange {
  readonly low: number;
  readonly high: number;
}

/** By name; nothing where δ is a distance, and not a share of such ranges. */
export function statedRangesOf({ names, ranges }: VariedSensor): Record<string, StatedRange> | undefined {
  return ranges && Object.fromEntries(names.map((name, position) => [name, ranges[position]]));
}

/** Constants that may be off, each within 0 and 1, and the sensor rows that read them. No other row moves. */
export interface VariedSensor {
  readonly names: readonly string[];
  readonly nominal: readonly number[];
  /** With them, δ is the share of the way from each nominal value to both ends of its range. */
  readonly ranges?: readonly StatedRange[];
  /** No two need be equal, but a model of many states should share them. */
  readonly rows: readonly VariedRow[];
  /** By `rowIndex`: an index into `rows`, or -1. */
  readonly rowOf: Int32Array;
}
