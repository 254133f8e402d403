import type { AstNode } from 'langium';
import type * as ast from '../generated/ast.js';
import { builtinOf, BUILTINS, type Aggregate, type Builtin } from '../names/builtins.js';
import { targetOf } from '../names/lookup.js';
import { BAD_RANGE, NOT_READABLE } from '../rules.js';
import { Cell, choose, codeFrom, connect, derive, listOf, runner, scalarsOf } from './code.js';
import type { Code, List, Scalar, Shape, Value } from './code.js';
import { bind, type Environment } from './environment.js';
import { Fault, fail } from './fault.js';
import { applyFunction, finite, negate, operate, raise, select } from './operators.js';

/** Turns a well-typed expression into closures, working out at once whatever needs no state. */
export function compileValue(node: ast.Expression, env: Environment): Value {
  env.scope.work.spend(node);
  switch (node.$type) {
    case 'NumberLiteral':
      return derive([], () => finite(node.value, node));
    case 'BooleanLiteral':
      return node.value ? 1 : 0;
    case 'Group':
      return compileValue(node.value, env);
    case 'Unary':
      return negate(node.operator, compile(node.operand, env));
    case 'Power':
      return raise(node, compile(node.base, env), compile(node.exponent, env));
    case 'Binary':
      return binary(node, env);
    case 'Conditional':
      return conditional(node, env);
    case 'RandomValue':
      throw new Error('The types allow a distribution only in a draw.');
    case 'ListLiteral':
      return array(node, env);
    case 'Observed':
      return env.scope.frame.holds(env.scope.frame.observationSlot, compileMember(node.observation, env));
    case 'Reference':
      return reference(node, env);
  }
}

export function compile(node: ast.Expression, env: Environment): Scalar {
  return compileValue(node, env) as Scalar;
}

export function compileCondition(node: ast.Expression | undefined, env: Environment): Scalar {
  return node ? compile(node, env) : 1;
}

/** The number of a state, an action, an observation or a node. */
export function compileMember(node: ast.Member, env: Environment): Scalar {
  return select(node, env.scope.membersOf(targetOf(node) as ast.Listed), compileIndices(node, env)) as Scalar;
}

export function compileIndices(node: { readonly indices: ast.Expression[] }, env: Environment): Scalar[] {
  return node.indices.map((index) => compile(index, env));
}

/** The value of an expression that must be known before any state is. */
export function evaluate(node: ast.Expression, env: Environment): number {
  return known(compile(node, env), node);
}

function known(value: Scalar, node: AstNode): number {
  if (typeof value === 'number') return value;
  // Code that reads no slot is either a fault that waited, or reads an argument.
  if (value.lastSlot < 0) value.run();
  return fail(
    NOT_READABLE,
    node,
    'This value must be known before a run starts',
    'Use only constants here. To skip some values of a loop, add a `when` condition.',
  );
}

/** A range may end just before its start, as `0..i - 1` does at 0. One that is written so, or ends earlier, is a mistake. */
export function checkRange(node: ast.Interval | ast.Dimension, low: number, high: number, mayBeEmpty: boolean): void {
  if (!Number.isSafeInteger(low) || !Number.isSafeInteger(high)) {
    fail(BAD_RANGE, node, `The range ${low}..${high} is not valid`, 'Its ends must be whole numbers below 2^53.');
  }
  const isLiteral = node.low.$type === 'NumberLiteral' && node.high?.$type === 'NumberLiteral';
  if (high < (mayBeEmpty && !isLiteral ? low - 1 : low)) {
    fail(BAD_RANGE, node, `The range ${low}..${high} is empty`, 'Put the smaller end first.');
  }
}

export interface Copy {
  readonly env: Environment;
  /** The loops' `when` conditions. Never known to be false. */
  readonly guard: Scalar;
}

/** Writes out `for` loops: one environment for each value of their indices. */
export function unroll(loops: readonly ast.Loop[], env: Environment): Copy[] {
  let copies: Copy[] = [{ env, guard: 1 }];
  for (const loop of loops) {
    const { low, high } = loop.index.range;
    copies = copies.flatMap((outer) =>
      copiesOf(loop, evaluate(low, outer.env), evaluate(high, outer.env), outer.env).map((inner) => ({
        env: inner.env,
        guard: connect('and', [outer.guard, inner.guard]),
      })),
    );
  }
  return copies;
}

function copiesOf({ index, condition }: ast.Loop, low: number, high: number, env: Environment): Copy[] {
  checkRange(index.range, low, high, true);
  const repeated = { ...env, repeats: env.repeats * (high - low + 1) };
  env.scope.work.allow(repeated.repeats, index.range);
  const copies: Copy[] = [];
  for (let value = low; value <= high; value++) {
    env.scope.work.spend(index);
    const inner = bind(repeated, index, value);
    const guard = compileCondition(condition, inner);
    if (guard !== 0) copies.push({ env: inner, guard });
  }
  return copies;
}

function array(node: ast.ListLiteral, env: Environment): List {
  const list = listOf(node.elements.flatMap((element) => arrayItems(element, env)));
  env.scope.work.allow(list.size, node);
  return list;
}

function arrayItems({ loops, value }: ast.Element, env: Environment): Value[] {
  return unroll(loops, env).flatMap((copy) => (known(copy.guard, loops[0]) ? [compileValue(value, copy.env)] : []));
}

function binary(node: ast.Binary, env: Environment): Scalar {
  const left = compile(node.left, env);
  if (node.operator !== 'and' && node.operator !== 'or') return operate(node, left, compile(node.right, env));
  if (left === (node.operator === 'and' ? 0 : 1)) return left;
  return connect(node.operator, [left, compile(node.right, env)]);
}

function conditional(node: ast.Conditional, env: Environment): Scalar {
  const condition = compile(node.condition, env);
  if (typeof condition === 'number') return compile(condition ? node.yes : node.no, env);
  return choose(condition, compile(node.yes, env), compile(node.no, env));
}

function reference(node: ast.Reference, env: Environment): Value {
  const target = env.scope.targetOf(node);
  const builtin = builtinOf(target);
  if (builtin) return builtinCall(node, builtin, env);
  const { scope } = env;
  const isNext = node.primed || env.readsNext;
  const indexed = (whole: Value): Value => select(node, whole, compileIndices(node, env));
  switch (target.$type) {
    case 'Constant':
      return indexed(scope.constant(target));
    case 'Definition':
      return indexed(call(node, target, env));
    case 'EnumValue':
      return scope.symbol(target.name);
    case 'Variable':
      return indexed(scope.frame.read(target, isNext));
    case 'Item': {
      const slot = target.$container.kind === 'states' ? scope.frame.stateSlot(0, isNext) : scope.frame.observationSlot;
      return scope.frame.holds(slot, indexed(scope.membersOf(target)) as Scalar);
    }
    default:
      return indexed(env.bindings.get(target) as Value);
  }
}

/** Functions are written out at each call, so that known arguments fold. */
function call(node: ast.Reference, definition: ast.Definition, env: Environment): Value {
  const readsNext = node.primed || env.readsNext;
  if (definition.parameters.length === 0) return env.scope.definition(definition, readsNext);
  env.scope.work.allow(env.scope.termsOf(definition), node);
  const bindings = new Map<AstNode, Value>();
  const passed: { readonly cell: Cell; readonly argument: Code }[] = [];
  definition.parameters.forEach((parameter, position) => {
    const argument = compileValue(node.elements[position].value, env);
    const isCheap = typeof argument === 'number' || 'items' in argument || argument.shape?.kind === 'slot';
    if (isCheap) return void bindings.set(parameter, argument);
    const cell = new Cell();
    passed.push({ cell, argument });
    bindings.set(parameter, cell.code);
  });
  const body = compileValue(definition.value, { ...env, bindings, readsNext });
  return passed.reduce((inner, { cell, argument }) => withArgument(inner, cell, argument), body);
}

function withArgument(body: Value, cell: Cell, argument: Code): Value {
  if (typeof body === 'number') return body;
  if ('items' in body)
    return listOf(
      body.items.map((item) => withArgument(item, cell, argument)),
      body.low,
    );
  return codeFrom([body, argument], () => {
    cell.value = argument.run();
    return body.run();
  });
}

function builtinCall(node: ast.Reference, builtin: Builtin, env: Environment): Scalar {
  if (builtin.kind === 'aggregate') {
    const total = combine(
      builtin,
      node.elements.map((element) => gather(builtin, element, 0, env)),
    );
    const run = runner(total);
    if (builtin.result === 'bool') return total;
    const shape = typeof total !== 'number' && total.shape?.kind === 'operation' ? total.shape : undefined;
    return derive([total], () => finite(run(), node), shape);
  }
  const inputs = node.elements.map(({ value }) => compileValue(value, env));
  if (builtin.kind === 'numeric') return applyFunction(node, builtin, inputs as Scalar[]);
  return builtin.kind === 'length' ? (inputs[0] as List).items.length : (inputs[0] as Scalar);
}

function combine(builtin: Aggregate, terms: readonly Scalar[]): Scalar {
  if (builtin.result === 'bool') return connect(builtin.empty ? 'and' : 'or', terms);
  if (terms.length === 1) return terms[0];
  const runs = terms.map(runner);
  const run = (): number => {
    let total = builtin.empty;
    for (let term = 0; term < runs.length; term++) total = builtin.combine(total, runs[term]());
    return total;
  };
  return derive(terms, run, shapeOfTotal(builtin, terms));
}

function shapeOfTotal(builtin: Aggregate, operands: readonly Scalar[]): Shape | undefined {
  return builtin === BUILTINS.sum || builtin === BUILTINS.count
    ? { kind: 'operation', operator: '+', operands }
    : undefined;
}

/** The same condition, with a shape that says that it is 0 or 1. */
function asZeroOrOne(condition: Scalar): Scalar {
  return derive([condition], runner(condition), { kind: 'operation', operator: 'truth', operands: [condition] });
}

/** Aggregates an element over its loops from `depth` inward. */
function gather(builtin: Aggregate, element: ast.Element, depth: number, env: Environment): Scalar {
  if (depth === element.loops.length) {
    const terms = scalarsOf(compileValue(element.value, env));
    for (let extra = terms.length - 1; extra > 0; extra--) env.scope.work.spend(element);
    return combine(builtin, builtin === BUILTINS.count ? terms.map(asZeroOrOne) : terms);
  }
  const loop = element.loops[depth];
  const { range } = loop.index;
  const [low, high] = [compile(range.low, env), compile(range.high, env)];
  const term = (copy: Copy): Scalar => choose(copy.guard, gather(builtin, element, depth + 1, copy.env), builtin.empty);
  try {
    if (typeof low === 'number' && typeof high === 'number')
      return combine(builtin, copiesOf(loop, low, high, env).map(term));
  } catch (thrown) {
    // The loop below meets the same fault, but only if it runs.
    if (!(thrown instanceof Fault)) throw thrown;
  }
  const cell = new Cell();
  const inner = bind(env, loop.index, cell.code);
  const body = term({ env: inner, guard: compileCondition(loop.condition, inner) });
  const [runLow, runHigh, runBody] = [runner(low), runner(high), runner(body)];
  const decisive = builtin.result === 'bool' ? 1 - builtin.empty : NaN;
  const { work } = env.scope;
  return codeFrom([low, high, body], () => {
    const [first, last] = [runLow(), runHigh()];
    checkRange(range, first, last, true);
    return work.loop(last - first + 1, range, () => {
      let total = builtin.empty;
      for (cell.value = first; cell.value <= last && total !== decisive; cell.value++) {
        work.tick();
        total = builtin.combine(total, runBody());
      }
      return total;
    });
  });
}
