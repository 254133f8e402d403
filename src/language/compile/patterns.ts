import type { AstNode } from 'langium';
import type * as ast from '../generated/ast.js';
import { binderOf, bindersOf, targetOf, type Head } from '../names/lookup.js';
import { Cell, indexAt, runner, scalarsOf, type List, type Value } from './code.js';
import type { Environment } from './environment.js';
import { compile } from './expression.js';
import { onFault, type Fault } from './fault.js';
import { itemAt } from './operators.js';

interface CompiledHead {
  /** In this environment the head's fresh indices read their cells. */
  readonly env: Environment;
  readonly cells: ReadonlyMap<AstNode, Cell>;
  /** Visits each action or observation that matches, with the cells set. An index out of range goes to `miss`. */
  forEachMatch(visit: (member: number) => void, miss: (fault: Fault) => void): void;
}

/** `count` is the number of members that `any` or `else` matches. */
export function compileHead(head: Head, count: number, outer: Environment): CompiledHead {
  const cells = new Map<AstNode, Cell>([...(bindersOf(head)?.values() ?? [])].map((binder) => [binder, new Cell()]));
  const fresh = [...cells].map(([binder, cell]) => [binder, cell.code] as const);
  const env = cells.size === 0 ? outer : { ...outer, bindings: new Map([...outer.bindings, ...fresh]) };
  const matchers = head.patterns.map((pattern) => compilePattern(pattern, cells, env));
  return {
    env,
    cells,
    forEachMatch(visit, miss) {
      if (head.any) for (let member = 0; member < count; member++) visit(member);
      for (const match of matchers) match(visit, miss);
    },
  };
}

function compilePattern(
  pattern: ast.Member,
  cells: ReadonlyMap<AstNode, Cell>,
  env: Environment,
): CompiledHead['forEachMatch'] {
  const members = env.scope.membersOf(targetOf(pattern) as ast.Listed);
  if (pattern.indices.length === 0) {
    const all = scalarsOf(members) as number[];
    return (visit) => all.forEach((member) => visit(member));
  }
  const bound = new Set<AstNode>();
  const steps = pattern.indices.map((index) => {
    const binder = binderOf(index);
    if (!binder || bound.has(binder)) return runner(compile(index, env));
    bound.add(binder);
    return cells.get(binder) as Cell;
  });
  return (visit, miss) => {
    const descend = (value: Value, level: number): void => {
      if (level === steps.length) return visit(value as number);
      const step = steps[level];
      if (step instanceof Cell) {
        return (value as List).items.forEach((item, position) => {
          step.value = indexAt(value as List, position);
          descend(item, level + 1);
        });
      }
      const item = onFault<Value | undefined>(
        () => itemAt(pattern, level, value as List, step()),
        (fault) => void miss(fault),
      );
      if (item !== undefined) descend(item, level + 1);
    };
    descend(members, 0);
  };
}
