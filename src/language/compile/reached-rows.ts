import { NO_EDGE } from '../../model/controller.js';
import type { Guide } from '../../model/extent.js';
import { Growable } from '../../model/sparse.js';
import type { Scope } from './scope.js';
import { StateIndex } from './state-index.js';
import type { TableWriter } from './table-writer.js';

const STEPS = 'transitions under the controller';

type ListRow = (state: number, action: number, add: (column: number) => void) => void;

/** A model as far as a walk needs it: what can happen, and not how likely it is. */
export interface Possibilities {
  readonly firstStates: Int32Array;
  endsRun(state: number): boolean;
  /** These two list what can happen at any end of the row's ranges. */
  readonly nextStates: ListRow;
  /** Those of the state reached. */
  readonly observations: ListRow;
}

/**
 * Walks the pairs of a state and a node step by step, as the engine's product does, and gives the `rowIndex` of each
 * transition row that it meets. It may meet more than the product, but never less.
 */
export function reachedRows(guide: Guide, model: Possibilities, writer: TableWriter, scope: Scope): Float64Array {
  const { controller, horizon } = guide;
  const { work } = scope;
  const nodeCount = controller.nodes.length;
  const observationCount = scope.items('observations').names.length;
  const isOpen = scope.items('actions').names.map((action) => guide.isOpen(action));
  const transitions = new RowMemo(model.nextStates, isOpen.length);
  const sensor = new RowMemo(model.observations, isOpen.length);
  const [pairs, arrivals] = [new StateIndex(Infinity), new StateIndex(Infinity)];
  let steps = 0;

  const follow = (state: number, node: number, observation: number): void => {
    const next = controller.next[node * observationCount + observation];
    if (next !== NO_EDGE) pairs.numberOf(state * nodeCount + next);
  };
  const arrive = (state: number, node: number, action: number): void => {
    const known = arrivals.keys.length;
    if (model.endsRun(state) || arrivals.numberOf(state * nodeCount + node) < known) return;
    if (isOpen[action]) {
      for (let observation = 0; observation < observationCount; observation++) follow(state, node, observation);
      return;
    }
    const row = sensor.find(state, action);
    for (let entry = sensor.start(row); entry < sensor.start(row + 1); entry++) follow(state, node, sensor.at(entry));
  };
  const expand = (pair: number, isLastStep: boolean): void => {
    const state = Math.floor(pair / nodeCount);
    const node = pair - state * nodeCount;
    const action = controller.actions[node];
    const row = transitions.find(state, action);
    const [first, end] = [transitions.start(row), transitions.start(row + 1)];
    for (let entry = first; entry < end && !isLastStep; entry++) {
      work.tick();
      arrive(transitions.at(entry), node, action);
    }
    work.limit('entries', (steps += end - first), STEPS, scope.model);
    work.limit('pairs', pairs.keys.length, 'pairs of a state and a node', scope.model);
  };
  // While the writer looks ahead, it counts the states in place of listing them.
  const foresee = (pair: number): void => {
    const key = pairs.keys.items[pair];
    model.nextStates(Math.floor(key / nodeCount), controller.actions[key % nodeCount], () => undefined);
  };

  for (const { start } of controller.rival ? [controller, controller.rival] : [controller])
    for (const state of model.firstStates) if (!model.endsRun(state)) pairs.numberOf(state * nodeCount + start);
  for (let pair = 0, step = 1; pair < pairs.keys.length; step++) {
    for (const layerEnd = pairs.keys.length; pair < layerEnd; pair++) {
      writer.lookAheadOf(STEPS, steps, pair, pairs.keys.length, foresee);
      expand(pairs.keys.items[pair], step === horizon);
    }
  }
  return transitions.rows.keys.finish();
}

/** The columns of the rows met so far, as many nodes share an action. */
class RowMemo {
  readonly rows = new StateIndex(Infinity);
  private readonly starts = new Growable(Int32Array);
  private readonly columns = new Growable(Int32Array);
  private readonly add = (column: number): void => this.columns.push(column);

  constructor(
    private readonly list: ListRow,
    private readonly actionCount: number,
  ) {
    this.starts.push(0);
  }

  /** The row's number here. */
  find(state: number, action: number): number {
    const row = this.rows.numberOf(state * this.actionCount + action);
    if (row === this.starts.length - 1) {
      this.list(state, action, this.add);
      this.starts.push(this.columns.length);
    }
    return row;
  }

  start(row: number): number {
    return this.starts.items[row];
  }

  at(entry: number): number {
    return this.columns.items[entry];
  }
}
