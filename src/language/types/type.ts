import type { Dimension, EnumValue, NamedDimension, Variable } from '../generated/ast.js';

/** `unknown` follows an error, and fits everywhere so that the error does not cascade. */
export type Type =
  | { readonly kind: 'bool' | 'int' | 'real' | 'unknown' }
  | { readonly kind: 'enum'; readonly values: readonly string[] }
  | { readonly kind: 'array'; readonly item: Type };

export const BOOL: Type = { kind: 'bool' };
export const INT: Type = { kind: 'int' };
export const REAL: Type = { kind: 'real' };
export const UNKNOWN: Type = { kind: 'unknown' };

export function describeType(type: Type): string {
  if (type.kind === 'enum') return `one of {${type.values.join(', ')}}`;
  const words = { bool: 'true or false', int: 'an integer', real: 'a number', array: 'an array', unknown: 'a value' };
  return words[type.kind];
}

/** Whether a value of `type` may stand where `wanted` is. Enumerations fit when they share a value. */
export function fits(type: Type, wanted: Type): boolean {
  if (type.kind === 'unknown' || wanted.kind === 'unknown') return true;
  if (type.kind === 'enum' && wanted.kind === 'enum') return type.values.some((value) => wanted.values.includes(value));
  if (type.kind === 'array' && wanted.kind === 'array') return fits(type.item, wanted.item);
  return type.kind === wanted.kind || (type.kind === 'int' && wanted.kind === 'real');
}

/** The narrowest type that holds both, if there is one. */
export function join(first: Type, second: Type): Type | undefined {
  if (first.kind === 'unknown' || second.kind === 'unknown') return UNKNOWN;
  if (first.kind === 'enum' && second.kind === 'enum') {
    return { kind: 'enum', values: [...new Set([...first.values, ...second.values])] };
  }
  if (first.kind === 'array' && second.kind === 'array') {
    const item = join(first.item, second.item);
    return item && { kind: 'array', item };
  }
  if (fits(first, second)) return second;
  return fits(second, first) ? first : undefined;
}

export function arrayOf(item: Type, depth: number): Type {
  let type = item;
  for (let level = 0; level < depth; level++) type = { kind: 'array', item: type };
  return type;
}

export function depthOf(type: Type): number {
  return type.kind === 'array' ? 1 + depthOf(type.item) : 0;
}

export function innermost(type: Type): Type {
  return type.kind === 'array' ? innermost(type.item) : type;
}

/** The type of a variable, or of one member of a family of them. */
export function typeOfVariable(variable: Variable): Type {
  if (variable.boolean) return BOOL;
  return variable.range ? INT : enumOf(variable.values);
}

export function typeOfIndex(dimension: Dimension | NamedDimension | undefined): Type {
  return dimension?.$type === 'NamedDimension' ? enumOf(dimension.values) : INT;
}

function enumOf(values: readonly EnumValue[]): Type {
  return { kind: 'enum', values: values.map(({ name }) => name) };
}

/** What an expression may read besides constants and indices, as bits. */
export const Reads = { nothing: 0, state: 1, next: 2, observation: 4, all: 7 } as const;

export interface Typed {
  readonly type: Type;
  readonly reads: number;
}

export const UNTYPED: Typed = { type: UNKNOWN, reads: Reads.nothing };
