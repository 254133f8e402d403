import type { Pomdp } from '../../model/pomdp.js';
import { SparseRowsBuilder } from '../../model/sparse.js';
import type { Engine } from '../engine.js';
import type { MovableRows } from '../product/product.js';

/** The model whose nominal sensor is a sticky witness. */
export function witnessModel({ problem, product }: Engine, point: Float64Array): Pomdp {
  return withSensor(problem.pomdp, product.rows, point);
}

/** The model in which `point` takes the place of some rows. */
export function withSensor(pomdp: Pomdp, rows: MovableRows, point: Float64Array): Pomdp {
  const { sensor } = pomdp;
  const movedAs = new Map([...rows.modelRow].map((modelRow, row) => [modelRow, row]));
  const builder = new SparseRowsBuilder();
  for (let modelRow = 0; modelRow + 1 < sensor.offsets.length; modelRow++) {
    const row = movedAs.get(modelRow);
    const { offsets, columns, values } =
      row === undefined ? sensor : { offsets: rows.offsets, columns: rows.outcomes, values: point };
    const index = row ?? modelRow;
    for (let entry = offsets[index]; entry < offsets[index + 1]; entry++) builder.add(columns[entry], values[entry]);
    builder.endRow();
  }
  return { ...pomdp, sensor: builder.finish() };
}
