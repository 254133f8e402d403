import type { Place } from '../../model/diagnostic.js';
import { enforceLimit, throwIfCancelled, type WorkContext } from '../../model/limits.js';
import { Growable, SparseRowsBuilder, type SparseRows } from '../../model/sparse.js';
import { forEachOutcome, type Dependent, type Factor } from './factor.js';
import type { Spaces } from './spaces.js';

/** A factored model, ready to be flattened. */
export interface Network {
  readonly spaces: Spaces;
  readonly initial: readonly Factor[];
  readonly transition: readonly Factor[];
  readonly sensor: readonly Factor[];
  readonly rewards: readonly Dependent[];
  /** A value for each variable: the workspace through which the tables are read. */
  readonly assignment: Int32Array;
  /** Where a limit is reported. */
  readonly place: Place;
}

export interface Reachable {
  /** Each state's number in the file, ascending. */
  readonly codes: Float64Array;
  readonly initial: SparseRows;
  readonly transitions: SparseRows;
}

/** Called for every entry, so it builds no message until it must. */
export function enforceEntries(count: number, { place }: Network, context: WorkContext): void {
  if (count % 4096 === 0) throwIfCancelled(context);
  if (count <= context.limits.entries) return;
  enforceLimit(context.limits, 'entries', count, 'When expanded, a table of this model has too many entries', place);
}

/** Finds the states that a run can reach, and the transitions between them. */
export function explore(network: Network, context: WorkContext): Reachable {
  const { spaces, assignment } = network;
  const found = new Growable(Float64Array);
  const indexOf = new Map<number, number>();
  const stateOf = (code: number): number => {
    const known = indexOf.get(code);
    if (known !== undefined) return known;
    enforceLimit(context.limits, 'states', found.length + 1, 'This model reaches too many states', network.place);
    indexOf.set(code, found.length);
    found.push(code);
    return found.length - 1;
  };
  // The start belief is row 0, and the transitions follow.
  const rows = new SparseRowsBuilder();
  forEachOutcome(network.initial, assignment, (probability) =>
    rows.add(stateOf(spaces.previous.indexIn(assignment)), probability),
  );
  rows.endRow();
  const addOutcome = (probability: number): void => {
    rows.add(stateOf(spaces.next.indexIn(assignment)), probability);
    enforceEntries(rows.entryCount, network, context);
  };
  for (let state = 0; state < found.length; state++) {
    spaces.previous.assign(found.items[state], assignment);
    for (let action = 0; action < spaces.actions.size; action++) {
      spaces.actions.assign(action, assignment);
      forEachOutcome(network.transition, assignment, addOutcome);
      rows.endRow();
    }
  }
  return inFileOrder(found.finish(), indexOf, rows.finish(), spaces.actions.size);
}

/** Renumbers the states so that their order does not depend on how they were found. */
function inFileOrder(
  found: Float64Array,
  indexOf: ReadonlyMap<number, number>,
  rows: SparseRows,
  actions: number,
): Reachable {
  const codes = found.slice().sort();
  const foundAs = Int32Array.from(codes, (code) => indexOf.get(code) as number);
  const renumbered = new Int32Array(codes.length);
  foundAs.forEach((old, state) => (renumbered[old] = state));
  const copy = (row: number, target: SparseRowsBuilder): void => {
    for (let entry = rows.offsets[row]; entry < rows.offsets[row + 1]; entry++) {
      target.add(renumbered[rows.columns[entry]], rows.values[entry]);
    }
    target.endRow();
  };
  const [initial, transitions] = [new SparseRowsBuilder(), new SparseRowsBuilder()];
  copy(0, initial);
  for (const old of foundAs) {
    for (let action = 0; action < actions; action++) copy(1 + old * actions + action, transitions);
  }
  return { codes, initial: initial.finish(), transitions: transitions.finish() };
}
