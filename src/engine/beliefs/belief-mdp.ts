import { Belief } from './belief.js';
import type { Dynamics } from './dynamics.js';

/** A step's chances under this share are dropped from the beliefs that a trial walks, which keeps them sparse. */
const NEGLIGIBLE = 1e-9;

/** A belief, and the group that it lies in. */
export interface Point {
  readonly group: number;
  readonly belief: Belief;
}

/**
 * The decision process on beliefs, under a horizon and a discount. A *group* is all that is known for sure: the part, and
 * under a horizon the number of steps taken. Each plan and each point of a bound is for one group.
 */
export class BeliefMdp {
  readonly groupCount: number;
  private readonly scratch: Belief;

  constructor(
    readonly dynamics: Dynamics,
    readonly horizon: number,
    readonly discount: number,
  ) {
    this.groupCount = dynamics.partCount * (horizon < Infinity ? horizon : 1);
    this.scratch = new Belief(dynamics.stateCount);
  }

  stageOf(group: number): number {
    return Math.floor(group / this.dynamics.partCount);
  }

  firstState(group: number): number {
    return this.dynamics.firstState[group % this.dynamics.partCount];
  }

  endState(group: number): number {
    return this.dynamics.firstState[(group % this.dynamics.partCount) + 1];
  }

  uniform(group: number): Belief {
    const [first, end] = [this.firstState(group), this.endState(group)];
    const belief = new Belief(end - first);
    for (let state = first; state < end; state++) belief.add(state, 1 / (end - first));
    return belief;
  }

  firstOutcome(group: number, action: number): number {
    return this.dynamics.firstOutcome[this.dynamics.moveOf(group, action)];
  }

  /** One item for each outcome of an action, also those that a belief may rule out. */
  mapOutcomes<T>(group: number, action: number, item: (groupAfter: number, outcome: number, place: number) => T): T[] {
    const first = this.firstOutcome(group, action);
    const items: T[] = [];
    for (let place = 0; place < this.outcomeCount(group, action); place++)
      items.push(item(this.groupAfter(group, first + place), first + place, place));
    return items;
  }

  /** Visits each outcome that can follow, by its place among the action's. `after` is valid during the visit only. */
  forEachOutcome(
    { group, belief }: Point,
    action: number,
    visit: (after: Belief, groupAfter: number, place: number) => void,
  ): void {
    const [first, count] = [this.firstOutcome(group, action), this.outcomeCount(group, action)];
    if (count > 0) this.dynamics.predict(belief, action);
    for (let place = 0; place < count; place++) {
      const after = this.dynamics.arrive(first + place, this.scratch);
      if (after.mass > 0) visit(after, this.groupAfter(group, first + place), place);
    }
  }

  /** Where an outcome leads, as a distribution. */
  step({ group, belief }: Point, action: number, place: number): Point {
    const outcome = this.firstOutcome(group, action) + place;
    this.dynamics.predict(belief, action);
    const after = this.dynamics.arrive(outcome, this.scratch).copy(1, NEGLIGIBLE);
    return { group: this.groupAfter(group, outcome), belief: after };
  }

  /** Zeroes a table over states, in the groups that an action's outcomes lead to. */
  clearArrivals(table: Float64Array, successors: readonly { readonly group: number }[]): void {
    for (let place = 0, cleared = -1; place < successors.length; place++) {
      if (successors[place].group === cleared) continue;
      cleared = successors[place].group;
      for (let state = this.firstState(cleared), end = this.endState(cleared); state < end; state++) table[state] = 0;
    }
  }

  /** Nothing follows the last step. */
  private outcomeCount(group: number, action: number): number {
    if (this.stageOf(group) === this.horizon - 1) return 0;
    return this.firstOutcome(group, action + 1) - this.firstOutcome(group, action);
  }

  private groupAfter(group: number, outcome: number): number {
    const stage = this.horizon < Infinity ? this.stageOf(group) + 1 : 0;
    return stage * this.dynamics.partCount + this.dynamics.partAfter[outcome];
  }
}
