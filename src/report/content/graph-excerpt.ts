import type { VisitGraph, Visits } from '../../model/explanation.js';
import type { Diagram, DiagramEdge } from './graph-diagram.js';

/** More edges than this take long to lay out and cannot be read. */
const MOST_EDGES = 80;

export function mostVisits({ nominal, worst }: Visits): number {
  return Math.max(nominal, worst);
}

/** The start and the most visited nodes, `size` in all. */
export function coreOf(graph: VisitGraph, size: number): VisitGraph {
  const { nodes } = graph;
  if (nodes.length <= size) return graph;
  const start = nodes.findIndex((node) => node.start);
  const kept = [...nodes.keys()]
    .sort(
      (first, second) =>
        +(second === start) - +(first === start) || mostVisits(nodes[second]) - mostVisits(nodes[first]),
    )
    .slice(0, size);
  return subgraph(graph, kept);
}

export function subgraph({ nodes, nodeCount, edges }: Diagram, kept: readonly number[]): Diagram {
  return {
    nodeCount,
    nodes: kept.map((index) => nodes[index]),
    edges: edges
      .map((edge) => ({ ...edge, from: kept.indexOf(edge.from), to: kept.indexOf(edge.to) }))
      .filter(({ from, to }) => from >= 0 && to >= 0),
  };
}

/** The busiest edges. Each node's busiest way in comes first, so that no node is left floating. */
export function mainEdges({ nodes, nodeCount, edges }: Diagram): DiagramEdge[] {
  const most = nodes.length < nodeCount ? Math.min(MOST_EDGES, 2 * nodes.length) : MOST_EDGES;
  const ranked = edges.toSorted((first, second) => mostVisits(second) - mostVisits(first));
  const entering = ranked.filter(({ from, to }) => from !== to);
  const waysIn = new Map(entering.toReversed().map((edge) => [edge.to, edge]));
  const chosen = new Set([...new Set([...waysIn.values(), ...ranked])].slice(0, most));
  return edges.filter((edge) => chosen.has(edge));
}
