import { stateName, type Pomdp } from '../../model/pomdp.js';
import type { SparseRows } from '../../model/sparse.js';

export const VISIBLE_NOT_KEPT =
  'The format has no fully observed variables, so they became part of the observations. ' +
  'The controller no longer sees their initial values, and with open support these variables may also be misread.';

export function stateNames(pomdp: Pomdp): string[] {
  return Array.from({ length: pomdp.states.length }, (_, state) => stateName(pomdp, state));
}

export interface RowEntry {
  readonly column: number;
  readonly value: number;
}

/** Those above 0. */
export function entriesOf({ offsets, columns, values }: SparseRows, row: number): RowEntry[] {
  const entries: RowEntry[] = [];
  for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
    if (values[entry] > 0) entries.push({ column: columns[entry], value: values[entry] });
  }
  return entries;
}

export interface Move {
  readonly state: number;
  /** The part that no observation affects. */
  readonly reward: number;
  /** What each observation adds. Nothing is observed in a terminal state. */
  readonly profile?: Float64Array;
}

/** The moves of a row of the transitions that have a probability above 0, or that are among `alsoPossible`. */
export function movesOf(pomdp: Pomdp, row: number, alsoPossible: readonly number[] = []): Move[] {
  const { observationRewards, moveRewards, rewards, terminal } = pomdp;
  const { offsets, columns, values } = pomdp.transitions;
  const moves: Move[] = [];
  for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
    const state = columns[entry];
    if (values[entry] === 0 && !alsoPossible.includes(state)) continue;
    const profile = terminal?.[state] ? undefined : observationRewards?.profiles[observationRewards.profileOf[entry]];
    moves.push({ state, reward: moveRewards?.[entry] ?? rewards[row], profile });
  }
  return moves;
}

/** The reward of the most moves, so that few need a statement of their own. Of several, the one nearest to 0. */
export function usualReward(moves: readonly Move[]): number {
  const counts = new Map([[0, 0]]);
  for (const { reward } of moves) counts.set(reward, (counts.get(reward) ?? 0) + 1);
  return [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || Math.abs(a) - Math.abs(b))[0][0];
}
