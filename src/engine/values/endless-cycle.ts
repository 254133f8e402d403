import { bonusOf, type Product } from '../product/product.js';
import { OUTSIDE } from './end-components.js';
import type { Classification } from './qualitative.js';
import type { Nature } from './nature.js';

/** The vertices of a short cycle that collects for ever or never arrives, which gives the vertex `start` its kind of value. */
export function findCycle(
  product: Product,
  { bounds, payoff }: Nature,
  classes: Classification,
  start: number,
): number[] {
  const { offsets, targets } = product;
  const { kinds, component } = classes;
  const edgesOf = (vertex: number): number[] =>
    Array.from({ length: offsets[vertex + 1] - offsets[vertex] }, (_, index) => offsets[vertex] + index).filter(
      (edge) => bounds.mayTake(vertex, edge) && kinds[targets[edge]] === kinds[start],
    );
  const innerEdgesOf = (vertex: number): number[] =>
    edgesOf(vertex).filter((edge) => component[vertex] !== OUTSIDE && component[targets[edge]] === component[vertex]);
  const collectingEdgeOf = (vertex: number): number | undefined =>
    innerEdgesOf(vertex).find(
      (edge) => product.neverArriving !== undefined || payoff.rewards[vertex] !== 0 || bonusOf(payoff, edge) !== 0,
    );
  const shortestPath = (from: number, follow: typeof edgesOf, isEnd: (vertex: number) => boolean): number[] => {
    const parents = new Map([[from, -1]]);
    for (const [vertex] of parents) {
      if (!isEnd(vertex)) {
        for (const edge of follow(vertex)) if (!parents.has(targets[edge])) parents.set(targets[edge], vertex);
        continue;
      }
      const path = [];
      for (let at = vertex; at >= 0; at = parents.get(at) as number) path.push(at);
      return path.reverse();
    }
    return [];
  };
  const collector = shortestPath(start, edgesOf, (vertex) => collectingEdgeOf(vertex) !== undefined).at(-1);
  if (collector === undefined) return [];
  const back = shortestPath(
    targets[collectingEdgeOf(collector) as number],
    innerEdgesOf,
    (vertex) => vertex === collector,
  );
  return [collector, ...back.slice(0, -1)];
}
