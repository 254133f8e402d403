import { enforceLimit, type Limits } from '../../model/limits.js';
import type { Product } from '../product/product.js';

/** At stage `t`, the vertices `from[t]` up to `to[t]` are live, and vertex `v` has the slot `v + shift[t]`. */
export interface Spans {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly shift: Int32Array;
  /** The shift of their successors. */
  readonly nextShift: Int32Array;
}

/** Where a solver keeps its values. A finite horizon has a stage for each step; an infinite one has a single stage. */
export interface Stages {
  readonly count: number;
  readonly slots: number;
  /** Live at the first stage only. */
  readonly start: Spans;
  /** One entry more than `count`, so that `t + 1` always names the pairs that follow stage `t`. */
  readonly pairs: Spans;
  readonly junctions: Spans;
}

/** The spans of the vertex's own kind. */
export function spansOf(product: Product, stages: Stages, vertex: number): Spans {
  return vertex < product.pairCount ? stages.pairs : vertex < product.start ? stages.junctions : stages.start;
}

export function singleStage({ pairCount, start, vertexCount }: Product): Stages {
  const spans = (from: number, to: number): Spans => ({
    ...emptySpans(2),
    from: Int32Array.of(from, from),
    to: Int32Array.of(to, to),
  });
  return {
    count: 1,
    slots: vertexCount,
    start: spans(start, vertexCount),
    pairs: spans(0, pairCount),
    junctions: spans(pairCount, start),
  };
}

/** Without `keepAll`, stages take turns in two sets of slots, so that memory does not grow with the horizon. */
export function finiteStages(product: Product, keepAll: boolean, limits: Limits): Stages {
  const { horizon, vertexCount } = product;
  const [start, pairs, junctions] = [emptySpans(horizon + 1), emptySpans(horizon + 1), emptySpans(horizon + 1)];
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
  pairs.nextShift.set(junctions.shift);
  junctions.nextShift.set(pairs.shift.subarray(1));
  if (keepAll) enforceLimit(limits, 'entries', slots, `Keeping the values of every step takes ${slots} entries`);
  [start.from[0], start.to[0], start.shift[0]] = [product.start, vertexCount, keepAll ? slots - product.start : 0];
  return { count: horizon, slots: keepAll ? slots + 1 : 2 * vertexCount, start, pairs, junctions };
}

function emptySpans(length: number): Spans {
  const zeros = (): Int32Array => new Int32Array(length);
  return { from: zeros(), to: zeros(), shift: zeros(), nextShift: zeros() };
}

/** Gives a span that holds all successors of a span. Breadth-first numbering keeps it narrow. */
function successorSpans(product: Product): (from: number, to: number) => [number, number] {
  const { offsets, targets, pairCount, start } = product;
  const lowestFrom = new Int32Array(start).fill(start);
  const highestUpTo = new Int32Array(start).fill(-1);
  for (let vertex = 0; vertex < start; vertex++) {
    if (vertex !== 0 && vertex !== pairCount) highestUpTo[vertex] = highestUpTo[vertex - 1];
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
      lowestFrom[vertex] = Math.min(lowestFrom[vertex], targets[edge]);
      highestUpTo[vertex] = Math.max(highestUpTo[vertex], targets[edge]);
    }
  }
  for (let vertex = start - 2; vertex >= 0; vertex--) {
    if (vertex + 1 !== pairCount) lowestFrom[vertex] = Math.min(lowestFrom[vertex], lowestFrom[vertex + 1]);
  }
  return (from, to) =>
    from < to && lowestFrom[from] <= highestUpTo[to - 1] ? [lowestFrom[from], highestUpTo[to - 1] + 1] : [0, 0];
}
