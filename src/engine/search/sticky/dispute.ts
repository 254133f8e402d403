import { indexOfLargest } from '../../../model/largest.js';
import { cheapestInRow, type Box } from '../../values/box.js';
import type { Occurrences } from '../../values/occurrences.js';
import type { Rows } from '../../product/product.js';
import type { Solver } from '../../values/solver.js';

/**
 * Where to split a box: in the row on which lifted nature gains most by disagreeing with itself, the entry that it
 * disagrees on most. Failing any disagreement, the widest entry.
 */
export function mostDisputedEntry(rows: Rows, occurrences: Occurrences, lifted: Solver, box: Box): number {
  const visits = lifted.visits(1e-4);
  const gradient = occurrences.gradient(lifted, visits);
  const [agreed, own, outcomes, disputes] = [1, 2, 3, 4].map(() => new Float64Array(gradient.length));
  let best = { row: -1, gain: 0 };
  for (let row = 0; row < rows.count; row++) {
    const [first, end] = [rows.offsets[row], rows.offsets[row + 1]];
    cheapestInRow(rows, row, box, gradient, agreed);
    let rowGain = 0;
    for (let occurrence = occurrences.offsets[row]; occurrence < occurrences.offsets[row + 1]; occurrence++) {
      occurrences.outcomes(occurrence, lifted, outcomes);
      cheapestInRow(rows, row, box, outcomes, own);
      let gain = 0;
      for (let entry = first; entry < end; entry++)
        gain += (agreed[entry] - own[entry]) * (outcomes[entry] - outcomes[first]);
      gain *= visits[occurrences.slot(occurrence)];
      for (let entry = first; entry < end; entry++) disputes[entry] += gain * Math.abs(agreed[entry] - own[entry]);
      rowGain += gain;
    }
    if (rowGain > best.gain) best = { row, gain: rowGain };
  }
  if (best.row < 0) return indexOfLargest(box.upper.map((upper, entry) => upper - box.lower[entry]));
  const first = rows.offsets[best.row];
  return first + indexOfLargest(disputes.subarray(first, rows.offsets[best.row + 1]));
}
