import { SparseRowsBuilder, type SparseRows } from '../../model/sparse.js';
import { variedOf } from '../../model/uncertainty.js';
import type { Engine } from '../engine.js';
import { rowsAt } from '../search/varied/intervals.js';

/** A witness's sensor, in which the rows that no run of this controller responds to follow the constants too. */
export function withAllRowsAt(
  constants: readonly number[] | undefined,
  sensor: SparseRows,
  engine: Engine,
): SparseRows {
  const varied = variedOf(engine.problem.uncertainty);
  if (!varied || !constants) return sensor;
  const moved = new Set(engine.product.rows.modelRow);
  const probabilities = rowsAt(varied, constants);
  const builder = new SparseRowsBuilder();
  varied.rowOf.forEach((number, row) => {
    if (number < 0 || moved.has(row)) {
      for (let entry = sensor.offsets[row]; entry < sensor.offsets[row + 1]; entry++)
        builder.add(sensor.columns[entry], sensor.values[entry]);
    } else {
      varied.rows[number].outcomes.forEach((observation, at) => builder.add(observation, probabilities[number][at]));
    }
    builder.endRow();
  });
  return builder.finish();
}
