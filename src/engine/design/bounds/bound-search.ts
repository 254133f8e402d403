import type { Arena, Point } from '../arena.js';
import type { Dice } from '../dice.js';
import type { PlanGraph } from '../plans/graph.js';
import type { SparseBelief } from '../sparse-belief.js';
import type { InformedBound } from './informed.js';
import { Sawtooth } from './sawtooth.js';

/** A trial ends where the gap, discounted, is under this share of that at the start. */
const AIM = 0.5;
const [FIRST_DEPTH, MOST_DEPTH] = [20, 300];
/** The tree only saves work, so it is dropped when it grows past this many figures. */
const MOST_REMEMBERED = 3e6;
const FIGURES_PER_BRANCH = 50;

/** What is remembered of a belief that trials came to: a bound for each action. */
interface Branch {
  readonly bounds: Float64Array;
  children?: Map<number, Branch>;
}

/** Lowers the upper bound by trials that follow its own best action to where the gap is widest (Smith and Simmons 2005). */
export class BoundSearch {
  private readonly sawtooth: Sawtooth;
  private roots: Branch[] = [];
  private remembered = 0;
  private trials = 0;

  constructor(
    private readonly arena: Arena,
    private readonly informed: InformedBound,
    private readonly dice: Dice,
  ) {
    this.sawtooth = new Sawtooth(arena, informed);
  }

  /** No policy is worth more. */
  get value(): number {
    const { starts } = this.arena.dynamics;
    return starts.reduce((sum, { part, belief }) => sum + this.sawtooth.at(part, belief), this.slack);
  }

  /** Goes on with the informed bound, if it has more to give. */
  sweep(work: number): void {
    const { clock } = this.arena.dynamics;
    if (this.informed.isSettled) return;
    for (const end = clock.work + work; !this.informed.isSettled && clock.work < end;) this.informed.sweep();
    this.sawtooth.followInformed();
  }

  /** Runs one trial, steered by the values of `plans`. Returns the beliefs that it came to. */
  trial(plans: PlanGraph): Point[] {
    const { arena, dice } = this;
    const { starts } = arena.dynamics;
    if (this.remembered > MOST_REMEMBERED) [this.roots, this.remembered] = [[], 0];
    const lower = (group: number, belief: SparseBelief): number => plans.worth(plans.best(group, belief), belief);
    const gaps = starts.map(({ part, belief }) => this.sawtooth.at(part, belief) - lower(part, belief));
    const start = dice.pick(gaps);
    if (start < 0) return [];
    let tolerated = AIM * gaps.reduce((a, b) => a + b);
    let point: Point = { group: starts[start].part, belief: starts[start].belief.copy(1) };
    let branch = (this.roots[start] ??= this.newBranch(point));
    const path = [{ point, branch }];
    const mostDepth = Math.min(FIRST_DEPTH + this.trials++, MOST_DEPTH);
    for (;;) {
      const { action, uppers } = this.backUp(point, branch);
      tolerated /= arena.discount;
      const excess: number[] = [];
      arena.forEachOutcome(point, action, (after, group, place) => {
        excess[place] = uppers[place] - lower(group, after) - tolerated * after.mass;
      });
      const place = dice.pick(excess);
      if (place < 0 || path.length >= mostDepth) break;
      const key = arena.firstOutcome(point.group, action) + place;
      point = arena.step(point, action, place);
      const child = branch.children?.get(key) ?? this.newBranch(point);
      (branch.children ??= new Map()).set(key, child);
      branch = child;
      path.push({ point, branch });
    }
    for (const step of path.slice(0, -1).reverse()) this.backUp(step.point, step.branch);
    return path.map((step) => step.point);
  }

  /** Covers the rounding of one backup, that of its beliefs included. */
  private get slack(): number {
    const { roundingUnit, largestReward } = this.arena.dynamics;
    return roundingUnit * (this.sawtooth.magnitude + largestReward);
  }

  private newBranch({ group, belief }: Point): Branch {
    const bounds = new Float64Array(this.arena.dynamics.actionCount);
    this.informed.actionValues(group, belief, bounds);
    this.remembered += bounds.length + FIGURES_PER_BRANCH;
    return { bounds: bounds.map((bound) => bound + this.slack) };
  }

  /** Renews the bounds of actions until the highest is a fresh one. Returns that action, and its outcomes' bounds. */
  private backUp(point: Point, { bounds }: Branch): { action: number; uppers: number[] } {
    const { arena, sawtooth } = this;
    const fresh: number[][] = [];
    for (;;) {
      const action = bounds.indexOf(bounds.reduce((a, b) => Math.max(a, b)));
      if (fresh[action]) {
        const isLower = bounds[action] < sawtooth.at(point.group, point.belief) - this.slack;
        if (isLower) sawtooth.add(point.group, point.belief, bounds[action]);
        return { action, uppers: fresh[action] };
      }
      const uppers: number[] = (fresh[action] = []);
      let future = 0;
      arena.forEachOutcome(
        point,
        action,
        (after, group, place) => (future += uppers[place] = sawtooth.at(group, after)),
      );
      const bound = arena.dynamics.reward(point.belief, action) + arena.discount * future + this.slack;
      bounds[action] = Math.min(bounds[action], bound);
      arena.dynamics.clock.spend(200);
    }
  }
}
