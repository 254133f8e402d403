import { NO_EDGE, type Controller } from '../../model/controller.js';
import { InputError } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { BAD_START } from '../rules.js';
import { partOf } from '../syntax/places.js';
import { Cell, runner, type List, type Value } from './code.js';
import type { Environment } from './environment.js';
import { compileCondition, compileMember } from './expression.js';
import { Fault, onFault } from './fault.js';
import { compileHead } from './patterns.js';
import type { Scope } from './scope.js';

export interface ControllerTables {
  readonly controller: Controller;
  /** Beside `controller.next`: the position of the edge that gives it, among its node's edges. */
  readonly edgeOf: Int32Array;
  /** The edges that are never the first to match, each with the edges that are in its way. */
  readonly hidden: ReadonlyMap<ast.Edge, readonly ast.Edge[]>;
}

interface Tables {
  readonly actions: Int32Array;
  readonly next: Int32Array;
  readonly edgeOf: Int32Array;
  readonly hidden: Map<ast.Edge, ast.Edge[]>;
  readonly observationCount: number;
}

/** `visible` names the values of the model's fully observed part. */
export function compileController(node: ast.Controller, scope: Scope, visible: readonly string[]): ControllerTables {
  for (const constant of node.constants) scope.constant(constant);
  const { names } = scope.nodes(node);
  const observationCount = scope.items('observations').names.length;
  const edgeCount = names.length * observationCount;
  scope.work.limit('entries', edgeCount, 'edges', node);
  const [next, edgeOf] = [new Int32Array(edgeCount).fill(NO_EDGE), new Int32Array(edgeCount).fill(NO_EDGE)];
  const tables: Tables = { actions: new Int32Array(names.length), next, edgeOf, hidden: new Map(), observationCount };
  for (const family of node.nodes) compileFamily(family, scope, tables);
  const controller = {
    name: node.name,
    nodes: names,
    actions: tables.actions,
    next,
    ...startsOf(node, scope, visible),
  };
  return { controller, edgeOf, hidden: tables.hidden };
}

function startsOf(
  node: ast.Controller,
  scope: Scope,
  visible: readonly string[],
): Pick<Controller, 'start' | 'startByVisible'> {
  const nodeOf = (line: ast.Start): number => runner(compileMember(line.node, scope.root))();
  const start = nodeOf(node.starts.find((line) => line.visible === undefined) as ast.Start);
  const conditional = node.starts.filter((line) => line.visible !== undefined);
  if (conditional.length === 0) return { start };
  const startByVisible = new Int32Array(visible.length).fill(start);
  const values = new Map(visible.map((name, value) => [name, value]));
  for (const line of conditional) {
    const value = values.get(line.visible ?? '');
    if (value === undefined) {
      const advice = visible.length > 0 ? `Its first is '${visible[0]}'.` : 'It has none, so remove the `when`.';
      const cause = `The model has no fully observed value '${line.visible}'`;
      throw new Fault(BAD_START, line, cause, { advice, span: partOf(line, 'visible') });
    }
    startByVisible[value] = nodeOf(line);
  }
  return { start, startByVisible };
}

function compileFamily(family: ast.Node, scope: Scope, tables: Tables): void {
  const cells = family.indices.map(() => new Cell());
  const env = { ...scope.root, bindings: new Map(family.indices.map((index, level) => [index, cells[level].code])) };
  const action = runner(compileMember(family.action, env));
  const always = family.next && runner(compileMember(family.next, env));
  const edges = family.edges.map((edge) => new CompiledEdge(edge, env, tables));
  const fill = (member: number): void => {
    tables.actions[member] = action();
    const row = member * tables.observationCount;
    if (always) tables.next.fill(always(), row, row + tables.observationCount);
    for (const edge of edges) edge.fill(row);
  };
  forEachMember(scope.membersOf(family), cells, (member) => {
    scope.work.tick();
    onFault(
      () => fill(member),
      (fault) => {
        throw new InputError([fault.toDiagnostic(` at node ${scope.nodes(family.$container).names[member]}`)]);
      },
    );
  });
  for (const { edge, isTaken, inTheWay } of edges) {
    if (!isTaken && inTheWay.size > 0)
      tables.hidden.set(
        edge,
        [...inTheWay].map((position) => family.edges[position]),
      );
  }
}

function forEachMember(members: Value, cells: readonly Cell[], visit: (member: number) => void, level = 0): void {
  if (level === cells.length) return visit(members as number);
  const { low, items } = members as List;
  items.forEach((item, offset) => {
    cells[level].value = low + offset;
    forEachMember(item, cells, visit, level + 1);
  });
}

class CompiledEdge {
  isTaken = false;
  readonly inTheWay = new Set<number>();
  /** Sets the targets that are still missing in a node's row of `next`. */
  readonly fill: (row: number) => void;

  constructor(
    readonly edge: ast.Edge,
    outer: Environment,
    { next, edgeOf, observationCount }: Tables,
  ) {
    const { env, forEachMatch } = compileHead(edge, observationCount, outer);
    const holds = runner(compileCondition(edge.condition, env));
    const target = runner(compileMember(edge.next, env));
    const take = (slot: number): void => {
      env.scope.work.tick();
      if (next[slot] !== NO_EDGE) this.inTheWay.add(edgeOf[slot]);
      else if (holds()) {
        next[slot] = target();
        edgeOf[slot] = edge.$containerIndex ?? 0;
        this.isTaken = true;
      }
    };
    const miss = (fault: Fault): void => {
      if (holds()) throw fault;
    };
    this.fill = (row) => forEachMatch((observation) => take(row + observation), miss);
  }
}
