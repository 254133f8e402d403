import { MultiMap, type AstNode } from 'langium';
import { diagnose, type Diagnostic, type Fix } from '../../model/diagnostic.js';
import type { Exploration } from '../compile/explore.js';
import { scalarsOf } from '../compile/code.js';
import type { Scope } from '../compile/scope.js';
import type * as ast from '../generated/ast.js';
import { isUse, statementOf, targetOf } from '../names/lookup.js';
import { UNREACHABLE_STATE, UNUSED_RULE } from '../rules.js';
import { fix, remove, removeItem } from '../syntax/edits.js';
import { headPlace, namePlace, nodesOf } from '../syntax/places.js';

/** The states that no run reaches, and the rules that apply nowhere for another reason than that. */
export function unusedModelParts(scope: Scope, { unreachable, applied, hidden }: Exploration): Diagnostic[] {
  const { model } = scope;
  const states = unreachableStates(scope, new Set(unreachable));
  const mentions = mentionsOf(states, model);
  const diagnostics = [...states].map((state) => {
    const message = `No run reaches the state '${state.name}'. If runs should get there, a transition to it is missing.`;
    return diagnose(UNREACHABLE_STATE, message, namePlace(state), removalFixes(state, mentions.get(state)));
  });
  const explained = new Set<AstNode>([...hidden, ...mentions.values().map(statementOf)]);
  for (const rule of model.rules.filter((each, position) => !applied[position] && !explained.has(each))) {
    const message = 'This rule is never used, because it is not the first matching rule in any reachable state.';
    diagnostics.push(diagnose(UNUSED_RULE, message, headPlace(rule), [fix('Remove this rule', remove(rule))]));
  }
  return diagnostics;
}

function unreachableStates(scope: Scope, unreachable: ReadonlySet<number>): Set<ast.Item> {
  const families = [...scope.items('states').members];
  const unused = families.filter(([, members]) =>
    scalarsOf(members).every((state) => unreachable.has(state as number)),
  );
  return new Set(unused.map(([state]) => state));
}

function mentionsOf(states: ReadonlySet<AstNode>, model: ast.Model): MultiMap<AstNode, AstNode> {
  const mentions = new MultiMap<AstNode, AstNode>();
  if (states.size === 0) return mentions;
  nodesOf(model).forEach((node) => {
    const target = isUse(node) ? targetOf(node) : undefined;
    if (target && states.has(target)) mentions.add(target, node);
  });
  return mentions;
}

/** Offered when every mention lies in a line that is for this state alone. */
function removalFixes(state: ast.Item, mentions: readonly AstNode[]): Fix[] {
  const lines = new Set(mentions.map(statementOf));
  const isOwn = (line: AstNode): boolean => {
    const { condition } = line as ast.Behaviour | ast.Reward | ast.Terminal;
    return condition?.$type === 'Reference' && targetOf(condition) === state;
  };
  if (![...lines].every(isOwn)) return [];
  const title = `Remove '${state.name}'${lines.size > 0 ? ' and its rules' : ''}`;
  return [fix(title, removeItem(state), ...[...lines].map((line) => remove(line)))];
}
