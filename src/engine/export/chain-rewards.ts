import { refuse } from '../../model/diagnostic.js';
import { isOpenEnded, type Product } from '../product/product.js';
import { NOT_A_CHAIN } from '../rules.js';
import { reverseGraph } from '../values/components.js';

/** The product's rewards, restated so that none is negative, as PRISM demands. */
export interface ChainRewards {
  /** -1 where they are negated, so that nature seeks the most. */
  readonly direction: 1 | -1;
  /** For each pair: its reward, with the least that its observations can add. */
  readonly sure: Float64Array;
  /** What is added to every step, including the steps that an ended run skips. */
  readonly perStep: number;
  /** Without a horizon or a discount the steps cannot be counted, so a constant is added when a run ends instead. */
  readonly onEnding: number;
  /** 1 at the pairs from which nothing more can be collected. A run without a horizon or a discount ends there. */
  readonly isSpent?: Uint8Array;
  /** What a branch pays beyond the least of its junction. */
  extraOf(junction: number, edge: number): number;
}

/** `upper` holds each edge's greatest probability. */
export function chainRewards(product: Product, upper: Float64Array): ChainRewards {
  if (!isOpenEnded(product)) {
    const rewards = directed(product, 1);
    return { ...rewards, perStep: -rewards.sure.reduce((least, reward) => Math.min(least, reward), 0), onEnding: 0 };
  }
  const isSpent = spentPairs(product, upper);
  const [best] = ([1, -1] as const)
    .map((direction) => {
      const rewards = directed(product, direction);
      const needed = (most: number, reward: number, pair: number): number =>
        reward < 0 ? Math.max(most, -reward / product.ending[pair]) : most;
      return { ...rewards, perStep: 0, onEnding: rewards.sure.reduce(needed, 0), isSpent };
    })
    .sort((first, second) => Math.sign(first.onEnding - second.onEnding) || 0);
  if (best.onEnding < Infinity) return best;
  return refuse(
    NOT_A_CHAIN,
    'PRISM takes no negative reward, and these runs collect both gains and losses with no bound on their steps. Give a horizon, or a discount under 1.',
  );
}

function directed(product: Product, direction: 1 | -1): Pick<ChainRewards, 'direction' | 'sure' | 'extraOf'> {
  const { payoff, offsets, targets, nominal, pairCount } = product;
  const bonuses = payoff.bonuses?.map((bonus) => direction * bonus);
  const leastOf = (junction: number): number =>
    bonuses?.subarray(offsets[junction] - offsets[junction + 1]).reduce((a, b) => Math.min(a, b)) ?? 0;
  const sure = payoff.rewards.slice(0, pairCount).map((reward, pair) => {
    let sum = direction * reward;
    for (let edge = offsets[pair]; edge < offsets[pair + 1]; edge++) sum += nominal[edge] * leastOf(targets[edge]);
    return sum;
  });
  return { direction, sure, extraOf: (junction, edge) => (bonuses?.[edge] ?? 0) - leastOf(junction) };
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
