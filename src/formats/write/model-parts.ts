import { stateName, type Pomdp } from '../../model/pomdp.js';
import type { SparseRows } from '../../model/sparse.js';

export const VISIBLE_NOT_KEPT =
  'The format has no fully observed variables, so they became part of the observations. ' +
  'The first state is no longer seen, and with open support they too may be misread.';

export function stateNames(pomdp: Pomdp): string[] {
  return Array.from({ length: pomdp.states.length }, (_, state) => stateName(pomdp, state));
}

export interface RowEntry {
  readonly column: number;
  readonly value: number;
}

export function entriesOf({ offsets, columns, values }: SparseRows, row: number): RowEntry[] {
  const entries: RowEntry[] = [];
  for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
    entries.push({ column: columns[entry], value: values[entry] });
  }
  return entries;
}

/** The next states in a row of the transitions whose observation earns a reward. Nothing is observed in a terminal one. */
export function paidArrivals(pomdp: Pomdp, row: number): { state: number; profile: Float64Array }[] {
  const { observationRewards, transitions, terminal } = pomdp;
  if (!observationRewards) return [];
  return entriesOf(transitions, row).flatMap(({ column: state }, index) => {
    const profile = observationRewards.profileOf[transitions.offsets[row] + index];
    return profile < 0 || terminal?.[state] ? [] : [{ state, profile: observationRewards.profiles[profile] }];
  });
}
