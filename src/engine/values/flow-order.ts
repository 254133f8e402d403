import { Growable } from '../../model/sparse.js';
import type { Product } from '../product/product.js';
import { reverseGraph, withPositions, type Block, type ReversedGraph, type Schedule } from './components.js';
import { LARGEST_DENSE_BLOCK } from './dense.js';

const MOSTLY = 0.5;

type Flow = Pick<Product, 'offsets' | 'targets' | 'nominal'>;

/**
 * Reorders each large block so that most of a vertex's probability leads to vertices before it. A Gauss-Seidel sweep then
 * carries values a long way upstream, and reads memory that it has just written.
 */
export function orderAlongFlow(product: Flow, schedule: Schedule): Schedule {
  const large = schedule.blocks.filter(({ from, to, cyclic }) => cyclic && to - from > LARGEST_DENSE_BLOCK);
  if (large.length === 0) return schedule;
  const orderer = new FlowOrderer(product, reverseGraph(product), schedule);
  for (const block of large) orderer.reorder(block);
  return withPositions(orderer.order, schedule.blocks);
}

class Queue {
  private readonly items = new Growable(Int32Array);
  private head = 0;

  push(vertex: number): void {
    this.items.push(vertex);
  }

  /** -1 when empty. */
  shift(): number {
    return this.head < this.items.length ? this.items.items[this.head++] : -1;
  }
}

class FlowOrderer {
  readonly order: Int32Array;
  /** For each vertex, the probability that leads to vertices already placed; -1 once it is placed itself. */
  private readonly settled: Float32Array;

  constructor(
    private readonly product: Flow,
    private readonly reversed: ReversedGraph,
    private readonly schedule: Schedule,
  ) {
    this.order = schedule.order.slice();
    this.settled = new Float32Array(schedule.order.length);
  }

  /** Grows upstream from where runs gather, by vertices that are mostly settled while there are any. */
  reorder(block: Block): void {
    const { offsets, targets, mirrors } = this.reversed;
    const { settled } = this;
    const [ready, touched] = [new Queue(), new Queue()];
    ready.push(this.attractor(block));
    for (let placed = block.from; placed < block.to;) {
      let vertex = ready.shift();
      if (vertex < 0) vertex = touched.shift();
      if (settled[vertex] < 0) continue;
      settled[vertex] = -1;
      this.order[placed++] = vertex;
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        const source = targets[edge];
        const before = settled[source];
        if (before < 0 || before >= MOSTLY || this.schedule.position[source] >= block.to) continue;
        settled[source] += this.product.nominal[mirrors[edge]];
        if (settled[source] >= MOSTLY) ready.push(source);
        else if (before === 0) touched.push(source);
      }
    }
  }

  /** Follows the likeliest edges within the block for long enough to be on their cycle. */
  private attractor({ from, to }: Block): number {
    const { offsets, targets, nominal } = this.product;
    const { order, position } = this.schedule;
    let vertex = order[from];
    for (let step = from; step < to; step++) {
      let best = -1;
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        if (position[targets[edge]] >= from && (best < 0 || nominal[edge] > nominal[best])) best = edge;
      }
      vertex = targets[best];
    }
    return vertex;
  }
}
