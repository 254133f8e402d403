import { ball, cheapestInRow } from '../values/box.js';
import type { Engine } from '../engine.js';
import type { Occurrences } from '../values/occurrences.js';
import type { Solver } from '../values/solver.js';

/** The least of a linear function over a ball is piecewise linear in δ, so a short step gives its exact slope. */
const STEP = 1e-7;

/** An observation model's values and visits. */
export interface Solved {
  readonly solver: Solver;
  readonly visits: Float64Array;
}

/**
 * For each movable row, the value lost per unit by which its ball grows beyond `delta`. `worst` is the worst model at
 * `delta`. To first order only the growing row's choice changes, so each gain counts by its visits.
 */
export function rowSensitivities(engine: Engine, occurrences: Occurrences, worst: Solved, delta: number): Float64Array {
  const { rows } = engine.product;
  const { floor, variant } = engine.problem;
  const [inner, outer] = [ball(rows, floor, delta), ball(rows, floor, delta + STEP)];
  const [near, far] = [rows.nominal.slice(), rows.nominal.slice()];
  const slope = (row: number, costs: Float64Array): number => {
    cheapestInRow(rows, row, inner, costs, near);
    cheapestInRow(rows, row, outer, costs, far);
    const first = rows.offsets[row];
    let lost = 0;
    for (let entry = first; entry < rows.offsets[row + 1]; entry++) {
      const moved = near[entry] - far[entry];
      if (Math.abs(moved) > 4 * Number.EPSILON) lost += moved * (costs[entry] - costs[first]);
    }
    return Math.max(lost / STEP, 0);
  };
  const costs = variant === 'sticky' ? occurrences.gradient(worst.solver, worst.visits) : rows.nominal.slice();
  return new Float64Array(rows.count).map((_, row) => {
    engine.clock.spend(30 * (occurrences.offsets[row + 1] - occurrences.offsets[row]));
    if (variant === 'sticky') return slope(row, costs);
    let total = 0;
    for (let occurrence = occurrences.offsets[row]; occurrence < occurrences.offsets[row + 1]; occurrence++) {
      occurrences.outcomes(occurrence, worst.solver, costs);
      total += worst.visits[occurrences.slot(occurrence)] * slope(row, costs);
    }
    return total;
  });
}
