import { refuse, type Fix } from '../../model/diagnostic.js';
import type { WorkContext } from '../../model/limits.js';
import type { Settings } from '../../model/problem.js';
import { parseOverrides } from '../checks/overrides.js';
import { unusedControllerParts } from '../checks/unused-controller-parts.js';
import { compileController } from '../compile/controller.js';
import { asInputErrors } from '../compile/fault.js';
import { Scope } from '../compile/scope.js';
import type * as ast from '../generated/ast.js';
import { targetOf } from '../names/lookup.js';
import { selfText } from '../names/member-text.js';
import type { CompiledController, CompiledModel, ControllerDeclaration, ModelDeclaration } from '../program.js';
import { BROKEN_IMPORT } from '../rules.js';
import { appendListed, fix, insertInside } from '../syntax/edits.js';
import { namePlace } from '../syntax/places.js';
import { sourcesOf } from '../workspace/sources.js';
import { requireNoErrors } from './errors.js';
import { inputsOf } from './inputs.js';
import { amountOf } from './settings.js';

export function declareController(node: ast.Controller, model: ModelDeclaration): ControllerDeclaration {
  const place = namePlace(node);
  return {
    name: node.name,
    place,
    model,
    constants: node.constants.map(({ name }) => name),
    inputs: () => inputsOf(targetOf(node) as ast.Model, node),
    get source(): ControllerDeclaration['source'] {
      if (node.path !== undefined) {
        const start = node.startNode && amountOf(node.startNode);
        return { kind: 'imported', file: sourcesOf(node).pathOf(node), start, unexpected: node.unexpected };
      }
      return {
        kind: 'written',
        compile: (compiled, context, own) => asInputErrors(place, () => compile(node, compiled, context, own)),
      };
    },
  };
}

function compile(
  node: ast.Controller,
  { pomdp, constants }: Partial<CompiledModel>,
  context: WorkContext,
  own?: Settings['constants'],
): CompiledController {
  requireNoErrors(node.$container);
  const model = targetOf(node) as ast.Model;
  const overrides = own
    ? new Map([...parseOverrides(constants, [model]), ...parseOverrides(own, [node, model])])
    : parseOverrides(constants, [node, model]);
  const scope = new Scope(model, overrides, context);
  for (const kind of ['actions', 'observations'] as const) {
    const { names } = scope.items(kind);
    const built = pomdp?.[kind] ?? names;
    if (names.length === built.length && names.every((name, index) => name === built[index])) continue;
    refuse(
      BROKEN_IMPORT,
      `The ${kind} of '${model.name}' changed while it was being read. Run again.`,
      namePlace(model),
    );
  }
  const tables = compileController(node, scope, pomdp?.visible?.names ?? []);
  const families = scope.nodes(node).declarations;
  return {
    controller: tables.controller,
    diagnostics: [],
    deadEnds: tables.deadEnds,
    nodePlace: (member) => namePlace(families[member]),
    missingEdgeFixes: (member, observations) =>
      missingEdgeFixes(
        families[member],
        observations.map((observation) => scope.items('observations').sourceText(observation)),
      ),
    unusedParts: (reachedNodes, takenEdges) =>
      unusedControllerParts(node, families, tables, { reachedNodes, takenEdges }),
  };
}

/** The new edges lead back to the node itself, for the user to redirect. */
function missingEdgeFixes(node: ast.Node, observations: readonly string[]): Fix[] {
  const self = selfText(node);
  if (self === undefined) return [];
  const last = node.edges.at(-1);
  const add = (title: string, heads: readonly string[]): Fix => {
    const edges = heads.map((head) => `${head} -> ${self}`);
    return fix(
      `${title}, leading back to this node`,
      last ? appendListed(last, edges) : insertInside(node, edges.join(', ')),
    );
  };
  const title =
    observations.length === 1 ? `Add an edge for ${observations[0]}` : `Add the ${observations.length} missing edges`;
  return [add(title, observations), add("Add an 'else' edge", ['else'])];
}
