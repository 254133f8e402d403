import type { Pomdp } from '../../model/pomdp.js';
import type { Engine } from '../engine.js';
import { tableOf, type MovableRows } from '../product/product.js';
import { withMovedRows } from './moved-rows.js';

/** The model that a sticky witness is. `pomdp` has the engine's tables, though perhaps not its goal. */
export function witnessModel({ problem, product }: Engine, point: Float64Array, pomdp = problem.pomdp): Pomdp {
  return withRows(pomdp, product.rows, point);
}

/** The model in which `point` takes the place of some rows. */
export function withRows(pomdp: Pomdp, rows: MovableRows, point: Float64Array): Pomdp {
  const { offsets, outcomes, modelRow } = rows;
  const probabilitiesOf = (row: number): Map<number, number> =>
    new Map(
      Array.from(outcomes.subarray(offsets[row], offsets[row + 1]), (outcome, at) => [
        outcome,
        point[offsets[row] + at],
      ]),
    );
  return withMovedRows(pomdp, (table) => {
    const own = [...modelRow.keys()].filter((row) => tableOf(rows, row) === table);
    const moved = new Map(own.map((row) => [modelRow[row], probabilitiesOf(row)]));
    return moved.size > 0 ? (row) => moved.get(row) : undefined;
  });
}
