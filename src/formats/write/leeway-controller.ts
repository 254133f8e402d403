import { familiesOf, memberName } from '../../model/chains.js';
import type { Controller } from '../../model/controller.js';
import { groupIndices } from '../../model/group-indices.js';
import { DEFAULT_LIMITS, type Limits } from '../../model/limits.js';
import type { Pomdp } from '../../model/pomdp.js';
import { nameText, stringText } from '../leeway-names.js';
import { edgesOf, otherStarts, STARTS_NOT_KEPT } from './controller-parts.js';
import { canFold, familyRules, type FamilyRules } from './leeway-family.js';
import { commonest, Output, wrap, type Written } from './output.js';
import { isImport, spellingFor } from './spelling.js';

const WIDTH = 120;

interface ControllerOptions {
  /** False if the caller writes the line that brings in the model. */
  readonly bringsModel?: boolean;
  /** With it, nodes named like `wait[1]` and `wait[2]` become a family. It names the index of one that counts steps. */
  readonly stepName?: string;
}

/**
 * A `controller` declaration. With `modelPath`, relative to the file being written, a first line brings in the model
 * from there. Without, the text is to follow that of `writeLeewayModel`.
 */
export function writeLeewayController(
  controller: Controller,
  pomdp: Pomdp,
  modelPath?: string,
  limits: Limits = DEFAULT_LIMITS,
  { bringsModel = true, stepName }: ControllerOptions = {},
): Written {
  const output = new Output(limits);
  output.allow('states', controller.nodes.length, 'nodes');
  output.allow('entries', controller.next.length, 'edges');
  if (modelPath !== undefined && bringsModel) {
    output.line(referenceTo(pomdp, modelPath));
    output.line();
  }
  const { nodes, familyAt } = foldedNodes(controller, stepName);
  const spell = spellingFor(modelPath);
  const actions = pomdp.actions.map((_, action) => spell(pomdp, 'actions', action));
  const observations = pomdp.observations.map((_, observation) => spell(pomdp, 'observations', observation));
  output.line(`controller ${nameText(controller.name)} for ${nameText(pomdp.name)} {`);
  output.line(`  start ${nodes[controller.start]}`);
  const starts = otherStarts(controller, pomdp);
  if (modelPath !== undefined)
    for (const { node, when } of starts) output.line(`  start ${nodes[node]} when ${nameText(when)}`);
  else if (starts.length > 0) output.warn(STARTS_NOT_KEPT);
  const written = new Set<FamilyRules>();
  nodes.forEach((name, node) => {
    const family = familyAt.get(node);
    const head = `  node ${family?.head ?? name}: ${actions[controller.actions[node]]}`;
    if (!family) output.line(nodeText(head, edgesOf(controller, pomdp, node), nodes, observations));
    else if (!written.has(family)) output.line(familyText(head, family, observations));
    if (family) written.add(family);
  });
  output.line('}');
  return output.finish();
}

/** Each node as it is written, and the family of each that is in one. */
function foldedNodes(
  controller: Controller,
  stepName: string | undefined,
): { nodes: string[]; familyAt: Map<number, FamilyRules> } {
  const nodes = controller.nodes.map(nameText);
  const familyAt = new Map<number, FamilyRules>();
  if (stepName === undefined) return { nodes, familyAt };
  const families = familiesOf(controller.nodes).filter((family) => canFold(family, controller));
  for (const { name, low, nodes: members } of families)
    members.forEach((node, position) => (nodes[node] = memberName(nameText(name), low + position)));
  for (const family of families) {
    const rules = familyRules(family, controller, nodes, stepName);
    for (const node of family.nodes) familyAt.set(node, rules);
  }
  return { nodes, familyAt };
}

/** The line that brings in a model from its file. */
export function referenceTo({ name }: Pick<Pomdp, 'name'>, modelPath: string): string {
  return `${isImport(modelPath) ? 'import' : `pomdp ${nameText(name)} from`} ${stringText(modelPath)}`;
}

function nodeText(
  head: string,
  edges: Map<number, number[]>,
  nodes: readonly string[],
  observations: readonly string[],
): string {
  if (edges.size === 0) return `${head} { }`;
  // `else` would also cover a missing edge, and so hide it from the support check.
  const isComplete = [...edges.values()].reduce((count, { length }) => count + length, 0) === observations.length;
  const usual = isComplete ? commonest(edges) : undefined;
  if (usual !== undefined && edges.size === 1) return `${head} -> ${nodes[usual]}`;
  const other = usual !== undefined && edges.get(usual)?.length !== 1 ? usual : undefined;
  const texts = [...edges]
    .filter(([target]) => target !== other)
    .map(([target, members]) => `${listed(members, observations)} -> ${nodes[target]}`);
  return withEdges(head, other === undefined ? texts : [...texts, `else -> ${nodes[other]}`]);
}

function familyText(head: string, { edges }: FamilyRules, observations: readonly string[]): string {
  const groups = [...groupIndices(edges.length, (observation) => edges[observation].join('\n')).values()];
  const usual = groups.reduce((most, group) => (group.length > most.length ? group : most));
  const hasElse = usual.length > 1;
  const textsOf = (members: readonly number[], opening: string): string[] =>
    edges[members[0]].map((edge) => `${opening} ${edge}`);
  const named = groups.filter((group) => !hasElse || group !== usual);
  const texts = named.flatMap((members) => textsOf(members, listed(members, observations)));
  return withEdges(head, hasElse ? [...texts, ...textsOf(usual, 'else')] : texts);
}

function listed(members: readonly number[], observations: readonly string[]): string {
  const names = members.map((observation) => observations[observation]);
  return wrap(names, ', ').join(',\n    ');
}

function withEdges(head: string, edges: readonly string[]): string {
  const oneLine = `${head} { ${edges.join(', ')} }`;
  return oneLine.length <= WIDTH ? oneLine : `${head} {\n    ${edges.join(',\n    ')}\n  }`;
}
