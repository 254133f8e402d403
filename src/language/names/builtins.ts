import type { AstNode } from 'langium';
import type { Definition } from '../generated/ast.js';

/** A function of a fixed number of numbers. `same` is an integer when all its arguments are. */
export interface NumericFunction {
  readonly kind: 'numeric';
  readonly result: 'int' | 'real' | 'same';
  readonly apply: (first: number, second: number, third: number) => number;
  readonly arity: number;
}

/** A function of any number of values, which may come from `for` or from an array. */
export interface Aggregate {
  readonly kind: 'aggregate';
  readonly takes: 'number' | 'bool';
  readonly result: 'int' | 'bool' | 'same';
  /** The result for no values. */
  readonly empty: number;
  readonly combine: (first: number, second: number) => number;
}

export type Builtin = NumericFunction | Aggregate | { readonly kind: 'length' } | { readonly kind: 'state' };

function numeric(result: NumericFunction['result'], arity: number, apply: NumericFunction['apply']): Builtin {
  return { kind: 'numeric', result, arity, apply };
}

function mod(value: number, divisor: number): number {
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return NaN;
  const remainder = value % divisor;
  return remainder < 0 ? remainder + Math.abs(divisor) : Math.abs(remainder);
}

const add = (first: number, second: number): number => first + second;

export const BUILTINS: Readonly<Record<string, Builtin>> = {
  abs: numeric('same', 1, Math.abs),
  sign: numeric('int', 1, Math.sign),
  floor: numeric('int', 1, Math.floor),
  ceil: numeric('int', 1, Math.ceil),
  round: numeric('int', 1, Math.round),
  sqrt: numeric('real', 1, Math.sqrt),
  exp: numeric('real', 1, Math.exp),
  log: numeric('real', 1, Math.log),
  sin: numeric('real', 1, Math.sin),
  cos: numeric('real', 1, Math.cos),
  tan: numeric('real', 1, Math.tan),
  // Adding 0 turns the -0 of `0 * -1` into 0, which would otherwise flip the angle's sign.
  atan2: numeric('real', 2, (y, x) => Math.atan2(y + 0, x + 0)),
  mod: numeric('same', 2, mod),
  div: numeric('int', 2, (value, divisor) => Math.round((value - mod(value, divisor)) / divisor)),
  clamp: numeric('same', 3, (value, low, high) => Math.max(low, Math.min(value, high))),
  sum: { kind: 'aggregate', takes: 'number', result: 'same', empty: 0, combine: add },
  product: { kind: 'aggregate', takes: 'number', result: 'same', empty: 1, combine: (first, second) => first * second },
  min: { kind: 'aggregate', takes: 'number', result: 'same', empty: Infinity, combine: Math.min },
  max: { kind: 'aggregate', takes: 'number', result: 'same', empty: -Infinity, combine: Math.max },
  count: { kind: 'aggregate', takes: 'bool', result: 'int', empty: 0, combine: add },
  forall: { kind: 'aggregate', takes: 'bool', result: 'bool', empty: 1, combine: Math.min },
  exists: { kind: 'aggregate', takes: 'bool', result: 'bool', empty: 0, combine: Math.max },
  length: { kind: 'length' },
  state: { kind: 'state' },
};

/** Stand-ins with no text, so that a call of a built-in function links like any other. */
export const BUILTIN_DECLARATIONS: ReadonlyMap<string, Definition> = new Map(
  Object.keys(BUILTINS).map((name) => [name, { $type: 'Definition', name, parameters: [] } as unknown as Definition]),
);

export function builtinOf(declaration: AstNode | undefined): Builtin | undefined {
  const isBuiltin = declaration?.$type === 'Definition' && !declaration.$container;
  return isBuiltin ? BUILTINS[(declaration as Definition).name] : undefined;
}
