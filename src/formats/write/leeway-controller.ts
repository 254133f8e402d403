import type { Controller } from '../../model/controller.js';
import { DEFAULT_LIMITS, type Limits } from '../../model/limits.js';
import type { Pomdp } from '../../model/pomdp.js';
import { nameText, stringText } from '../leeway-names.js';
import { edgesOf, otherStarts, STARTS_NOT_KEPT } from './controller-parts.js';
import { commonest, Output, wrap, type Written } from './output.js';

const WIDTH = 120;

/**
 * A `controller` declaration. With `modelPath`, relative to the file being written, a first line brings in the model
 * from there, unless the caller does. Without, the text is to follow that of `writeLeewayModel`.
 */
export function writeLeewayController(
  controller: Controller,
  pomdp: Pomdp,
  modelPath?: string,
  limits: Limits = DEFAULT_LIMITS,
  bringsModel = true,
): Written {
  const output = new Output(limits);
  output.allow('states', controller.nodes.length, 'nodes');
  output.allow('entries', controller.next.length, 'edges');
  if (modelPath !== undefined && bringsModel) {
    output.line(referenceTo(pomdp, modelPath));
    output.line();
  }
  const nodes = controller.nodes.map(nameText);
  const actions = pomdp.actions.map(spellingFor(modelPath));
  const observations = pomdp.observations.map(spellingFor(modelPath));
  output.line(`controller ${nameText(controller.name)} for ${nameText(pomdp.name)} {`);
  output.line(`  start ${nodes[controller.start]}`);
  const starts = otherStarts(controller, pomdp);
  if (modelPath !== undefined)
    for (const { node, when } of starts) output.line(`  start ${nodes[node]} when ${nameText(when)}`);
  else if (starts.length > 0) output.warn(STARTS_NOT_KEPT);
  nodes.forEach((name, node) => {
    const head = `  node ${name}: ${actions[controller.actions[node]]}`;
    output.line(nodeText(head, edgesOf(controller, pomdp, node), nodes, observations));
  });
  output.line('}');
  return output.finish();
}

/** The line that brings in a model from its file. */
export function referenceTo({ name }: Pick<Pomdp, 'name'>, modelPath: string): string {
  return `${isImport(modelPath) ? 'import' : `pomdp ${nameText(name)} from`} ${stringText(modelPath)}`;
}

function isImport(modelPath = ''): boolean {
  return /\.leeway$/i.test(modelPath);
}

/** How the actions and observations of the model at this path, or of a flat copy, are written. */
export function spellingFor(modelPath?: string): (name: string) => string {
  return isImport(modelPath) ? memberText : nameText;
}

/** In a model written in the language, `check[2]` is a member of a family and not a name with brackets in it. */
function memberText(name: string): string {
  const [, family, indices] = /^(.+?)((?:\[\d+\])+)$/.exec(name) ?? [name, name, ''];
  return nameText(family) + indices;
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
    .map(
      ([target, members]) =>
        `${wrap(
          members.map((index) => observations[index]),
          ', ',
        ).join(',\n    ')} -> ${nodes[target]}`,
    );
  if (other !== undefined) texts.push(`else -> ${nodes[other]}`);
  const oneLine = `${head} { ${texts.join(', ')} }`;
  return oneLine.length <= WIDTH ? oneLine : `${head} {\n    ${texts.join(',\n    ')}\n  }`;
}
