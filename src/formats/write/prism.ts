import type { IntervalChain } from '../../model/interval-chain.js';
import type { Limits } from '../../model/limits.js';
import { Output, type Written } from './output.js';

/** PRISM wants every transition to stay possible, so this stands in for a lower bound of 0. */
const LEAST_PROBABILITY = 1e-12;

const PRISM_PROPERTY = 'Rmin=? [ F "end" ]';

/** PRISM's explicit files for an interval DTMC, by extension. */
export function writePrism(
  chain: IntervalChain,
  limits: Limits,
): Record<'.tra' | '.lab' | '.srew' | '.props', Written> {
  const { rewards, offsets, targets, lower, upper } = chain;
  const [transitions, labels, stateRewards, property] = [1, 2, 3, 4].map(() => new Output(limits));
  transitions.line(`${rewards.length} ${targets.length}`);
  stateRewards.line(`${rewards.length} ${rewards.filter((reward) => reward > 0).length}`);
  rewards.forEach((reward, state) => {
    if (reward > 0) stateRewards.line(`${state} ${reward}`);
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) {
      const least = lower[edge] > 0 ? lower[edge] : Math.min(LEAST_PROBABILITY, upper[edge]);
      transitions.line(`${state} ${targets[edge]} [${least},${upper[edge]}]`);
    }
  });
  if (lower.includes(0)) {
    transitions.warn(
      `PRISM has no lower bound of 0, so those became ${LEAST_PROBABILITY}. Its result is off by about that share of the rewards, a step.`,
    );
  }
  for (const line of ['0="init" 1="deadlock" 2="end"', '0: 0', `${rewards.length - 1}: 2`]) labels.line(line);
  property.line(`// ${mappingOf(chain)}`);
  property.line(PRISM_PROPERTY);
  return {
    '.tra': transitions.finish(),
    '.lab': labels.finish(),
    '.srew': stateRewards.finish(),
    '.props': property.finish(),
  };
}

export function mappingOf({ sign, offset }: IntervalChain): string {
  return sign > 0 ? `worst value = result - ${offset + 0}` : `worst cost = ${offset + 0} - result`;
}
