import type { Dynamics } from './dynamics.js';
import type { Opponent } from './plans/opponent.js';
import { SparseBelief } from './sparse-belief.js';

/** A step's chances under this share are dropped from the beliefs that a trial walks, which keeps them sparse. */
const NEGLIGIBLE = 1e-9;

/** A belief, and the group that it lies in. */
export interface Point {
  readonly group: number;
  readonly belief: SparseBelief;
}

/**
 * A model with what is to be maximised on it. A *group* is all that is known for sure: the part, and under a horizon the
 * number of steps taken. Each node of a plan and each point of a bound is for one group.
 */
export class Arena {
  readonly groupCount: number;
  private readonly scratch: SparseBelief;

  constructor(
    readonly dynamics: Dynamics,
    readonly horizon: number,
    readonly discount: number,
    readonly opponent?: Opponent,
  ) {
    this.groupCount = dynamics.partCount * (horizon < Infinity ? horizon : 1);
    this.scratch = new SparseBelief(dynamics.stateCount);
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

  firstOutcome(group: number, action: number): number {
    const { firstOutcome, partCount, actionCount } = this.dynamics;
    return firstOutcome[(group % partCount) * actionCount + action];
  }

  /** Nothing follows the last step. */
  outcomeCount(group: number, action: number): number {
    if (this.stageOf(group) === this.horizon - 1) return 0;
    return this.firstOutcome(group, action + 1) - this.firstOutcome(group, action);
  }

  groupAfter(group: number, outcome: number): number {
    const stage = this.horizon < Infinity ? this.stageOf(group) + 1 : 0;
    return stage * this.dynamics.partCount + this.dynamics.partAfter[outcome];
  }

  /** Zeroes a table over states, in the groups that an action's outcomes lead to. */
  clearArrivals(table: Float64Array, successors: readonly { readonly group: number }[]): void {
    for (let place = 0, cleared = -1; place < successors.length; place++) {
      if (successors[place].group === cleared) continue;
      cleared = successors[place].group;
      for (let state = this.firstState(cleared), end = this.endState(cleared); state < end; state++) table[state] = 0;
    }
  }

  /** Visits each outcome that can follow, by its place among the action's. `after` is valid during the visit only. */
  forEachOutcome(
    { group, belief }: Point,
    action: number,
    visit: (after: SparseBelief, groupAfter: number, place: number) => void,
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
}
