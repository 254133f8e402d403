import { AstUtils, type AstNode } from 'langium';
import type * as ast from '../generated/ast.js';
import { sourcesOf } from '../workspace/sources.js';
import { BUILTIN_DECLARATIONS } from './builtins.js';
import {
  goalNames,
  indexNames,
  itemNames,
  namespace,
  nodeNames,
  ownControllers,
  ownModels,
  valueNames,
  variableNames,
  type ItemKind,
  type Namespace,
} from './namespaces.js';

/** The nodes that refer to a declaration by name. */
export type Use =
  | ast.Reference
  | ast.Member
  | ast.Assignment
  | ast.Override
  | ast.Varied
  | ast.SweepLine
  | ast.Beats
  | ast.Controller
  | ast.Block;
/** What has a list of patterns, in which a fresh name binds an index. */
export type Head = ast.Behaviour | ast.Reward | ast.Edge;
type AnyNode = ast.LeewayAstType[keyof ast.LeewayAstType];

/** The namespaces in which a use is looked up, the nearest first. It copes with trees that have syntax errors. */
export function visibleNames(use: Use): Namespace<AstNode>[] {
  switch (use.$type) {
    case 'Controller':
      return visibleFiles(use).map((file) => ownModels(file.models));
    case 'Block':
    case 'Beats':
      return visibleFiles(use).map((file) => ownControllers(file.controllers));
    case 'Override':
    case 'SweepLine':
      return ownersOf(use).map((owner) => namespace(owner.constants));
    case 'Varied':
      return modelsAround(use).map((model) => namespace(model.constants));
    case 'Assignment':
      return modelsAround(use).map(variableNames);
    case 'Member':
      return memberNames(use);
    case 'Reference':
      return referenceNames(use);
  }
}

export function usedName(use: Use): string {
  const reference = use.$type === 'Controller' ? use.model : use.$type === 'Block' ? use.controller : use.target;
  return reference?.$refText ?? '';
}

/** The declaration that a use names. It does not depend on Langium's linker, which gives the same answer. */
export function targetOf(use: ast.Reference): ast.Named | undefined;
export function targetOf(use: ast.Member): ast.Listed | undefined;
export function targetOf(use: ast.Assignment): ast.Variable | undefined;
export function targetOf(use: ast.Override | ast.Varied | ast.SweepLine): ast.Constant | undefined;
export function targetOf(use: ast.Controller): ast.Model | undefined;
export function targetOf(use: ast.Block | ast.Beats): ast.Controller | undefined;
export function targetOf(use: Use): AstNode | undefined;
export function targetOf(use: Use): AstNode | undefined {
  return find(visibleNames(use), usedName(use));
}

function find(namespaces: readonly Namespace<AstNode>[], name: string): AstNode | undefined {
  for (const names of namespaces) {
    const found = names.get(name);
    if (found) return found;
  }
  return undefined;
}

function visibleFiles(node: AstNode): ast.SourceFile[] {
  const file = AstUtils.findRootNode(node) as ast.SourceFile;
  return file.imports.length === 0 ? [file] : [file, ...sourcesOf(file).importedFiles(file)];
}

/** The controller and the model whose names are in scope at a node. Within the brackets of `beats`, that controller is the rival. */
export function ownersOf(node: AstNode): (ast.Controller | ast.Model)[] {
  let top = node as AnyNode;
  while (top.$container?.$container && (top === node || top.$type !== 'Beats')) top = top.$container as AnyNode;
  if (top.$type === 'Model') return [top];
  const controller = top.$type === 'Block' || top.$type === 'Beats' ? targetOf(top) : top;
  if (controller?.$type !== 'Controller') return [];
  const model = targetOf(controller);
  return model ? [controller, model] : [controller];
}

function modelsAround(node: AstNode): ast.Model[] {
  return ownersOf(node).filter((owner) => owner.$type === 'Model');
}

/** What a member stands for, by its position alone. */
export function roleOf(member: ast.Member): ItemKind | 'nodes' {
  let decision: ast.Decision = member;
  while (decision.$container.$type === 'Fork') decision = decision.$container;
  const { $container: parent, $containerProperty: property } = decision;
  if (property === 'next' || property === 'node') return 'nodes';
  if (parent.$type === 'Edge' || parent.$type === 'Observed') return 'observations';
  if (property === 'patterns' || property === 'action') return 'actions';
  return statementOf(member).kind === 'observe' ? 'observations' : 'states';
}

/** The line of a model, controller or block that holds a node. */
export function statementOf(node: AstNode): AstNode & { readonly kind?: string } {
  let statement = node;
  while (statement.$container?.$container?.$container) statement = statement.$container;
  return statement;
}

function memberNames(member: ast.Member): Namespace<AstNode>[] {
  const role = roleOf(member);
  if (role !== 'nodes') return modelsAround(member).map((model) => itemNames(model, role));
  return ownersOf(member).flatMap((owner) => (owner.$type === 'Controller' ? [nodeNames(owner)] : []));
}

function referenceNames(reference: ast.Reference): Namespace<AstNode>[] {
  const names = valuesAt(reference);
  if (reference.called) {
    // A constant named `floor` leaves the function of that name in reach.
    const isOwn = find(names, usedName(reference))?.$type === 'Definition';
    return isOwn ? [...names, BUILTIN_DECLARATIONS] : [BUILTIN_DECLARATIONS, ...names];
  }
  const statement = statementOf(reference);
  if (['Reward', 'Definition', 'Node'].includes(statement.$type) || statement.kind === 'observe') {
    const observations = modelsAround(reference).map((model) => itemNames(model, 'observations'));
    const isHidden = statement.$type === 'Node' && isUselessInNode(find(names, usedName(reference)), reference);
    names.splice(isHidden ? 0 : names.length, 0, ...observations);
  }
  const dimension = dimensionAt(reference);
  return dimension?.$type === 'NamedDimension' ? [namespace(dimension.values), ...names] : names;
}

/** A node cannot read the state, and a value is no condition. So there an observation of the same name goes first. */
function isUselessInNode(found: AstNode | undefined, { $container, $containerProperty }: ast.Reference): boolean {
  if (found?.$type !== 'EnumValue') return found?.$type === 'Item' || found?.$type === 'Variable';
  const { operator = '' } = $container as Partial<ast.Binary | ast.Unary>;
  return $containerProperty === 'condition' || ['and', 'or', 'not'].includes(operator);
}

/** The parts of an `if` and of a draw that give its value. */
const GIVING_VALUE = new Set<string | undefined>(['yes', 'no', 'distribution', 'entries', 'outcome']);

/** Where a node gives an index of a state, an action or an observation: how that index is declared. */
export function dimensionAt(node: AstNode): ast.Dimension | ast.NamedDimension | undefined {
  let index = node;
  while (GIVING_VALUE.has(index.$containerProperty) || index.$container?.$type === 'DrawnValue')
    index = index.$container as AstNode;
  const indexed = index.$container;
  const family = index.$containerProperty === 'indices' && indexed && isUse(indexed) ? targetOf(indexed) : undefined;
  return family?.$type === 'Item' ? (family as ast.Item).sizes.at(index.$containerIndex ?? 0) : undefined;
}

function valuesAt(node: AstNode): Namespace<AstNode>[] {
  const names: Namespace<AstNode>[] = [];
  for (let child = node; child.$container; child = child.$container) {
    const locals = localsFor(child.$container as AnyNode, child);
    if (locals?.size) names.push(locals);
  }
  const owners = ownersOf(node);
  const models = owners.filter((owner) => owner.$type === 'Model');
  const indices = models.map(indexNames);
  if (!['GoalLine', 'Perturb'].includes(statementOf(node).$type))
    return [...names, ...owners.map(valueNames), ...indices];
  const isCompared = ['==', '!='].includes((node.$container as Partial<ast.Binary>).operator ?? '');
  return [...names, ...models.flatMap((model) => goalNames(model, isCompared)), ...indices];
}

/** The names that `parent` declares for the part `child`. */
function localsFor(parent: AnyNode, child: AstNode): Namespace<AstNode> | undefined {
  const before = <T>(list: T[], property: string): T[] =>
    child.$containerProperty === property ? list.slice(0, child.$containerIndex) : list;
  switch (parent.$type) {
    case 'Entry':
    case 'Choice':
    case 'Element':
    case 'Assignment': {
      if (parent.loops.length === 0) return undefined;
      return namespace(
        before(parent.loops, 'loops')
          .flatMap((loop) => loop.index ?? [])
          .reverse(),
      );
    }
    case 'Loop':
      return child.$containerProperty === 'condition' && parent.index ? namespace([parent.index]) : undefined;
    case 'Definition':
      return namespace(parent.parameters);
    case 'Node':
      if (isOwnIndex(parent) && child.$containerProperty !== 'indices') return namespace([parent]);
      return namespace(before(parent.indices, 'indices').filter((index) => index.$type === 'Index'));
    case 'Behaviour':
    case 'Reward':
    case 'Edge':
      return bindersOf(parent);
    default:
      return undefined;
  }
}

/** In `node count[0..2]`, the family's name stands for its index too. */
export function isOwnIndex({ indices }: ast.Node): boolean {
  return indices.length === 1 && indices[0].$type === 'Dimension';
}

/** Without `high`, the index has the one value `low`. */
export function endsOf(index: ast.Index | ast.Dimension): ast.Interval | ast.Dimension {
  return index.$type === 'Index' ? index.range : index;
}

/** The first mention of each fresh name that stands as an index in a head. */
export function bindersOf(head: Head): Namespace<ast.Reference> | undefined {
  let binders: Map<string, ast.Reference> | undefined;
  for (const pattern of head.patterns) {
    for (const index of pattern.indices) {
      if (!isBareName(index)) continue;
      const name = usedName(index);
      if (!binders?.has(name) && !find(valuesAt(head), name)) (binders ??= new Map()).set(name, index);
    }
  }
  return binders;
}

function isBareName(expression: ast.Expression): expression is ast.Reference {
  return (
    expression.$type === 'Reference' && !expression.called && !expression.primed && expression.indices.length === 0
  );
}

/** The fresh name that an index of a pattern spells, if it does. */
export function binderOf(index: ast.Expression): ast.Reference | undefined {
  const target = isBareName(index) ? targetOf(index) : undefined;
  return target?.$type === 'Reference' ? target : undefined;
}

const USE_TYPES: ReadonlySet<string> = new Set([
  'Reference',
  'Member',
  'Assignment',
  'Override',
  'Varied',
  'SweepLine',
  'Beats',
  'Controller',
  'Block',
]);

export function isUse(node: AstNode): node is Use {
  return USE_TYPES.has(node.$type);
}
