import { cached } from '../cached.js';
import type * as ast from '../generated/ast.js';
import { endsOf } from '../names/lookup.js';
import { partsOfFamily } from '../names/namespaces.js';
import { DUPLICATE } from '../rules.js';
import { partOf, syntaxOf } from '../syntax/places.js';
import { isList, listOf, type List, type Value } from './code.js';
import { bind, type Environment } from './environment.js';
import { checkRange, evaluate } from './expression.js';
import { Fault } from './fault.js';
import { NameTable } from './layout.js';

/** A controller's nodes. `members` has those of each line. */
export class NodeTable extends NameTable<ast.Node> {
  /** By name, the members from all the lines of a family. */
  readonly families = new Map<string, Value>();

  constructor(nodes: readonly ast.Node[], root: Environment) {
    super();
    for (const node of nodes) this.members.set(node, this.enrol(node, 0, '', root));
    for (const node of nodes) {
      const parts = (): Value[] => partsOfFamily(node).map((part) => this.members.get(part) as Value);
      cached(this.families, node.name, () => this.joined(parts(), node, root));
    }
  }

  /** The range of an index may depend on the indices before it. */
  private enrol(node: ast.Node, depth: number, indices: string, env: Environment): Value {
    env.scope.work.tick();
    if (depth === node.indices.length) return this.add(node, indices);
    const index = node.indices[depth];
    const ends = endsOf(index);
    const low = evaluate(ends.low, env);
    const high = ends.high ? evaluate(ends.high, env) : low;
    checkRange(ends, low, high, true);
    const repeats = env.repeats * (high - low + 1);
    env.scope.work.limit('states', Math.max(repeats, this.names.length + high - low + 1), 'nodes', node);
    const member = (value: number): Value =>
      this.enrol(node, depth + 1, `${indices}[${value}]`, bind({ ...env, repeats }, index, value));
    return listOf(
      Array.from({ length: high - low + 1 }, (_, offset) => member(low + offset)),
      low,
    );
  }

  private joined(parts: readonly Value[], family: ast.Node, env: Environment): Value {
    if (parts.length === 1) return parts[0];
    if (!isList(parts[0])) throw this.overlap(parts[0] as number, parts[1] as number);
    const byIndex = new Map<number, Value[]>();
    for (const { low, items } of parts as readonly List[])
      items.forEach((item, offset) => cached(byIndex, low + offset, () => []).push(item));
    const indices = [...byIndex.keys()].sort((first, second) => first - second);
    const [low = 0] = indices;
    env.scope.work.limit('states', (indices.at(-1) ?? low) - low + 1, 'nodes, gaps included', family);
    const items: Value[] = [];
    for (const index of indices) items[index - low] = this.joined(byIndex.get(index) as Value[], family, env);
    return { ...listOf(Object.values(items), low), items };
  }

  private overlap(first: number, again: number): Fault {
    const line = syntaxOf(this.declarations[first]).range.start.line + 1;
    const node = this.declarations[again];
    return new Fault(DUPLICATE, node, `'${this.names[again]}' is already declared on line ${line}`, {
      advice: 'Each member of a family can be declared only once, so narrow one of the ranges.',
      span: partOf(node, 'name'),
    });
  }
}
