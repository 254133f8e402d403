import type { AstNode } from 'langium';
import type { Value } from './code.js';
import type { Scope } from './scope.js';

/** What an expression is compiled in. */
export interface Environment {
  readonly scope: Scope;
  /** The values of indices and parameters, by their declarations. */
  readonly bindings: ReadonlyMap<AstNode, Value>;
  /** Plain names read the next state, as in the body of a function with a prime. */
  readonly readsNext: boolean;
  /** How many times the loops around write this place out. */
  readonly repeats: number;
}

export function bind(env: Environment, declaration: AstNode, value: Value): Environment {
  return { ...env, bindings: new Map(env.bindings).set(declaration, value) };
}
