import type { Expression } from '../../model/varied.js';
import { cached } from '../cached.js';

export type Smooth = 'exp' | 'log' | number;

/**
 * Makes expressions, so that equal ones are one object. The *unknowns* of a polynomial are the constants' coordinates, and after
 * them the smooth functions of these.
 */
export class Expressions {
  private readonly known = new Map<string, Expression>();
  private readonly ids = new Map<Expression, number>();
  private readonly unsigned = new Set<Expression>();
  private readonly unknowns: Expression[];
  private readonly positions = new Map<Expression, number>();

  constructor(constants: number) {
    this.unknowns = Array.from({ length: constants }, (_, position) =>
      this.intern({ kind: 'constant', position }, [position], true),
    );
  }

  idOf(expression: Expression): number {
    return this.ids.get(expression) as number;
  }

  /** Whether its form alone shows that it is at least 0, for coordinates from 0 to 1. */
  isUnsigned(expression: Expression): boolean {
    return this.unsigned.has(expression);
  }

  number(value: number): Expression {
    return this.intern({ kind: 'number', value }, [value], value >= 0);
  }

  unknown(position: number): Expression {
    return this.unknowns[position];
  }

  /** 1 less an unknown. */
  complement(position: number): Expression {
    const unknown = this.unknowns[position];
    if (unknown.kind === 'constant') return this.intern({ kind: 'complement', position }, [position], true);
    if (unknown.kind !== 'exp') return this.sum([this.number(1)], [unknown]);
    return this.intern({ kind: '1-exp', argument: unknown.argument }, [this.idOf(unknown.argument)], false);
  }

  /** Makes an unknown of a smooth function, and gives its position. A number stands for that power. */
  smooth(kind: Smooth, argument: Expression): number {
    const id = this.idOf(argument);
    const expression =
      typeof kind === 'number'
        ? this.intern({ kind: 'power', base: argument, exponent: kind }, [id, kind], true)
        : this.intern({ kind, argument }, [id], kind === 'exp');
    return cached(this.positions, expression, () => this.unknowns.push(expression) - 1);
  }

  sum(plus: readonly Expression[], minus: readonly Expression[] = []): Expression {
    if (minus.length === 0 && plus.length <= 1) return plus[0] ?? this.number(0);
    const key = [plus.length, ...[...plus, ...minus].map((part) => this.idOf(part))];
    const isUnsigned = minus.length === 0 && plus.every((part) => this.isUnsigned(part));
    return this.intern({ kind: 'sum', plus, minus }, key, isUnsigned);
  }

  /** Numbers and repeated factors are gathered, so that a long product does not nest deeply. */
  product(left: Expression, right: Expression): Expression {
    if (right.kind === 'number')
      return left.kind === 'number' ? this.number(left.value * right.value) : this.product(right, left);
    if (left.kind === 'number' && left.value === 1) return right;
    if (left.kind === 'number' && right.kind === 'product' && right.left.kind === 'number')
      return this.product(this.product(left, right.left), right.right);
    if (left === right) return this.power(left, 2);
    if (left.kind === 'power' && left.base === right && Number.isInteger(left.exponent) && left.exponent > 1)
      return this.power(right, left.exponent + 1);
    const isUnsigned = this.isUnsigned(left) && this.isUnsigned(right);
    return this.intern({ kind: 'product', left, right }, [this.idOf(left), this.idOf(right)], isUnsigned);
  }

  power(base: Expression, exponent: number): Expression {
    if (exponent <= 1) return exponent === 1 ? base : this.number(1);
    const isUnsigned = exponent % 2 === 0 || this.isUnsigned(base);
    return this.intern({ kind: 'power', base, exponent }, [this.idOf(base), exponent], isUnsigned);
  }

  either(stable: Expression, written: Expression): Expression {
    if (stable === written) return stable;
    const key = [this.idOf(stable), this.idOf(written)];
    return this.intern({ kind: 'either', stable, written }, key, this.isUnsigned(stable));
  }

  private intern(expression: Expression, key: readonly number[], isUnsigned: boolean): Expression {
    return cached(this.known, expression.kind + key.join(), () => {
      this.ids.set(expression, this.ids.size);
      if (isUnsigned) this.unsigned.add(expression);
      return expression;
    });
  }
}
