import type { WitnessDescription } from '../../model/explanation.js';
import { rowIndex, stateName } from '../../model/pomdp.js';
import type { Engine } from '../engine.js';
import { visitsOfPairs } from '../search/varied/varied-rewards.js';
import type { WitnessModel } from './witness.js';

const MOST_REWARDS = 12;
const ROUNDING = 1e-12;

/** The expected rewards that the witness's constants change, by the harm that each does over its visits. */
export function witnessRewards(
  { product, problem, sign }: Engine,
  witness: WitnessModel,
): Pick<WitnessDescription, 'rewards' | 'rewardCount'> {
  if (!product.variedRewards) return {};
  const { pomdp, controller } = problem;
  const changes = new Map<number, { pair: number; harm: number }>();
  const [nominal, worst] = [product.payoff.rewards, witness.solver.nature.payoff.rewards];
  const actionOf = (pair: number): number => controller.actions[product.nodeOf[pair]];
  visitsOfPairs(product, witness.solver.stages, witness.visits).forEach((visits, pair) => {
    const lost = nominal[pair] - worst[pair];
    if (visits === 0 || Math.abs(lost) <= ROUNDING * Math.abs(nominal[pair])) return;
    const row = rowIndex(pomdp, product.stateOf[pair], actionOf(pair));
    changes.set(row, { pair, harm: (changes.get(row)?.harm ?? 0) + visits * lost });
  });
  const unitOf = (pair: number): number =>
    (pomdp.lead?.between === 'cost' ? -sign : sign) * (product.variedRewards?.weights?.[pair] ?? 1);
  const rewards = [...changes.values()]
    .sort((first, second) => second.harm - first.harm)
    .slice(0, MOST_REWARDS)
    .map(({ pair }) => ({
      action: pomdp.actions[actionOf(pair)],
      state: stateName(pomdp, product.stateOf[pair]),
      nominal: nominal[pair] / unitOf(pair) + 0,
      worst: worst[pair] / unitOf(pair) + 0,
    }));
  return { rewards, rewardCount: changes.size };
}
