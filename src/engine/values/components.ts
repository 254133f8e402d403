import type { Graph } from '../product/product.js';

/** The vertices `order[from]` up to `order[to]`: one strongly connected component, or a run of vertices on no cycle. */
export interface Block {
  readonly from: number;
  readonly to: number;
  readonly cyclic: boolean;
}

/** An order in which to solve: every edge leads into the same cyclic block, or to an earlier vertex. */
export interface Schedule {
  readonly order: Int32Array;
  /** The inverse of `order`. */
  readonly position: Int32Array;
  readonly blocks: readonly Block[];
}

/** Tarjan's algorithm without recursion, for a graph with no edge from a vertex to itself. */
export function scheduleComponents({ offsets, targets }: Graph): Schedule {
  const count = offsets.length - 1;
  const order = new Int32Array(count);
  const blocks: Block[] = [];
  const SCHEDULED = count + 1;
  /** 0 before a visit; then the lowest place on the stack, counted from 1, that the vertex is known to reach. */
  const lowest = new Int32Array(count);
  const nextEdge = offsets.slice(0, count);
  const path = new Int32Array(count);
  const stack = new Int32Array(count);
  let [height, scheduled] = [0, 0];

  const emit = (bottom: number): void => {
    const cyclic = height - bottom > 1;
    const previous = blocks.at(-1);
    const from = !cyclic && previous?.cyclic === false ? (blocks.pop() as Block).from : scheduled;
    while (height > bottom) {
      const vertex = stack[--height];
      lowest[vertex] = SCHEDULED;
      order[scheduled++] = vertex;
    }
    blocks.push({ from, to: scheduled, cyclic });
  };

  for (let root = 0; root < count; root++) {
    if (lowest[root] !== 0) continue;
    path[0] = root;
    for (let depth = 0; depth >= 0;) {
      const vertex = path[depth];
      if (lowest[vertex] === 0) {
        stack[height] = vertex;
        lowest[vertex] = ++height;
      }
      if (nextEdge[vertex] === offsets[vertex + 1]) {
        if (stack[lowest[vertex] - 1] === vertex) emit(lowest[vertex] - 1);
        depth--;
        continue;
      }
      const target = targets[nextEdge[vertex]];
      if (lowest[target] === 0) {
        path[++depth] = target;
      } else {
        lowest[vertex] = Math.min(lowest[vertex], lowest[target]);
        nextEdge[vertex]++;
      }
    }
  }
  return withPositions(order, blocks);
}

/** The schedule for the same graph with its edges turned round. */
export function reverseSchedule({ order, blocks }: Schedule): Schedule {
  const mirrored = blocks.map(({ from, to, cyclic }) => ({ from: order.length - to, to: order.length - from, cyclic }));
  return withPositions(order.toReversed(), mirrored.reverse());
}

export function withPositions(order: Int32Array, blocks: readonly Block[]): Schedule {
  const position = new Int32Array(order.length);
  for (let index = 0; index < order.length; index++) position[order[index]] = index;
  return { order, position, blocks };
}

export interface ReversedGraph extends Graph {
  /** For each edge, the edge of the original graph that it mirrors. */
  readonly mirrors: Int32Array;
}

export function reverseGraph(graph: Graph): ReversedGraph {
  const count = graph.offsets.length - 1;
  const offsets = new Int32Array(count + 1);
  for (let edge = 0; edge < graph.targets.length; edge++) offsets[graph.targets[edge] + 1]++;
  for (let vertex = 0; vertex < count; vertex++) offsets[vertex + 1] += offsets[vertex];
  const next = offsets.slice();
  const targets = new Int32Array(graph.targets.length);
  const mirrors = new Int32Array(targets.length);
  for (let vertex = 0; vertex < count; vertex++) {
    for (let edge = graph.offsets[vertex]; edge < graph.offsets[vertex + 1]; edge++) {
      const slot = next[graph.targets[edge]]++;
      targets[slot] = vertex;
      mirrors[slot] = edge;
    }
  }
  return { offsets, targets, mirrors };
}
