import { SparseRowsBuilder, type SparseRows } from '../../model/sparse.js';
import type { Steps } from './rewards.js';

/** The states that exploring met. */
export interface Found extends Steps {
  readonly initial: SparseRows;
  readonly unreachable: readonly number[];
}

/** Renumbers the states of a flat model as they are declared, met or not: policies from other tools rely on that order. */
export function inDeclaredOrder(found: Found, stateCount: number, actionCount: number): Found {
  const numberOf = new Int32Array(stateCount).fill(-1);
  found.keys.forEach((key, state) => (numberOf[key] = state));
  const copyRow = ({ offsets, columns, values }: SparseRows, row: number, rows: SparseRowsBuilder): void => {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
      rows.keep(found.keys[columns[entry]], values[entry]);
  };
  const initial = new SparseRowsBuilder();
  copyRow(found.initial, 0, initial);
  initial.endRow();
  const transitions = new SparseRowsBuilder();
  for (const state of numberOf) {
    for (let action = 0; action < actionCount; action++) {
      if (state >= 0) copyRow(found.transitions, state * actionCount + action, transitions);
      transitions.endRow();
    }
  }
  return {
    initial: initial.finish(),
    transitions: transitions.finish(),
    terminal: Uint8Array.from(numberOf, (state) => (state < 0 ? 0 : found.terminal[state])),
    keys: Float64Array.from(numberOf.keys()),
    unreachable: [...numberOf.keys()].filter((key) => numberOf[key] < 0),
  };
}
