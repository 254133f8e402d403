import { enforceLimit, type Limits } from '../../model/limits.js';
import type { Product } from '../product/product.js';

/** At stage `t`, the vertices `from[t]` up to `to[t]` are live, and vertex `v` has the slot `v + shift[t]`. */
export interface Spans {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly shift: Int32Array;
}

/** Where a solver keeps its values. A finite horizon has a stage for each step; an infinite one has a single stage. */
export interface Stages {
  readonly count: number;
  readonly slots: number;
  /** One entry more than `count`, so that `t + 1` always names the pairs that follow stage `t`. */
  readonly pairs: Spans;
  readonly junctions: Spans;
}

export function singleStage({ pairCount, vertexCount }: Product): Stages {
  const spans = (from: number, to: number): Spans => ({
    from: Int32Array.of(from, from),
    to: Int32Array.of(to, to),
    shift: Int32Array.of(0, 0),
  });
  return { count: 1, slots: vertexCount, pairs: spans(0, pairCount), junctions: spans(pairCount, vertexCount) };
}

/** Without `keepAll`, stages take turns in two sets of slots, so that memory does not grow with the horizon. */
export function finiteStages(product: Product, keepAll: boolean, limits: Limits): Stages {
  const { horizon, vertexCount } = product;
  const [pairs, junctions] = [emptySpans(horizon + 1), emptySpans(horizon + 1)];
  const follow = successorSpans(product);
  pairs.to[0] = product.rootCount;
  let slots = 0;
  for (let stage = 0; stage <= horizon; stage++) {
    if (stage < horizon) {
      [junctions.from[stage], junctions.to[stage]] = follow(pairs.from[stage], pairs.to[stage]);
      [pairs.from[stage + 1], pairs.to[stage + 1]] = follow(junctions.from[stage], junctions.to[stage]);
    }
    for (const { from, to, shift } of [pairs, junctions]) {
      shift[stage] = keepAll ? slots - from[stage] : (stage % 2) * vertexCount;
      slots += to[stage] - from[stage];
    }
  }
  if (keepAll) enforceLimit(limits, 'entries', slots, `Keeping the values of every step takes ${slots} entries`);
  return { count: horizon, slots: keepAll ? slots : 2 * vertexCount, pairs, junctions };
}

function emptySpans(length: number): Spans {
  return { from: new Int32Array(length), to: new Int32Array(length), shift: new Int32Array(length) };
}

/** Gives a span that holds all successors of a span. Breadth-first numbering keeps it narrow. */
function successorSpans(product: Product): (from: number, to: number) => [number, number] {
  const { offsets, targets, pairCount, vertexCount } = product;
  const lowestFrom = new Int32Array(vertexCount).fill(vertexCount);
  const highestUpTo = new Int32Array(vertexCount).fill(-1);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (vertex !== 0 && vertex !== pairCount) highestUpTo[vertex] = highestUpTo[vertex - 1];
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
      lowestFrom[vertex] = Math.min(lowestFrom[vertex], targets[edge]);
      highestUpTo[vertex] = Math.max(highestUpTo[vertex], targets[edge]);
    }
  }
  for (let vertex = vertexCount - 2; vertex >= 0; vertex--) {
    if (vertex + 1 !== pairCount) lowestFrom[vertex] = Math.min(lowestFrom[vertex], lowestFrom[vertex + 1]);
  }
  return (from, to) =>
    from < to && lowestFrom[from] <= highestUpTo[to - 1] ? [lowestFrom[from], highestUpTo[to - 1] + 1] : [0, 0];
}
