import { moveReward, type Pomdp, type Table } from '../../model/pomdp.js';
import { SparseRowsBuilder, type SparseRows } from '../../model/sparse.js';
import type { Engine } from '../engine.js';
import { tableOf, type MovableRows } from '../product/product.js';

/** The model that a sticky witness is. `pomdp` has the engine's tables, though perhaps not its goal. */
export function witnessModel({ problem, product }: Engine, point: Float64Array, pomdp = problem.pomdp): Pomdp {
  return withRows(pomdp, product.rows, point);
}

/** The model in which `point` takes the place of some rows. */
export function withRows(pomdp: Pomdp, rows: MovableRows, point: Float64Array): Pomdp {
  const moved: SparseRows = { offsets: rows.offsets, columns: rows.outcomes, values: point };
  const movedIn = (table: Table): Map<number, number> =>
    new Map([...rows.modelRow].flatMap((modelRow, row) => (tableOf(rows, row) === table ? [[modelRow, row]] : [])));
  return {
    ...withMoves(pomdp, moved, movedIn('transitions')),
    sensor: replaced(pomdp.sensor, moved, movedIn('sensor')),
    initial: replaced(pomdp.initial, moved, movedIn('initial')),
  };
}

/** `movedAs` leads from a row of `table` to the row of `moved` that takes its place. */
function replaced(table: SparseRows, moved: SparseRows, movedAs: ReadonlyMap<number, number>): SparseRows {
  if (movedAs.size === 0) return table;
  const builder = new SparseRowsBuilder();
  for (let modelRow = 0; modelRow + 1 < table.offsets.length; modelRow++) {
    const { offsets, columns, values } = movedAs.has(modelRow) ? moved : table;
    const row = movedAs.get(modelRow) ?? modelRow;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) builder.add(columns[entry], values[entry]);
    builder.endRow();
  }
  return builder.finish();
}

/** The entries keep their places, as rewards are listed by them. Rewards that read the next state are averaged anew. */
function withMoves(pomdp: Pomdp, moved: SparseRows, movedAs: ReadonlyMap<number, number>): Pomdp {
  if (movedAs.size === 0) return pomdp;
  const { offsets, columns } = pomdp.transitions;
  const [values, rewards] = [pomdp.transitions.values.slice(), pomdp.rewards.slice()];
  for (const [modelRow, row] of movedAs) {
    let average = 0;
    for (let entry = moved.offsets[row]; entry < moved.offsets[row + 1]; entry++) {
      const move = columns.indexOf(moved.columns[entry], offsets[modelRow]);
      values[move] = moved.values[entry];
      average += values[move] * moveReward(pomdp, modelRow, move);
    }
    if (pomdp.moveRewards ?? pomdp.success) rewards[modelRow] = average;
  }
  return { ...pomdp, transitions: { offsets, columns, values }, rewards };
}
