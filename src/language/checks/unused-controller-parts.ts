import { MultiMap } from 'langium';
import { diagnose, type Diagnostic, type Fix } from '../../model/diagnostic.js';
import type { ControllerTables } from '../compile/controller.js';
import type * as ast from '../generated/ast.js';
import { statementOf, targetOf } from '../names/lookup.js';
import { partsOfFamily } from '../names/namespaces.js';
import { UNREACHABLE_NODE, UNTAKEN_EDGE } from '../rules.js';
import { fix, remove, removeListed } from '../syntax/edits.js';
import { headPlace, namePlace } from '../syntax/places.js';

interface Coverage {
  readonly reachedNodes: Uint8Array;
  /** At `node * observation count + observation`. */
  readonly takenEdges: Uint8Array;
}

/** `families` gives each node's declaration. A family counts as used when one member is. */
export function unusedControllerParts(
  controller: ast.Controller,
  families: readonly ast.Node[],
  { edgeOf, hidden }: ControllerTables,
  { reachedNodes, takenEdges }: Coverage,
): Diagnostic[] {
  const reached = new Set(families.filter((_family, node) => reachedNodes[node]));
  const observationCount = edgeOf.length / families.length;
  const taken = new Set<ast.Edge>(hidden.keys());
  takenEdges.forEach((isTaken, slot) => {
    if (isTaken && edgeOf[slot] >= 0) taken.add(families[Math.floor(slot / observationCount)].edges[edgeOf[slot]]);
  });
  const ways = waysInto(controller);
  return controller.nodes.flatMap((node) => {
    if (reached.has(node)) return node.edges.filter((edge) => !taken.has(edge)).map(untakenEdge);
    if (partsOfFamily(node).length > 1)
      return diagnose(UNREACHABLE_NODE, `No run reaches this part of the family '${node.name}'.`, namePlace(node));
    const message = `No run reaches the node '${node.name}'.`;
    return diagnose(UNREACHABLE_NODE, message, namePlace(node), removalFixes(node, ways.get(node)));
  });
}

function untakenEdge(edge: ast.Edge): Diagnostic {
  const message = "No run takes this edge. It can matter only with 'support open' or other constants.";
  return diagnose(UNTAKEN_EDGE, message, headPlace(edge), [fix('Remove this edge', removeListed(edge))]);
}

function waysInto({ starts, nodes }: ast.Controller): MultiMap<ast.Listed | undefined, ast.Member> {
  const members = [
    ...starts.map(({ node }) => node),
    ...nodes.flatMap((node) => node.next ?? node.edges.map(({ next }) => next)),
  ].flatMap(choicesOf);
  return new MultiMap(members.map((member) => [targetOf(member), member]));
}

function choicesOf(node: ast.Decision): ast.Member[] {
  return node.$type === 'Member' ? [node] : [node.yes, node.no].flatMap(choicesOf);
}

/** The edges into the node go with it. Any other mention would be left dangling, so then there is no fix. */
function removalFixes(node: ast.Node, ways: readonly ast.Member[]): Fix[] {
  const edges = ways.filter((way) => statementOf(way) !== node).map(({ $container }) => $container);
  const isOneEdgeEach =
    edges.every(({ $type }) => $type === 'Edge') && new Set(edges.map(statementOf)).size === edges.length;
  if (!isOneEdgeEach) return [];
  return [
    fix(
      `Remove '${node.name}'${edges.length > 0 ? ' and the edges to it' : ''}`,
      remove(node),
      edges.flatMap(removeListed),
    ),
  ];
}
