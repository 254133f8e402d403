// Which nodes of a controller's graph are drawn as one box.
import { familiesOf, findChains } from '../../model/chains.js';
import type { VisitGraph } from '../../model/explanation.js';
import { shorten } from '../../model/quote.js';

/** A graph of so few nodes reads best as it is. */
const FEW_NODES = 6;
/** Two nodes are often alike by chance. */
const SHORTEST_CHAIN = 3;

/** Nodes of one action, or of one family of actions, in their order. */
export interface Fold {
  readonly name: string;
  readonly nodes: readonly number[];
}

/** The families, and then the chains among the other nodes. No node is in two folds. */
export function foldsOf(graph: VisitGraph): Fold[] {
  if (graph.nodes.length <= FEW_NODES) return [];
  const families = familyFolds(graph);
  return [...families, ...chainFolds(graph, new Set(families.flatMap(({ nodes }) => nodes)))];
}

/** A family is cut wherever its action changes in more than its index. */
function familyFolds({ nodes }: VisitGraph): Fold[] {
  return familiesOf(nodes.map(({ name }) => name)).flatMap(({ name, low, nodes: members }) => {
    const actionAt = (at: number): string => withoutIndex(nodes[members[at]].action);
    const starts = [...members.keys()].filter((at) => at === 0 || actionAt(at) !== actionAt(at - 1));
    return starts.flatMap((from, index) => {
      const to = starts[index + 1] ?? members.length;
      const range = `[${low + from}..${low + to - 1}]`;
      return to - from > 1 ? { name: shorten(name, 18) + range, nodes: members.slice(from, to) } : [];
    });
  });
}

export function withoutIndex(action: string): string {
  return action.replace(/\[.*\]$/, '[…]');
}

function chainFolds({ nodes, edges }: VisitGraph, taken: ReadonlySet<number>): Fold[] {
  const columns = new Map([...new Set(edges.flatMap((edge) => edge.observations))].map((name, at) => [name, at]));
  const next = new Int32Array(nodes.length * columns.size).fill(-1);
  for (const { from, to, observations } of edges) {
    for (const name of observations) next[from * columns.size + (columns.get(name) ?? 0)] = to;
  }
  // A node with an action of its own joins no chain.
  const actions = nodes.map(({ action }, node) =>
    taken.has(node) ? nodes.length + node : nodes.findIndex((other) => other.action === action),
  );
  return findChains({ actions, next })
    .filter((chain) => chain.nodes.length >= SHORTEST_CHAIN)
    .map(({ nodes: members }) => ({
      name: [members[0], members[members.length - 1]].map((node) => shorten(nodes[node].name, 14)).join(' … '),
      nodes: members,
    }));
}
