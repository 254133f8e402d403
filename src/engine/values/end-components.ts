import { Growable } from '../../model/sparse.js';
import type { Budget } from '../budget.js';
import type { Product } from '../product/product.js';
import type { BranchBounds, EdgeFilter } from './branch-bounds.js';
import { reverseGraph, scheduleComponents, type ReversedGraph } from './components.js';

/** The label of a vertex that belongs to no group. */
export const OUTSIDE = -1;

/** Where nature can keep a run, and where it can bring one, within its present bounds. It looks at no probability's size. */
export class Reachability {
  private reversedGraph?: ReversedGraph;

  constructor(
    private readonly product: Product,
    private readonly bounds: BranchBounds,
    private readonly budget: Budget,
  ) {}

  /**
   * The largest groups of allowed vertices in which nature can keep a run for ever by allowed edges, visiting all of the
   * group. Each is labelled by one of its vertices.
   */
  endComponents(allowsVertex: (vertex: number) => boolean, allowsEdge: EdgeFilter): Int32Array {
    const { vertexCount, start, ending } = this.product;
    const labels = new Int32Array(vertexCount);
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      if (vertex === start || ending[vertex] > 0 || !allowsVertex(vertex)) labels[vertex] = OUTSIDE;
    }
    this.dropLeavers(labels, allowsEdge);
    while (labels.some((label) => label !== OUTSIDE)) {
      this.splitIntoComponents(labels, allowsEdge);
      if (!this.dropLeavers(labels, allowsEdge)) break;
    }
    return labels;
  }

  /** For each vertex, the fewest edges to a target, through vertices that are passable; -1 where there is no way. */
  distancesTo(isTarget: (vertex: number) => boolean, isPassable: (vertex: number) => boolean = () => true): Int32Array {
    const { offsets, targets: sources, mirrors } = this.reversed;
    const distances = new Int32Array(this.product.vertexCount).fill(-1);
    const queue = new Growable(Int32Array);
    for (let vertex = 0; vertex < distances.length; vertex++) {
      if (!isPassable(vertex) || !isTarget(vertex)) continue;
      distances[vertex] = 0;
      queue.push(vertex);
    }
    for (let head = 0; head < queue.length; head++) {
      const vertex = queue.items[head];
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        const source = sources[edge];
        if (distances[source] >= 0 || !isPassable(source) || !this.bounds.mayTake(source, mirrors[edge])) continue;
        distances[source] = distances[vertex] + 1;
        queue.push(source);
      }
    }
    this.budget.spend(sources.length);
    return distances;
  }

  /** Of the vertices labelled 0, leaves that label to those from which nature can make sure of meeting a target. */
  keepSureToReach(labels: Int32Array, isTarget: (vertex: number) => boolean): void {
    for (let isChanged = true; isChanged;) {
      isChanged = this.dropLeavers(labels, () => true);
      this.distancesTo(isTarget, (vertex) => labels[vertex] !== OUTSIDE).forEach((distance, vertex) => {
        if (distance >= 0 || labels[vertex] === OUTSIDE) return;
        labels[vertex] = OUTSIDE;
        isChanged = true;
      });
    }
  }

  private get reversed(): ReversedGraph {
    return (this.reversedGraph ??= reverseGraph(this.product));
  }

  /** Drops each vertex that cannot keep to its own group. Says whether there was one. */
  private dropLeavers(labels: Int32Array, allowsEdge: EdgeFilter): boolean {
    const { offsets, targets: sources } = this.reversed;
    const { targets } = this.product;
    const dropped = new Growable(Int32Array);
    let label = 0;
    const staysInside: EdgeFilter = (edge) => labels[targets[edge]] === label && allowsEdge(edge);
    const examine = (vertex: number): void => {
      label = labels[vertex];
      if (label === OUTSIDE || this.bounds.canKeepTo(vertex, staysInside)) return;
      labels[vertex] = OUTSIDE;
      dropped.push(vertex);
    };
    for (let vertex = 0; vertex < labels.length; vertex++) examine(vertex);
    for (let head = 0; head < dropped.length; head++) {
      const vertex = dropped.items[head];
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) examine(sources[edge]);
    }
    this.budget.spend(2 * targets.length);
    return dropped.length > 0;
  }

  private splitIntoComponents(labels: Int32Array, allowsEdge: EdgeFilter): void {
    const { offsets, targets, vertexCount } = this.product;
    const inner = { offsets: new Int32Array(vertexCount + 1), targets: new Growable(Int32Array) };
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      for (let edge = offsets[vertex]; labels[vertex] !== OUTSIDE && edge < offsets[vertex + 1]; edge++) {
        const isInner = labels[targets[edge]] === labels[vertex] && allowsEdge(edge);
        if (isInner && this.bounds.mayTake(vertex, edge)) inner.targets.push(targets[edge]);
      }
      inner.offsets[vertex + 1] = inner.targets.length;
    }
    const { order, blocks } = scheduleComponents({ offsets: inner.offsets, targets: inner.targets.finish() });
    // A vertex on no cycle is a group of its own, which it cannot keep to.
    for (const { from, to, cyclic } of blocks) {
      for (let at = from; at < to; at++)
        if (labels[order[at]] !== OUTSIDE) labels[order[at]] = order[cyclic ? from : at];
    }
    this.budget.spend(3 * targets.length);
  }
}
