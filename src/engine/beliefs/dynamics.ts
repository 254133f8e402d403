import { rowIndex, visibleValue, type Pomdp } from '../../model/pomdp.js';
import { Growable, SparseRowsBuilder, type SparseRows } from '../../model/sparse.js';
import type { Budget } from '../budget.js';
import { largestMagnitude } from '../values/solver.js';
import { Belief } from './belief.js';
import { rewardOf } from './one-step.js';

/** A prediction is sparse if an outcome can occur in this many times more states. */
const SPARSE = 6;

/**
 * A model laid out for work on beliefs. It has the states that a run can act in, renumbered so that each *part*, one value
 * of the fully observed variables, is a range. A *move* is an action in a part, and an *outcome* is an observation that can follow it.
 * Costs are negated, and rewards on observations are averaged.
 */
export class Dynamics {
  readonly stateCount: number;
  readonly actionCount: number;
  readonly partCount: number;
  /** For each state, its number in the model. */
  readonly original: Int32Array;
  /** Part `p` has the states `firstState[p]` up to `firstState[p + 1]`. */
  readonly firstState: Int32Array;
  /** These three have the row `action * stateCount + state`. Transitions that end the run are left out. */
  readonly rewards: Float64Array;
  readonly transitions: SparseRows;
  readonly canEnd: Uint8Array;
  /** Where the outcomes of an action in a part begin, by `moveOf`. */
  readonly firstOutcome: Int32Array;
  readonly observationOf: Int32Array;
  readonly partAfter: Int32Array;
  /** For each outcome, its chance in each state of arrival. */
  readonly arrivals: SparseRows;
  /** The initial belief, by the value of the fully observed variables. */
  readonly starts: { readonly visible: number; readonly part: number; readonly belief: Belief }[] = [];
  readonly largestReward: number;
  /** Bounds the rounding of one backup, as a share of the largest magnitude in it. */
  readonly roundingUnit: number;
  readonly partOf: Int32Array;
  private readonly predicted: Float64Array;
  private readonly reached: Int32Array;
  private reachedCount = 0;
  private isReachedSorted = false;

  /** With `isFlat` there is one part, so that a node may serve any value of the fully observed variables. */
  constructor(
    readonly pomdp: Pomdp,
    readonly budget: Budget,
    isFlat = false,
  ) {
    const key = (state: number): number => (isFlat ? 0 : visibleValue(pomdp, state));
    const original = (this.original = liveStates(pomdp, budget).sort((a, b) => key(a) - key(b) || a - b));
    const count = (this.stateCount = original.length);
    this.actionCount = pomdp.actions.length;
    const numberOf = new Int32Array(pomdp.states.length).fill(-1);
    const firsts: number[] = [];
    this.partOf = original.map((state, index) => {
      numberOf[state] = index;
      if (index === 0 || key(state) !== key(original[index - 1])) firsts.push(index);
      return firsts.length - 1;
    });
    this.partCount = firsts.length;
    this.firstState = Int32Array.from([...firsts, count]);
    this.rewards = new Float64Array(count * this.actionCount);
    this.canEnd = new Uint8Array(this.rewards.length);
    this.transitions = this.layOutTransitions(numberOf);
    this.firstOutcome = new Int32Array(this.partCount * this.actionCount + 1);
    [this.observationOf, this.partAfter, this.arrivals] = this.layOutOutcomes();
    this.splitStart(numberOf);
    const bonuses = pomdp.observationRewards?.profiles ?? [];
    this.largestReward =
      largestMagnitude(this.rewards) + bonuses.reduce((most, row) => Math.max(most, largestMagnitude(row)), 0);
    this.roundingUnit = 8 * (count + pomdp.observations.length + 4) * Number.EPSILON;
    this.predicted = new Float64Array(count);
    this.reached = new Int32Array(count);
  }

  /** Numbers an action in a part. A later stage of the part has the same moves. */
  moveOf(group: number, action: number): number {
    return (group % this.partCount) * this.actionCount + action;
  }

  reward(belief: Belief, action: number): number {
    return belief.dot(this.rewards, action * this.stateCount);
  }

  /** Moves a belief by an action, for `arrive` to split. */
  predict({ states, weights, length }: Belief, action: number): void {
    const { predicted, reached } = this;
    const { offsets, columns, values } = this.transitions;
    for (let index = 0; index < this.reachedCount; index++) predicted[reached[index]] = 0;
    let [count, work] = [0, 20];
    for (let index = 0; index < length; index++) {
      const row = action * this.stateCount + states[index];
      for (let entry = offsets[row], end = offsets[row + 1]; entry < end; entry++, work += 2) {
        const state = columns[entry];
        const weight = weights[index] * values[entry];
        if (predicted[state] === 0 && weight > 0) reached[count++] = state;
        predicted[state] += weight;
      }
    }
    this.reachedCount = count;
    this.isReachedSorted = false;
    this.budget.spend(work + 2 * length);
  }

  /** The share of the last prediction that meets an outcome. Its mass is the outcome's chance. `into` has room for every state. */
  arrive(outcome: number, into: Belief): Belief {
    const { predicted } = this;
    const { offsets, columns, values } = this.arrivals;
    if (SPARSE * this.reachedCount < offsets[outcome + 1] - offsets[outcome]) return this.arriveSparsely(outcome, into);
    const { states, weights } = into;
    let length = 0;
    let mass = 0;
    for (let entry = offsets[outcome], end = offsets[outcome + 1]; entry < end; entry++) {
      const weight = predicted[columns[entry]] * values[entry];
      if (weight === 0) continue;
      states[length] = columns[entry];
      weights[length++] = weight;
      mass += weight;
    }
    into.length = length;
    into.mass = mass;
    this.budget.spend(2 * (offsets[outcome + 1] - offsets[outcome]) + 10);
    return into;
  }

  /** The same for a prediction of few states, which are looked up among the outcome's. */
  private arriveSparsely(outcome: number, into: Belief): Belief {
    const { predicted, reached, reachedCount } = this;
    const { offsets, columns, values } = this.arrivals;
    if (!this.isReachedSorted) reached.subarray(0, reachedCount).sort();
    this.isReachedSorted = true;
    const last = offsets[outcome + 1] - 1;
    let low = offsets[outcome];
    let work = 10;
    into.clear();
    for (let index = 0; index < reachedCount; index++, work += 5) {
      const state = reached[index];
      // Columns rise by at least 1, which leaves little to search in a row that is nearly full.
      low = Math.max(low, Math.min(last, last - (columns[last] - state)));
      for (let high = Math.min(last, low + state - columns[low]); low < high; work += 3) {
        const middle = (low + high) >> 1;
        if (columns[middle] < state) low = middle + 1;
        else high = middle;
      }
      if (columns[low] === state) into.add(state, predicted[state] * values[low]);
    }
    this.budget.spend(work);
    return into;
  }

  /** What an outcome tells someone who knew nothing before. */
  blindArrival(outcome: number, into: Belief): Belief {
    const { offsets, columns, values } = this.arrivals;
    into.clear();
    for (let entry = offsets[outcome]; entry < offsets[outcome + 1]; entry++) into.add(columns[entry], values[entry]);
    return into;
  }

  private layOutTransitions(numberOf: Int32Array): SparseRows {
    const { pomdp, original, stateCount } = this;
    const { offsets, columns, values } = pomdp.transitions;
    const builder = new SparseRowsBuilder();
    for (let row = 0; row < this.rewards.length; row++) {
      const [state, action] = [original[row % stateCount], Math.floor(row / stateCount)];
      const source = rowIndex(pomdp, state, action);
      this.rewards[row] = rewardOf(pomdp, state, action);
      for (let entry = offsets[source]; entry < offsets[source + 1]; entry++) {
        if (values[entry] === 0) continue;
        if (numberOf[columns[entry]] < 0) this.canEnd[row] = 1;
        else builder.add(numberOf[columns[entry]], values[entry]);
      }
      builder.endRow();
      this.budget.spend(10 * (offsets[source + 1] - offsets[source]));
    }
    return builder.finish();
  }

  private layOutOutcomes(): [Int32Array, Int32Array, SparseRows] {
    const { pomdp, actionCount, stateCount, firstState, transitions } = this;
    const { offsets, columns, values } = pomdp.sensor;
    const [observations, parts] = [new Growable(Int32Array), new Growable(Int32Array)];
    const arrivals = new SparseRowsBuilder();
    for (let move = 0; move < this.partCount * actionCount; move++) {
      const [part, action] = [Math.floor(move / actionCount), move % actionCount];
      const [from, to] = [part, part + 1].map((at) => transitions.offsets[action * stateCount + firstState[at]]);
      const sorted = transitions.columns.slice(from, to).sort();
      const entriesOf = new Map<number, number[]>();
      for (const state of sorted.filter((state, index) => state !== sorted[index - 1])) {
        const row = rowIndex(pomdp, this.original[state], action);
        for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
          if (!entriesOf.get(columns[entry])?.push(state, entry)) entriesOf.set(columns[entry], [state, entry]);
        }
        this.budget.spend(20 * (offsets[row + 1] - offsets[row]));
      }
      for (const [observation, entries] of [...entriesOf].sort(([a], [b]) => a - b)) {
        observations.push(observation);
        parts.push(this.partOf[entries[0]]);
        for (let at = 0; at < entries.length; at += 2) arrivals.add(entries[at], values[entries[at + 1]]);
        arrivals.endRow();
      }
      this.firstOutcome[move + 1] = observations.length;
    }
    return [observations.finish(), parts.finish(), arrivals.finish()];
  }

  private splitStart(numberOf: Int32Array): void {
    const { pomdp } = this;
    const { columns, values } = pomdp.initial;
    const beliefs = new Map<number, Belief>();
    columns.forEach((state, entry) => {
      if (numberOf[state] < 0 || values[entry] === 0) return;
      const visible = visibleValue(pomdp, state);
      const belief = beliefs.get(visible) ?? new Belief();
      if (!beliefs.has(visible)) this.starts.push({ visible, part: this.partOf[numberOf[state]], belief });
      beliefs.set(visible, belief);
      belief.add(numberOf[state], values[entry]);
    });
  }
}

/** The states that some nominal run can reach, short of those that end it. */
function liveStates(pomdp: Pomdp, budget: Budget): Int32Array {
  const { offsets, columns, values } = pomdp.transitions;
  const isDone = pomdp.terminal?.slice() ?? new Uint8Array(pomdp.states.length);
  const found = new Growable(Int32Array);
  const meet = (state: number): void => {
    if (!isDone[state]) found.push(state);
    isDone[state] = 1;
  };
  pomdp.initial.columns.forEach((state, entry) => pomdp.initial.values[entry] > 0 && meet(state));
  for (let head = 0; head < found.length; head++) {
    const [from, to] = [0, 1].map((step) => offsets[rowIndex(pomdp, found.items[head] + step, 0)]);
    for (let entry = from; entry < to; entry++) if (values[entry] > 0) meet(columns[entry]);
    budget.spend(to - from);
  }
  return found.finish();
}
