import { NO_EDGE, type Controller } from '../../model/controller.js';
import { groupIndices } from '../../model/group-indices.js';
import type { Pomdp } from '../../model/pomdp.js';

/** The observations that lead from a node to each of its successors. */
export function edgesOf({ next }: Controller, pomdp: Pomdp, node: number): Map<number, number[]> {
  const count = pomdp.observations.length;
  return groupIndices(count, (observation) => {
    const target = next[node * count + observation];
    return target === NO_EDGE ? undefined : target;
  });
}

/** The fully observed values at which a run starts elsewhere than in `start`. */
export function otherStarts(
  { start, startByVisible }: Controller,
  { visible }: Pomdp,
): { node: number; when: string }[] {
  if (!startByVisible || !visible) return [];
  return visible.names
    .map((when, value) => ({ node: startByVisible[value], when }))
    .filter(({ node }) => node !== start && node >= 0);
}

export const STARTS_NOT_KEPT =
  "This controller starts in a node that depends on the fully observed variables. Only one start node is kept, so the controller's value may differ.";
