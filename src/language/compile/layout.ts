import { nameText } from '../../formats/leeway-names.js';
import { refuse } from '../../model/diagnostic.js';
import { LIMIT_EXCEEDED } from '../../model/rules.js';
import type * as ast from '../generated/ast.js';
import { BAD_RANGE } from '../rules.js';
import { namePlace } from '../syntax/places.js';
import { listOf, type Value } from './code.js';
import type { Environment } from './environment.js';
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
    const dimensions = dimensionsOf(item, env);
    const total = table.names.length + memberCount(dimensions);
    if (item.$cstNode) env.scope.work.limit('states', total, item.$container.kind, item);
    table.members.set(item, enrol(table, item, dimensions, '', env));
  }
  return table;
}

function memberCount(dimensions: readonly Domain[]): number {
  return dimensions.reduce((total, { size }) => total * size, 1);
}

function dimensionsOf(family: ast.Item | ast.Variable, env: Environment): Domain[] {
  return family.sizes.map((node) => indexDomain(node, env));
}

/** The values that one index of a family takes. */
export function indexDomain(node: ast.Dimension | ast.NamedDimension, env: Environment): Domain {
  if (node.$type === 'NamedDimension') return enumDomain(node.values, env);
  if (node.high) return rangeDomain(node, node.high, env);
  const size = evaluate(node.low, env);
  if (Number.isInteger(size) && size >= 1) return { size, low: 0, show: String };
  const cause = `'${node.$container.name}' would have ${size} members`;
  return fail(BAD_RANGE, node, cause, 'The size of a family must be a whole number, 1 or more.');
}

function enrol<D extends ast.Item | ast.Variable>(
  table: NameTable<D>,
  family: D,
  dimensions: readonly Domain[],
  indices: string,
  env: Environment,
): Value {
  env.scope.work.tick();
  if (dimensions.length === 0) return table.add(family, indices);
  const [{ size, low, symbols, show }, ...inner] = dimensions;
  const texts = Array.from({ length: size }, (_, digit) => (symbols ? nameText(show(digit)) : show(digit)));
  const members = texts.map((text) => enrol(table, family, inner, `${indices}[${text}]`, env));
  return { ...listOf(members, low), named: symbols && { symbols, texts } };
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
    const dimensions = dimensionsOf(variable, env);
    const domain = domainOf(variable, env);
    combinations *= domain.size ** memberCount(dimensions);
    if (combinations > Number.MAX_SAFE_INTEGER || table.names.length + memberCount(dimensions) > MOST_AXES) {
      const cause = `With '${variable.name}', the variables have more than 2^53 combinations or ${MOST_AXES} members`;
      refuse(
        LIMIT_EXCEEDED,
        `${cause}, which is more than Leeway can number. Use fewer variables, or give them fewer values.`,
        namePlace(variable),
      );
    }
    domains.set(variable, domain);
    table.members.set(variable, enrol(table, variable, dimensions, '', env));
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
  return range ? rangeDomain(range, range.high, env) : enumDomain(values, env);
}

function enumDomain(values: readonly ast.EnumValue[], { scope }: Environment): Domain {
  const names = values.map(({ name }) => name);
  return { ...namedDomain(names), symbols: names.map((name) => scope.symbol(name)) };
}

function rangeDomain(range: ast.Interval | ast.Dimension, last: ast.Expression, env: Environment): Domain {
  const [low, high] = [evaluate(range.low, env), evaluate(last, env)];
  checkRange(range, low, high, false);
  return { size: high - low + 1, low, show: (digit) => String(low + digit) };
}
