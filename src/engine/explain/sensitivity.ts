import type { VariedParts } from '../../model/varied.js';
import { variantOf } from '../../model/uncertainty.js';
import type { Product } from '../product/product.js';
import { VariedRows } from '../search/varied/varied-constants.js';
import { ruleSlopes, visitsOfPairs } from '../search/varied/varied-rewards.js';
import { ball, cheapestInRow } from '../values/box.js';
import type { Engine } from '../engine.js';
import type { Occurrences } from '../values/occurrences.js';
import { NON_STICKY_LEAD, worstJustBeyond } from './ties.js';
import type { WitnessModel } from './witness.js';

/** The least of a linear function over a ball is piecewise linear in δ, so a short step gives its exact slope. */
const STEP = 1e-7;

/** Values that differ by less than this share are tied. */
const TIED = 1e-9;
/** Slopes that differ by less than this share are the same. */
const SAME_SLOPE = 1e-6;

/**
 * For each movable row, its part in the value lost per unit by which the ball grows beyond `delta`. `worst` is a worst model
 * at `delta`. Where rewards read varied constants, a figure for each reward rule follows those of the rows.
 */
export function rowSensitivities(
  engine: Engine,
  occurrences: Occurrences,
  worst: WitnessModel,
  delta: number,
): Float64Array {
  const rates = ratesUnder(engine, occurrences, worst, delta);
  const rival = worstJustBeyond(engine, occurrences, delta);
  if (!rival) return rates;
  const rivalRates = ratesUnder(engine, occurrences, rival, delta);
  const [slope, rivalSlope] = [rates, rivalRates].map((all) => all.reduce((sum, rate) => sum + rate, 0));
  const [lost, tied] = [engine.sign * (worst.value - rival.value), TIED * (Math.abs(worst.value) + rivalSlope)];
  const isSteeper = rivalSlope > slope * (1 + SAME_SLOPE);
  // A sticky rival lies within δ, so it may be the worse one. Any other has lost more only if the value jumps.
  const takesOver =
    variantOf(engine.problem.uncertainty) === 'sticky'
      ? lost > tied || (isSteeper && lost >= -tied)
      : isSteeper && lost <= 2 * NON_STICKY_LEAD * rivalSlope + tied;
  return takesOver ? rivalRates : rates;
}

/** To first order only the growing row's choice changes, so each gain counts by its visits. */
function ratesUnder(engine: Engine, occurrences: Occurrences, worst: WitnessModel, delta: number): Float64Array {
  const { rows } = engine.product;
  const { uncertainty } = engine.problem;
  if (uncertainty.kind === 'constants')
    return sharesOfSlope(uncertainty.varied, engine.product, occurrences, worst, delta);
  const { variant } = uncertainty;
  const { floor } = uncertainty.drift;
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
    engine.budget.spend(30 * (occurrences.offsets[row + 1] - occurrences.offsets[row]));
    if (variant === 'sticky') return slope(row, costs);
    const { visits } = worst;
    let total = 0;
    for (let occurrence = occurrences.offsets[row]; occurrence < occurrences.offsets[row + 1]; occurrence++) {
      occurrences.outcomes(occurrence, worst.solver, costs);
      total += visits[occurrences.slot(occurrence)] * slope(row, costs);
    }
    return total;
  });
}

/** Varied constants move many rows at once, so a row has a share of the slope, which may be a gain. */
function sharesOfSlope(
  varied: VariedParts,
  product: Product,
  occurrences: Occurrences,
  worst: WitnessModel,
  delta: number,
): Float64Array {
  const { rows } = product;
  const family = new VariedRows(varied, rows);
  const values = worst.found.constants ?? varied.nominal;
  const point = family.locate(worst.found);
  const gradient = occurrences.gradient(worst.solver, worst.visits);
  const visits = visitsOfPairs(product, worst.solver.stages, worst.visits);
  const [inner, outer] = [family.space.ball(delta), family.space.ball(delta + STEP)];
  const shares = new Float64Array(rows.count + (product.variedRewards ? (varied.rewards?.rules.length ?? 0) : 0));
  values.forEach((_, constant) => {
    const changes = family.slopesAt(point, constant).map((slope, entry) => slope * gradient[entry]);
    const slopes = new Float64Array(shares.length);
    for (let row = 0; row < rows.count; row++)
      for (let entry = rows.offsets[row]; entry < rows.offsets[row + 1]; entry++) slopes[row] += changes[entry];
    if (product.variedRewards) slopes.set(ruleSlopes(varied, product, values, constant, visits), rows.count);
    // Only a constant at the harmful edge of its ball moves on as that grows.
    const side = slopes.reduce((sum, slope) => sum + slope, 0) > 0 ? 'lower' : 'upper';
    const [edge, further] = [inner[side][2 * constant], outer[side][2 * constant]];
    if (Math.abs(point[2 * constant] - edge) > STEP) return;
    slopes.forEach((slope, index) => (shares[index] -= (slope * (further - edge)) / STEP));
  });
  return shares;
}
