import { isOpenEnded, type Product } from '../../engine/product/product.js';
import { scheduleComponents } from '../../engine/values/components.js';
import { largestMagnitude } from '../../engine/values/solver.js';
import type { DeltaOutcome, ValueOutcome } from '../../model/outcome.js';

/** Each step adds some roundings to the error, so this share of the value takes hundreds of steps. */
const ERROR_OF_SHORT_RUNS = 1e-12;

/** Whether the length of runs can be why floating point left this range open. */
export function mayBeDueToLongRuns(outcome: DeltaOutcome | ValueOutcome, product: Product): boolean {
  if (!isOpenEnded(product)) return false;
  const doubt = Math.abs(outcome.worstValue - ('threshold' in outcome ? outcome.threshold : outcome.witnessValue));
  const { rewards, bonuses } = product.payoff;
  const size = Math.abs(outcome.nominalValue) + largestMagnitude(rewards) + largestMagnitude(bonuses);
  return doubt > ERROR_OF_SHORT_RUNS * size && canLinger(product);
}

/** Whether there is a cycle with a way out. One with none is where a run has in effect ended. */
function canLinger(product: Product): boolean {
  const { offsets, targets, ending } = product;
  const { order, position, blocks } = scheduleComponents(product);
  const leadsOut = (vertex: number, from: number): boolean =>
    ending[vertex] > 0 ||
    targets.subarray(offsets[vertex], offsets[vertex + 1]).some((target) => position[target] < from);
  return blocks.some(
    ({ from, to, cyclic }) => cyclic && order.subarray(from, to).some((vertex) => leadsOut(vertex, from)),
  );
}
