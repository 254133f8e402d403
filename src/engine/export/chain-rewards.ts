import { refuse } from '../../model/diagnostic.js';
import { bonusOf, isOpenEnded, type Product } from '../product/product.js';
import { NOT_A_CHAIN } from '../rules.js';
import type { Box } from '../values/box.js';
import { reverseGraph } from '../values/components.js';

/** The product's rewards, restated so that none is negative, as PRISM demands. */
export interface ChainRewards {
  /** -1 where they are negated, so that nature seeks the most. */
  readonly direction: 1 | -1;
  /** What is added to every step, including the steps that an ended run skips. */
  readonly perStep: number;
  /** Without a horizon or a discount the steps cannot be counted, so a constant is added when a run ends instead. */
  readonly onEnding: number;
  /** 1 at the pairs from which nothing more can be collected. A run without a horizon or a discount ends there. */
  readonly isSpent?: Uint8Array;
  /** For a pair or the start: its reward, with the least that the draws of its step can add. */
  sureOf(vertex: number): number;
  /** What an edge pays beyond the least of its vertex. Only `onEnding` may make up for a negative one. */
  extraOf(vertex: number, edge: number): number;
  /** For an edge of a choice: a part of its probability with which the run is sure to end, and which `sureOf` counts. */
  heldOf(edge: number): number;
}

/** For each edge its least and greatest probability, and for each vertex whether nature has a choice there. */
export interface EdgeBounds extends Box {
  readonly hasChoice: Uint8Array;
}

/** Whether an edge of a pair leads to a terminal state. */
export function endsRun({ offsets, targets, pairCount }: Product, edge: number): boolean {
  const target = targets[edge];
  return target >= pairCount && offsets[target] === offsets[target + 1];
}

export function edgesOf({ offsets }: Product, vertex: number): number[] {
  return Array.from({ length: offsets[vertex + 1] - offsets[vertex] }, (_, index) => offsets[vertex] + index);
}

export function chainRewards(product: Product, bounds: EdgeBounds): ChainRewards {
  if (!isOpenEnded(product)) return new Restated(product, bounds, 1);
  const isSpent = spentPairs(product, bounds.upper);
  const [best] = ([1, -1] as const)
    .map((direction) => new Restated(product, bounds, direction, isSpent))
    .sort((first, second) => Math.sign(first.onEnding - second.onEnding) || 0);
  if (best.onEnding < Infinity) return best;
  return refuse(
    NOT_A_CHAIN,
    'PRISM takes no negative reward, and these runs collect both gains and losses over an unbounded number of steps. Give a horizon, or a discount under 1.',
  );
}

class Restated implements ChainRewards {
  readonly perStep: number = 0;
  readonly onEnding: number = 0;
  /** For each vertex, the least that one of its edges pays. */
  private readonly least: Float64Array;

  /** `isSpent` is given exactly where there is neither a horizon nor a discount. */
  constructor(
    private readonly product: Product,
    private readonly bounds: EdgeBounds,
    readonly direction: 1 | -1,
    readonly isSpent?: Uint8Array,
  ) {
    const { pairCount, vertexCount } = product;
    const pairs = Array.from({ length: pairCount }, (_, pair) => pair);
    this.least = new Float64Array(vertexCount);
    for (let vertex = pairCount; vertex < vertexCount; vertex++) this.findLeast(vertex);
    if (isSpent) this.onEnding = pairs.reduce((most, pair) => Math.max(most, this.endingNeededBy(pair)), 0);
    for (const pair of pairs) this.findLeast(pair);
    if (!isSpent) this.perStep = -pairs.reduce((least, pair) => Math.min(least, this.sureOf(pair)), 0);
  }

  sureOf(vertex: number): number {
    if (vertex < this.product.pairCount && this.isSpent?.[vertex]) return 0;
    const { fixed, free } = this.partsOf(vertex);
    return fixed + free * this.least[vertex];
  }

  extraOf(vertex: number, edge: number): number {
    return this.worthOf(edge) - this.least[vertex];
  }

  /** Half of the lower bound, as PRISM wants the other half to be over 0. */
  heldOf(edge: number): number {
    return this.isSpent && endsRun(this.product, edge) ? this.bounds.lower[edge] / 2 : 0;
  }

  /** With the least that the observation after it pays. */
  private worthOf(edge: number): number {
    const { payoff, targets, pairCount } = this.product;
    return this.direction * bonusOf(payoff, edge) + (targets[edge] < pairCount ? 0 : this.least[targets[edge]]);
  }

  private possibleEdges(vertex: number): number[] {
    return edgesOf(this.product, vertex).filter((edge) => this.bounds.upper[edge] > 0);
  }

  private findLeast(vertex: number): void {
    const edges = this.possibleEdges(vertex);
    const paid = (edge: number): number => this.worthOf(edge) + (endsRun(this.product, edge) ? this.onEnding : 0);
    if (edges.length > 0) this.least[vertex] = edges.reduce((least, edge) => Math.min(least, paid(edge)), Infinity);
  }

  /** What a pair or the start pays whatever nature does, the chance that it surely ends with, and the chance left to nature. */
  private partsOf(vertex: number): { fixed: number; ending: number; free: number } {
    const { product, bounds } = this;
    const hasChoice = bounds.hasChoice[vertex] === 1;
    let [fixed, held] = [this.direction * product.payoff.rewards[vertex], 0];
    for (const edge of edgesOf(product, vertex)) {
      const probability = hasChoice ? this.heldOf(edge) : product.nominal[edge];
      fixed += probability * this.worthOf(edge);
      held += probability;
    }
    return hasChoice ? { fixed, ending: held, free: 1 - held } : { fixed, ending: product.ending[vertex], free: 0 };
  }

  /** The least `onEnding` that leaves a pair no negative reward, whichever move nature favours. */
  private endingNeededBy(pair: number): number {
    const { fixed, ending, free } = this.partsOf(pair);
    const needed = (reward: number, chance: number): number => (reward < 0 ? -reward / chance : 0);
    if (free === 0) return needed(fixed, ending);
    const neededBy = (edge: number): number =>
      needed(fixed + free * this.worthOf(edge), endsRun(this.product, edge) ? 1 : ending);
    return this.possibleEdges(pair).reduce((most, edge) => Math.max(most, neededBy(edge)), 0);
  }
}

function spentPairs(product: Product, upper: Float64Array): Uint8Array {
  const { offsets, targets: sources, mirrors } = reverseGraph(product);
  const { payoff, vertexCount } = product;
  const isSpent = new Uint8Array(vertexCount).fill(1);
  const collecting: number[] = [];
  const add = (vertex: number): void => {
    if (isSpent[vertex]) collecting.push(vertex);
    isSpent[vertex] = 0;
  };
  payoff.rewards.forEach((reward, vertex) => reward !== 0 && add(vertex));
  mirrors.forEach((edge, index) => upper[edge] > 0 && payoff.bonuses?.[edge] && add(sources[index]));
  for (const vertex of collecting) {
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++)
      if (upper[mirrors[edge]] > 0) add(sources[edge]);
  }
  return isSpent;
}
