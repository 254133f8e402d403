import type { Occurrences } from '../../values/occurrences.js';
import type { Product } from '../../product/product.js';
import { largestMagnitude, type Solver } from '../../values/solver.js';

/**
 * A cost for each entry, least at the corner that shuts the ways out of the traps in which lifted nature holds a run;
 * nothing if there are none. The value jumps there, so no gradient leads to it.
 */
export function trapCosts(product: Product, occurrences: Occurrences, lifted: Solver): Float64Array | undefined {
  const { rows, choices, offsets } = product;
  const { traps, nature } = lifted;
  const holds = (junction: number): boolean =>
    traps?.isInComponent(junction) === true && !((traps.remainderAt(junction) ?? 1) > 0);
  if (nature.bounds.keepsEveryBranch || !choices.vertex.some(holds)) return undefined;
  const visits = lifted.visits(1e-4);
  const gradient = occurrences.gradient(lifted, visits);
  const steepest = largestMagnitude(gradient) || 1;
  const costs = gradient.map((slope) => slope / steepest / 4);
  choices.vertex.forEach((junction, choice) => {
    if (!holds(junction) || visits[junction] === 0) return;
    const branches = choices.branchOfEntry.subarray(choices.offsets[choice], choices.offsets[choice + 1]);
    branches.forEach((branch, index) => {
      if (nature.weights[offsets[junction] + branch] === 0) costs[rows.offsets[choices.row[choice]] + index]++;
    });
  });
  return costs;
}
