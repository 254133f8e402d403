import type { AstNode } from 'langium';
import type * as ast from '../generated/ast.js';
import type { NumericFunction } from '../names/builtins.js';
import { usedName } from '../names/lookup.js';
import { BAD_INDEX, NOT_A_NUMBER } from '../rules.js';
import { codeFrom, derive, isList, itemOf, runner, type List, type Scalar, type Shape, type Value } from './code.js';
import { fail } from './fault.js';

export const GUARD_IT = 'Use `if` or `when` to exclude this case.';

export function finite(value: number, node: AstNode): number {
  if (value - value === 0) return value;
  return fail(
    NOT_A_NUMBER,
    node,
    Number.isNaN(value) ? 'This value is undefined' : 'This value is infinite or too large',
    GUARD_IT,
  );
}

export function operate(node: ast.Binary, left: Scalar, right: Scalar): Scalar {
  const shape = node.operator === '==' ? (equalityShape(left, right) ?? equalityShape(right, left)) : undefined;
  const operands = [left, right];
  return derive(
    operands,
    operation(node, runner(left), runner(right)),
    shape ?? { kind: 'operation', operator: node.operator, operands },
  );
}

function equalityShape(side: Scalar, value: Scalar): Shape | undefined {
  if (typeof side === 'number' || side.shape?.kind !== 'slot') return undefined;
  const { slot } = side.shape;
  return typeof value === 'number' || value.lastSlot < slot ? { kind: 'equals', slot, value } : undefined;
}

function operation(node: ast.Binary, left: () => number, right: () => number): () => number {
  switch (node.operator) {
    case '+':
      return () => finite(left() + right(), node);
    case '-':
      return () => finite(left() - right(), node);
    case '*':
      return () => finite(left() * right(), node);
    case '/':
      return () => finite(left() / (right() || fail(NOT_A_NUMBER, node, 'This divides by zero', GUARD_IT)), node);
    case '<':
      return () => (left() < right() ? 1 : 0);
    case '<=':
      return () => (left() <= right() ? 1 : 0);
    case '>':
      return () => (left() > right() ? 1 : 0);
    case '>=':
      return () => (left() >= right() ? 1 : 0);
    case '==':
      return () => (left() === right() ? 1 : 0);
    default:
      return () => (left() === right() ? 0 : 1);
  }
}

export function negate(operator: ast.Unary['operator'], operand: Scalar): Scalar {
  const run = runner(operand);
  if (operator === 'not')
    return derive([operand], () => 1 - run(), { kind: 'operation', operator, operands: [operand] });
  return derive([operand], () => 0 - run(), { kind: 'operation', operator, operands: [0, operand] });
}

export function raise(node: ast.Power, base: Scalar, exponent: Scalar): Scalar {
  const [runBase, runExponent] = [runner(base), runner(exponent)];
  const square = (): number => {
    const value = runBase();
    return finite(value * value, node);
  };
  return derive([base, exponent], exponent === 2 ? square : () => finite(runBase() ** runExponent(), node));
}

export function applyFunction(node: ast.Reference, { apply }: NumericFunction, inputs: readonly Scalar[]): Scalar {
  const [first, second, third] = inputs.map(runner);
  return derive(inputs, () => {
    const [a, b, c] = [first(), second ? second() : 0, third ? third() : 0];
    const result = apply(a, b, c);
    if (result - result === 0) return result;
    const call = `${usedName(node)}(${[a, b, c].slice(0, inputs.length).join(', ')})`;
    return fail(NOT_A_NUMBER, node, `${call} has no finite value`, GUARD_IT);
  });
}

type Indexed = ast.Reference | ast.Member | ast.Assignment;

/** The item of an array or a family at the given indices. */
export function select(node: Indexed, whole: Value, indices: readonly Scalar[]): Value {
  let value = whole;
  let known = 0;
  for (; known < indices.length; known++) {
    const index = indices[known];
    const item = typeof index === 'number' && isList(value) ? itemOf(value, index) : undefined;
    if (item === undefined) break;
    value = item;
  }
  if (known === indices.length) return value;
  const start = value;
  const runs = indices.map(runner);
  return codeFrom([start, ...indices], () => {
    let item = start;
    for (let level = known; level < runs.length; level++) item = itemAt(node, level, item as List, runs[level]());
    return typeof item === 'number' ? item : (item as Exclude<Scalar, number>).run();
  });
}

export function itemAt(node: Indexed, level: number, list: List, index: number): Value {
  const item = itemOf(list, index);
  if (item !== undefined) return item;
  if (list.named) {
    const advice = `This index must be one of {${list.named.texts.join(', ')}}.`;
    return fail(BAD_INDEX, node.indices[level], `'${usedName(node)}' has no index of this name`, advice);
  }
  const last = list.low + list.items.length - 1;
  const gap = index > list.low && index < last ? ', but no line declares this member' : '';
  const advice = last < list.low ? 'It has no members.' : `This index runs from ${list.low} to ${last}${gap}.`;
  return fail(BAD_INDEX, node.indices[level], `'${usedName(node)}' has no index ${index}`, advice);
}
