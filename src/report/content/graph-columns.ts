import type { Diagram } from './graph-diagram.js';
import { subgraph } from './graph-excerpt.js';

/**
 * Cuts a graph that is drawn downward into at most `count` parts of about equal height. `depths` has each node's distance
 * from the top. A cut goes through a node that no edge passes by, and both parts keep that node.
 */
export function columnsOf(graph: Diagram, depths: readonly number[], count: number): Diagram[] {
  const [top, bottom] = [Math.min(...depths), Math.max(...depths)];
  const isPassedBy = (depth: number): boolean =>
    graph.edges.some(({ from, to }) => (depths[from] - depth) * (depths[to] - depth) < 0);
  const isAlone = (depth: number): boolean => depths.indexOf(depth) === depths.lastIndexOf(depth);
  const waists = depths.filter((depth) => depth > top && depth < bottom && isAlone(depth) && !isPassedBy(depth));
  const cuts = new Set([top]);
  for (let part = 1; part < count && waists.length > 0; part++) {
    const ideal = top + ((bottom - top) * part) / count;
    cuts.add(waists.reduce((best, depth) => (Math.abs(depth - ideal) < Math.abs(best - ideal) ? depth : best)));
  }
  return [...cuts].map((from, index, all) => {
    const kept = [...depths.keys()].filter(
      (node) => depths[node] >= from && depths[node] <= (all[index + 1] ?? bottom),
    );
    return { ...subgraph(graph, kept), nodeCount: kept.length + graph.nodeCount - graph.nodes.length };
  });
}
