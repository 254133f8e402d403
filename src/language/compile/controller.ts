import { NO_EDGE, type Controller } from '../../model/controller.js';
import { InputError, type Diagnostic } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { BAD_START } from '../rules.js';
import { partOf } from '../syntax/places.js';
import { Cell, footprint, runner, type List, type Scalar, type Value } from './code.js';
import { compileDecision } from './decision.js';
import type { Environment } from './environment.js';
import { compileCondition } from './expression.js';
import { Fault, onFault } from './fault.js';
import { compileHead } from './patterns.js';
import type { Scope } from './scope.js';

export interface ControllerTables {
  readonly controller: Controller;
  /** Beside `controller.next`: the position of the edge that gives it, among its node's edges. */
  readonly edgeOf: Int32Array;
  /** The edges that are never the first to match, each with the edges that are in its way. */
  readonly hidden: ReadonlyMap<ast.Edge, readonly ast.Edge[]>;
  /**
   * By position in `controller.next`: the error of an edge whose target does not exist. Such an edge is missing there, which
   * does no harm unless its observation can occur.
   */
  readonly deadEnds: ReadonlyMap<number, () => Diagnostic>;
}

interface Tables {
  readonly actions: Int32Array;
  readonly next: Int32Array;
  readonly edgeOf: Int32Array;
  readonly hidden: Map<ast.Edge, ast.Edge[]>;
  readonly deadEnds: Map<number, () => Diagnostic>;
  readonly observationCount: number;
  /** Says at which node a fault is met. */
  describe(fault: Fault, member: number): Diagnostic;
}

/** `visible` names the values of the model's fully observed part. */
export function compileController(node: ast.Controller, scope: Scope, visible: readonly string[]): ControllerTables {
  for (const constant of node.constants) scope.constant(constant);
  const { names } = scope.nodes(node);
  const observationCount = scope.items('observations').names.length;
  const edgeCount = names.length * observationCount;
  scope.work.limit('entries', edgeCount, 'edges', node);
  const [next, edgeOf] = [new Int32Array(edgeCount).fill(NO_EDGE), new Int32Array(edgeCount).fill(NO_EDGE)];
  const tables: Tables = {
    actions: new Int32Array(names.length),
    next,
    edgeOf,
    hidden: new Map(),
    deadEnds: new Map(),
    observationCount,
    describe: (fault, member) => fault.toDiagnostic(` at node ${names[member]}`),
  };
  for (const family of node.nodes) compileFamily(family, scope, tables);
  const controller = {
    name: node.name,
    nodes: names,
    actions: tables.actions,
    next,
    ...startsOf(node, scope, visible),
  };
  return { controller, edgeOf, hidden: tables.hidden, deadEnds: tables.deadEnds };
}

function startsOf(
  node: ast.Controller,
  scope: Scope,
  visible: readonly string[],
): Pick<Controller, 'start' | 'startByVisible'> {
  const nodeOf = (line: ast.Start): number => runner(compileDecision(line.node, scope.root))();
  const start = nodeOf(node.starts.find((line) => line.visible === undefined) as ast.Start);
  const conditional = node.starts.filter((line) => line.visible !== undefined);
  if (conditional.length === 0) return { start };
  const startByVisible = new Int32Array(visible.length).fill(start);
  const values = new Map(visible.map((name, value) => [name, value]));
  for (const line of conditional) {
    const value = values.get(line.visible ?? '');
    if (value === undefined) {
      const advice =
        visible.length > 0
          ? `Its first such value is '${visible[0]}'.`
          : 'It has no fully observed variables, so remove the `when`.';
      const cause = `The model has no fully observed value '${line.visible}'`;
      throw new Fault(BAD_START, line, cause, { advice, span: partOf(line, 'visible') });
    }
    startByVisible[value] = nodeOf(line);
  }
  return { start, startByVisible };
}

function compileFamily(family: ast.Node, scope: Scope, tables: Tables): void {
  const cells = family.indices.map(() => new Cell());
  const bindings = family.indices.map(
    (index, level) => [index.$type === 'Index' ? index : family, cells[level].code] as const,
  );
  const env = { ...scope.root, bindings: new Map(bindings) };
  const action = runner(compileDecision(family.action, env));
  const fillAll = family.next && compileSuccessor(family.next, env, tables);
  const edges = family.edges.map((edge) => new CompiledEdge(edge, env, tables));
  const fill = (member: number): void => {
    tables.actions[member] = action();
    const row = member * tables.observationCount;
    fillAll?.(row);
    for (const edge of edges) edge.fill(row);
  };
  forEachMember(scope.nodes(family.$container).members.get(family) as Value, cells, (member) => {
    scope.work.tick();
    onFault(
      () => fill(member),
      (fault) => {
        throw new InputError([tables.describe(fault, member)]);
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

/** What follows a node's `->`. It fills the node's row of `next`. */
function compileSuccessor(node: ast.Decision, env: Environment, tables: Tables): (row: number) => void {
  const code = compileDecision(node, env);
  const [target, observe] = [runner(code), observer([code], env)];
  if (!observe) return (row) => void tables.next.fill(target(), row, row + tables.observationCount);
  return (row) => {
    for (let observation = 0; observation < tables.observationCount; observation++) {
      observe(observation);
      lead(row + observation, target, tables);
    }
  };
}

/** Sets the observation that this code reads. Nothing if it reads none. */
function observer(code: readonly Scalar[], { scope }: Environment): ((observation: number) => void) | undefined {
  if (footprint(code).lastSlot < 0) return undefined;
  const { values, observationSlot } = scope.frame;
  return (observation) => {
    scope.work.tick();
    values[observationSlot] = observation;
  };
}

function lead(slot: number, target: () => number, tables: Tables): void {
  tables.next[slot] = onFault(target, (fault) => {
    // A number that is no index is a slip, whatever is observed.
    if (fault.node.$type === 'NumberLiteral') throw fault;
    tables.deadEnds.set(slot, () => tables.describe(fault, Math.floor(slot / tables.observationCount)));
    return NO_EDGE;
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
    tables: Tables,
  ) {
    const { edgeOf, observationCount } = tables;
    const { env, forEachMatch } = compileHead(edge, observationCount, outer);
    const code = [compileCondition(edge.condition, env), compileDecision(edge.next, env)];
    const [holds, target] = code.map(runner);
    const observe = observer(code, env);
    const take = (slot: number): void => {
      env.scope.work.tick();
      observe?.(slot % observationCount);
      if (edgeOf[slot] !== NO_EDGE) this.inTheWay.add(edgeOf[slot]);
      else if (holds()) {
        lead(slot, target, tables);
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
