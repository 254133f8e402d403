import { AstUtils, type AstNode } from 'langium';
import { nameText } from '../../formats/leeway-names.js';
import type * as ast from '../generated/ast.js';
import { builtinOf, type Aggregate, type Builtin } from '../names/builtins.js';
import { binderOf, dimensionAt, ownersOf, statementOf, targetOf, usedName, type Head } from '../names/lookup.js';
import { itemNames, valueNames } from '../names/namespaces.js';
import { nearestName } from '../names/nearest.js';
import { AMBIGUOUS_NAME, TYPE_MISMATCH, UNKNOWN_NAME } from '../rules.js';
import { fix, replace, wrap } from '../syntax/edits.js';
import { walk } from '../syntax/places.js';
import { reportPrimedSensor } from './previous-state.js';
import * as types from './type.js';
import { BOOL, INT, REAL, Reads, UNKNOWN, UNTYPED, describeType, fits, innermost, join, type Typed } from './type.js';
import type { Site, Typing } from './typing.js';

export function typeOfReference(node: ast.Reference, site: Site, typing: Typing): Typed {
  const target = targetOf(node);
  if (!target) return UNTYPED;
  const builtin = builtinOf(target);
  const whole = builtin ? builtinCall(node, builtin, site, typing) : declared(node, target, site, typing);
  const depth = types.depthOf(whole.type);
  const isWhole = node.indices.length === 0 && target.$type !== 'Item';
  const wanted = node.called || isWhole ? 0 : innermost(whole.type) === UNKNOWN ? undefined : depth;
  const indexReads = typing.indices(node, wanted, site);
  const type = isWhole ? whole.type : innermost(whole.type);
  if (type === BOOL) checkUnambiguous(node, target, typing);
  const { reads } = typing.reading(node, type, node.primed ? primed(node, whole, site, typing) : whole.reads, site);
  return { type, reads: reads | indexReads | (whole.argumentReads ?? 0) };
}

/** Whether a node is a name that itself reads the state, and so may take a prime. */
export function readsState(node: AstNode, typing: Typing): node is ast.Reference {
  const target = node.$type === 'Reference' ? targetOf(node as ast.Reference) : undefined;
  if (target?.$type === 'Definition') return !builtinOf(target) && typing.declaration(target).reads === Reads.state;
  return target?.$type === 'Variable' || (target?.$type === 'Item' && target.$container.kind === 'states');
}

/** A prime moves what the name itself reads. Its arguments and indices stay as they are. */
type Whole = Typed & { readonly argumentReads?: number };

function primed(node: ast.Reference, whole: Whole, site: Site, typing: Typing): number {
  if (whole.reads !== Reads.state && whole.type !== UNKNOWN) {
    const message = `'${usedName(node)}' cannot have a prime. A prime means the value in the next state, so it is allowed only on a name that reads the state and nothing else. Remove the prime.`;
    typing.report(TYPE_MISMATCH, node, message);
    return Reads.nothing;
  }
  if (site.may & Reads.next || statementOf(node).kind !== 'observe') return Reads.next;
  reportPrimedSensor(node, typing);
  return Reads.state;
}

function declared(node: ast.Reference, target: ast.Named, site: Site, typing: Typing): Whole {
  if (target.$type === 'Definition') return definitionCall(node, target, site, typing);
  if (node.called) typing.report(TYPE_MISMATCH, node, `'${usedName(node)}' is not a function. Indices go in [ ].`);
  switch (target.$type) {
    case 'Constant':
      return typing.declaration(target);
    case 'Parameter':
      return { type: site.parameters?.get(target) ?? UNKNOWN, reads: Reads.nothing };
    case 'EnumValue':
      return { type: { kind: 'enum', values: [target.name] }, reads: Reads.nothing };
    case 'Variable':
      return { type: types.arrayOf(types.typeOfVariable(target), target.sizes.length), reads: Reads.state };
    case 'Item': {
      const reads = target.$container.kind === 'states' ? Reads.state : Reads.observation;
      return { type: types.arrayOf(BOOL, target.sizes.length), reads };
    }
    case 'Reference':
      checkBound(node, target, typing);
      if (node === target) checkMisspeltIndex(node, typing);
      return { type: types.typeOfIndex(dimensionAt(target)), reads: Reads.nothing };
    case 'Node':
      checkOwnIndex(node, target, typing);
      return { type: INT, reads: Reads.nothing };
    case 'Index':
      return { type: INT, reads: Reads.nothing };
  }
}

function definitionCall(node: ast.Reference, target: ast.Definition, site: Site, typing: Typing): Whole {
  const given = node.elements.map(({ value }) => typing.of(value, site));
  if (!hasArguments(node, target.parameters.length, typing)) return UNTYPED;
  const typed = typing.call(
    node,
    target,
    given.map(({ type }) => type),
  );
  return { type: typed.type, reads: typed.reads, argumentReads: readsOf(given) };
}

function builtinCall(node: ast.Reference, builtin: Builtin, site: Site, typing: Typing): Whole {
  if (builtin.kind === 'aggregate') return aggregateCall(node, builtin, site, typing);
  if (!hasArguments(node, builtin.kind === 'numeric' ? builtin.arity : 1, typing)) return UNTYPED;
  const wanted = { numeric: REAL, state: BOOL, length: types.arrayOf(UNKNOWN, 1) }[builtin.kind];
  const given = node.elements.map(({ value }) => typing.expect(value, wanted, site));
  const result = builtin.kind === 'numeric' ? builtin.result : builtin.kind === 'state' ? 'bool' : 'int';
  return { type: resultType(result, given), reads: Reads.nothing, argumentReads: readsOf(given) };
}

function aggregateCall(node: ast.Reference, builtin: Aggregate, site: Site, typing: Typing): Whole {
  if (node.elements.length === 0) typing.report(TYPE_MISMATCH, node, `'${usedName(node)}' takes at least one value.`);
  const wanted = builtin.takes === 'bool' ? BOOL : REAL;
  const given = node.elements.map(({ loops, value }) => {
    const typed = typing.of(value, site);
    const type = innermost(typed.type);
    if (!fits(type, wanted)) {
      typing.report(TYPE_MISMATCH, value, `This is ${describeType(type)}, but it must be ${describeType(wanted)}.`);
    }
    return { type, reads: typed.reads | typing.loops(loops, site) };
  });
  return { type: resultType(builtin.result, given), reads: Reads.nothing, argumentReads: readsOf(given) };
}

function resultType(result: 'int' | 'real' | 'bool' | 'same', given: readonly Typed[]): types.Type {
  if (result !== 'same') return { int: INT, real: REAL, bool: BOOL }[result];
  return given.reduce((joined, { type }) => join(joined, type) ?? UNKNOWN, INT);
}

function readsOf(given: readonly Typed[]): number {
  return given.reduce((reads, typed) => reads | typed.reads, 0);
}

function hasArguments(node: ast.Reference, wanted: number, typing: Typing): boolean {
  const name = usedName(node);
  const loop = node.elements.find(({ loops }) => loops.length > 0)?.loops[0];
  if (loop) {
    typing.report(
      TYPE_MISMATCH,
      loop,
      `'${name}' cannot take a \`for\` loop. Only functions such as sum, min and forall can.`,
    );
  } else if (node.elements.length !== wanted) {
    const count = wanted === 1 ? 'one argument' : `${wanted} arguments`;
    typing.report(TYPE_MISMATCH, node, `'${name}' takes ${count}, not ${node.elements.length}.`);
  }
  return !loop && node.elements.length === wanted;
}

/** A fresh index must have a value whichever pattern of the head matches. */
function checkBound(node: ast.Reference, binder: ast.Reference, typing: Typing): void {
  const head = binder.$container.$container as Head;
  const binds = (indices: readonly ast.Expression[]): boolean => indices.some((index) => binderOf(index) === binder);
  const own = head.patterns.find((pattern) => AstUtils.hasContainerOfType(node, (above) => above === pattern));
  const position = own?.indices.findIndex((index) => AstUtils.hasContainerOfType(node, (above) => above === index));
  const isBound = own
    ? binds(own.indices.slice(0, (position ?? 0) + 1))
    : head.patterns.every(({ indices }) => binds(indices));
  if (isBound) return;
  const cause = own
    ? 'is used before the index that defines it'
    : 'is not an index in every pattern that this line lists';
  typing.report(UNKNOWN_NAME, node, `'${usedName(node)}' ${cause}. Write a separate line for each pattern.`);
}

/** A fresh name matches every value of an index, so a slip in one of its names must not pass for one. */
function checkMisspeltIndex(binder: ast.Reference, typing: Typing): void {
  const type = types.typeOfIndex(dimensionAt(binder));
  const meant = type.kind === 'enum' ? nearestName(usedName(binder), type.values) : undefined;
  if (meant === undefined) return;
  const message = `This index has no value '${usedName(binder)}'. Did you mean ${nameText(meant)}? To match all its values, use a name that differs from all of them, such as 'i'.`;
  typing.report(UNKNOWN_NAME, binder, message, [fix(`Change to ${nameText(meant)}`, replace(binder, nameText(meant)))]);
}

function checkOwnIndex(node: ast.Reference, { name }: ast.Node, typing: Typing): void {
  const other = ownersOf(node).map((owner) => valueNames(owner).get(name)?.$type);
  if (!other.includes('Constant') && !other.includes('Definition')) return;
  const message = `'${name}' could mean the index of this node, or the constant or function of that name. Give the index a name of its own, as in 'node ${nameText(name)}[i in 0..2]'.`;
  typing.report(AMBIGUOUS_NAME, node, message);
}

function checkUnambiguous(node: ast.Reference, target: ast.Named, typing: Typing): void {
  const rule = statementOf(node);
  const picksObservations = rule.kind === 'observe' && AstUtils.hasContainerOfType(node, isUniformCondition);
  if ((rule.$type !== 'Reward' && !picksObservations) || node.primed || node.called) return;
  const name = usedName(node);
  const observation = itemNames(ownersOf(node)[0] as ast.Model, 'observations').get(name);
  if (!observation || observation === target || isInStateCall(node) || saysObserved(rule)) return;
  const message = `'${name}' could mean the state or the observation. Write state(…) or observed … to say which.`;
  typing.report(AMBIGUOUS_NAME, node, message, [
    fix('Use the state of this name', wrap(node, 'state(', ')')),
    fix('Use the observation of this name', wrap(node, 'observed ', '')),
  ]);
}

function isUniformCondition(node: AstNode): boolean {
  return node.$containerProperty === 'condition' && node.$container?.$type === 'Uniform';
}

function isInStateCall(node: ast.Reference): boolean {
  const isStateCall = (above: AstNode): boolean =>
    above.$type === 'Reference' && builtinOf(targetOf(above as ast.Reference))?.kind === 'state';
  return AstUtils.hasContainerOfType(node, isStateCall);
}

/** A rule that marks its observations has said what its bare names are. */
function saysObserved(rule: AstNode): boolean {
  let found = false;
  walk(rule, (node) => (found ||= node.$type === 'Observed'));
  return found;
}
