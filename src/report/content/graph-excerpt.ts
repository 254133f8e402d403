import type { VisitedEdge, VisitGraph, Visits } from '../../model/explanation.js';

/** More edges than this take long to lay out and cannot be read. */
const MOST_EDGES = 80;
export const MOST_LABELLED_EDGES = 30;
const CORE_NODES = 12;

export function mostVisits({ nominal, worst }: Visits): number {
  return Math.max(nominal, worst);
}

/** The start and the most visited nodes of a crowded graph; any other graph as it is. */
export function coreOf(graph: VisitGraph): VisitGraph {
  const { nodes, edges } = graph;
  if (nodes.length <= CORE_NODES || edges.length <= MOST_LABELLED_EDGES) return graph;
  const start = nodes.findIndex((node) => node.start);
  const kept = [...nodes.keys()]
    .sort(
      (first, second) =>
        +(second === start) - +(first === start) || mostVisits(nodes[second]) - mostVisits(nodes[first]),
    )
    .slice(0, CORE_NODES);
  return subgraph(graph, kept);
}

export function subgraph({ nodes, nodeCount, edges }: VisitGraph, kept: readonly number[]): VisitGraph {
  return {
    nodeCount,
    nodes: kept.map((index) => nodes[index]),
    edges: edges
      .map((edge) => ({ ...edge, from: kept.indexOf(edge.from), to: kept.indexOf(edge.to) }))
      .filter(({ from, to }) => from >= 0 && to >= 0),
  };
}

/** The busiest edges. Each node's busiest way in comes first, so that no node is left floating. */
export function mainEdges({ nodes, nodeCount, edges }: VisitGraph): VisitedEdge[] {
  const most = nodes.length < nodeCount ? Math.min(MOST_EDGES, 2 * nodes.length) : MOST_EDGES;
  const ranked = edges.toSorted((first, second) => mostVisits(second) - mostVisits(first));
  const entering = ranked.filter(({ from, to }) => from !== to);
  const waysIn = new Map(entering.toReversed().map((edge) => [edge.to, edge]));
  const chosen = new Set([...new Set([...waysIn.values(), ...ranked])].slice(0, most));
  return edges.filter((edge) => chosen.has(edge));
}
