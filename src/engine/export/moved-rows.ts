import { moveReward, type Pomdp, type Table } from '../../model/pomdp.js';
import { SparseRowsBuilder, type SparseRows } from '../../model/sparse.js';

/** A row's new probabilities, by outcome. Nothing if the row stays as it is. */
export type RowAt = (row: number) => ReadonlyMap<number, number> | undefined;

/**
 * The model with other rows in some of its tables. The entries of its transitions and its start keep their places, as rewards
 * are listed by them. Rewards that read the next state are averaged anew.
 */
export function withMovedRows(pomdp: Pomdp, movedIn: (table: Table) => RowAt | undefined): Pomdp {
  const [sensor, moves, start] = [movedIn('sensor'), movedIn('transitions'), movedIn('initial')];
  const transitions = moves ? refilled(pomdp.transitions, moves) : pomdp.transitions;
  return {
    ...pomdp,
    sensor: sensor ? rebuilt(pomdp.sensor, sensor) : pomdp.sensor,
    transitions,
    initial: start ? refilled(pomdp.initial, start) : pomdp.initial,
    rewards: moves && (pomdp.moveRewards ?? pomdp.success) ? averaged(pomdp, transitions, moves) : pomdp.rewards,
  };
}

function refilled({ offsets, columns, values: nominal }: SparseRows, rowAt: RowAt): SparseRows {
  const values = nominal.slice();
  for (let row = 0; row + 1 < offsets.length; row++) {
    const moved = rowAt(row);
    for (let entry = offsets[row]; moved && entry < offsets[row + 1]; entry++)
      values[entry] = moved.get(columns[entry]) ?? 0;
  }
  return { offsets, columns, values };
}

/** A sensor has no entry for an observation whose nominal probability is 0. */
function rebuilt({ offsets, columns, values }: SparseRows, rowAt: RowAt): SparseRows {
  const builder = new SparseRowsBuilder();
  for (let row = 0; row + 1 < offsets.length; row++) {
    const moved = rowAt(row);
    if (moved) for (const [observation, probability] of moved) builder.add(observation, probability);
    else for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) builder.add(columns[entry], values[entry]);
    builder.endRow();
  }
  return builder.finish();
}

function averaged(pomdp: Pomdp, { offsets, values }: SparseRows, rowAt: RowAt): Float64Array {
  return pomdp.rewards.map((reward, row) => {
    if (pomdp.terminal?.[Math.floor(row / pomdp.actions.length)] || !rowAt(row)) return reward;
    let expected = 0;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
      expected += values[entry] * moveReward(pomdp, row, entry);
    return expected;
  });
}
