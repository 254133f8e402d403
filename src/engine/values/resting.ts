import type { Budget } from '../budget.js';
import { bonusOf, type Product } from '../product/product.js';
import { BranchBounds } from './branch-bounds.js';
import { OUTSIDE, Reachability } from './end-components.js';

/** The states in which a run on the nominal model can come to stay for ever, and collect nothing. */
export function restingStates(product: Product, budget: Budget): number[] {
  const { offsets, targets, nominal, payoff, pairCount, start, stateOf } = product;
  const labels = new Reachability(product, new BranchBounds(product, nominal), budget).endComponents(
    (vertex) => payoff.rewards[vertex] === 0,
    (edge) => bonusOf(payoff, edge) === 0,
  );
  if (labels.every((label) => label === OUTSIDE)) return [];
  const isMet = new Uint8Array(labels.length);
  const met = [start];
  for (const vertex of met) {
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
      if (nominal[edge] === 0 || isMet[targets[edge]]) continue;
      isMet[targets[edge]] = 1;
      met.push(targets[edge]);
    }
  }
  return [...new Set(met.filter((pair) => pair < pairCount && labels[pair] !== OUTSIDE).map((pair) => stateOf[pair]))];
}
