import { nameText } from '../../formats/leeway-names.js';
import { refuse } from '../../model/diagnostic.js';
import { LIMIT_EXCEEDED } from '../../model/rules.js';
import type * as ast from '../generated/ast.js';
import { BAD_RANGE } from '../rules.js';
import { namePlace } from '../syntax/places.js';
import { listOf, type Value } from './code.js';
import { bind, type Environment } from './environment.js';
import { checkRange, evaluate } from './expression.js';
import { fail } from './fault.js';
import { Frame, type Axis, type Domain } from './frame.js';

/** Even with two values each, far fewer fit in a key. */
const MOST_AXES = 1000;

/** The members of several families, numbered in the order of the text. */
export class NameTable<D extends { readonly name: string }> {
  readonly names: string[] = [];
  readonly declarations: D[] = [];
  /** For each declaration its number, or the numbers of its members by their indices. */
  readonly members = new Map<D, Value>();

  add(declaration: D, indices: string): number {
    this.declarations.push(declaration);
    return this.names.push(declaration.name + indices) - 1;
  }

  /** A member as it is written in source text. */
  sourceText(member: number): string {
    const { name } = this.declarations[member];
    return nameText(name) + this.names[member].slice(name.length);
  }
}

export function itemTable(items: readonly ast.Item[], env: Environment): NameTable<ast.Item> {
  const table = new NameTable<ast.Item>();
  for (const item of items) {
    const sizes = sizesOf(item, env);
    const total = table.names.length + product(sizes);
    if (item.$cstNode) env.scope.work.limit('states', total, item.$container.kind, item);
    table.members.set(item, enrol(table, item, sizes, '', env));
  }
  return table;
}

function product(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total * size, 1);
}

function sizesOf(family: ast.Item | ast.Variable, env: Environment): number[] {
  return family.sizes.map((node) => {
    const size = evaluate(node, env);
    if (Number.isInteger(size) && size >= 1) return size;
    return fail(BAD_RANGE, node, `'${family.name}' would have ${size} members`, 'A size is a whole number from 1.');
  });
}

function enrol<D extends ast.Item | ast.Variable>(
  table: NameTable<D>,
  family: D,
  sizes: readonly number[],
  indices: string,
  env: Environment,
): Value {
  env.scope.work.tick();
  if (sizes.length === 0) return table.add(family, indices);
  const inner = sizes.slice(1);
  return listOf(
    Array.from({ length: sizes[0] }, (_, index) => enrol(table, family, inner, `${indices}[${index}]`, env)),
  );
}

/** The range of a node's index may depend on the indices before it. */
export function nodeTable(nodes: readonly ast.Node[], root: Environment): NameTable<ast.Node> {
  const table = new NameTable<ast.Node>();
  const enrolNode = (node: ast.Node, depth: number, indices: string, env: Environment): Value => {
    env.scope.work.tick();
    if (depth === node.indices.length) return table.add(node, indices);
    const index = node.indices[depth];
    const [low, high] = [evaluate(index.range.low, env), evaluate(index.range.high, env)];
    checkRange(index.range, low, high, true);
    const repeats = env.repeats * (high - low + 1);
    env.scope.work.limit('states', Math.max(repeats, table.names.length + high - low + 1), 'nodes', node);
    const member = (value: number): Value =>
      enrolNode(node, depth + 1, `${indices}[${value}]`, bind({ ...env, repeats }, index, value));
    return listOf(
      Array.from({ length: high - low + 1 }, (_, offset) => member(low + offset)),
      low,
    );
  };
  for (const node of nodes) table.members.set(node, enrolNode(node, 0, '', root));
  return table;
}

export function namedDomain(names: readonly string[]): Domain {
  return { size: names.length, low: 0, show: (digit) => names[digit] };
}

/** The first variable is the most significant digit of a state's key. */
export function factoredFrame(variables: readonly ast.Variable[], env: Environment): Frame {
  const table = new NameTable<ast.Variable>();
  const domains = new Map<ast.Variable, Domain>();
  let combinations = 1;
  for (const variable of variables) {
    const sizes = sizesOf(variable, env);
    const domain = domainOf(variable, env);
    combinations *= domain.size ** product(sizes);
    if (combinations > Number.MAX_SAFE_INTEGER || table.names.length + product(sizes) > MOST_AXES) {
      const cause = `With '${variable.name}' the variables have more than 2^53 combinations or ${MOST_AXES} members`;
      refuse(
        LIMIT_EXCEEDED,
        `${cause}, which is past what can be numbered. Use fewer or smaller ones.`,
        namePlace(variable),
      );
    }
    domains.set(variable, domain);
    table.members.set(variable, enrol(table, variable, sizes, '', env));
  }
  const axes: Axis[] = [];
  for (let axis = table.names.length - 1, stride = 1; axis >= 0; axis--) {
    const domain = domains.get(table.declarations[axis]) as Domain;
    axes.unshift({ name: table.names[axis], domain, stride });
    stride *= domain.size;
  }
  return new Frame(axes, table.members);
}

function domainOf({ boolean, range, values }: ast.Variable, env: Environment): Domain {
  if (boolean) return namedDomain(['false', 'true']);
  if (!range) {
    const names = values.map(({ name }) => name);
    return { ...namedDomain(names), symbols: names.map((name) => env.scope.symbol(name)) };
  }
  const [low, high] = [evaluate(range.low, env), evaluate(range.high, env)];
  checkRange(range, low, high, false);
  return { size: high - low + 1, low, show: (digit) => String(low + digit) };
}
