import type { BeliefMdp, Point } from '../../beliefs/belief-mdp.js';
import type { Random } from '../random.js';
import type { PlanGraph } from '../plans/graph.js';
import type { Belief } from '../../beliefs/belief.js';
import { UPPER_BOUND } from '../tuning.js';
import type { InformedBound } from './informed.js';
import { Sawtooth } from './sawtooth.js';

const { trial, tree } = UPPER_BOUND;

/** What is remembered of a belief that trials came to: a bound for each action. */
interface Branch {
  readonly bounds: Float64Array;
  children?: Map<number, Branch>;
}

/** Lowers the upper bound by trials that follow its own best action to where the gap is widest (Smith and Simmons 2005). */
export class HeuristicSearch {
  private readonly sawtooth: Sawtooth;
  private roots: Branch[] = [];
  private remembered = 0;
  private trials = 0;

  constructor(
    private readonly mdp: BeliefMdp,
    private readonly informed: InformedBound,
    private readonly random: Random,
  ) {
    this.sawtooth = new Sawtooth(mdp, informed);
  }

  /** No policy is worth more. */
  get value(): number {
    const { starts } = this.mdp.dynamics;
    return starts.reduce((sum, { part, belief }) => sum + this.sawtooth.at(part, belief), this.slack);
  }

  /** Goes on with the informed bound, if it has more to give. */
  sweep(work: number): void {
    if (this.informed.isSettled) return;
    this.informed.sweepFor(work);
    this.sawtooth.followInformed();
  }

  /** Runs one trial, steered by the values of `plans`. Returns the beliefs that it came to. */
  trial(plans: PlanGraph): Point[] {
    const { mdp, random } = this;
    const { starts } = mdp.dynamics;
    if (this.remembered > tree.mostFigures) [this.roots, this.remembered] = [[], 0];
    const lower = (group: number, belief: Belief): number => plans.worth(plans.best(group, belief), belief);
    const gaps = starts.map(({ part, belief }) => this.sawtooth.at(part, belief) - lower(part, belief));
    const start = random.pick(gaps);
    if (start < 0) return [];
    let tolerated = trial.aim * gaps.reduce((a, b) => a + b);
    let point: Point = { group: starts[start].part, belief: starts[start].belief.copy(1) };
    let branch = (this.roots[start] ??= this.newBranch(point));
    const path = [{ point, branch }];
    const mostDepth = Math.min(trial.firstDepth + this.trials++, trial.mostDepth);
    for (;;) {
      const { action, uppers } = this.backUp(point, branch);
      tolerated /= mdp.discount;
      const excess: number[] = [];
      mdp.forEachOutcome(point, action, (after, group, place) => {
        excess[place] = uppers[place] - lower(group, after) - tolerated * after.mass;
      });
      const place = random.pick(excess);
      if (place < 0 || path.length >= mostDepth) break;
      const key = mdp.firstOutcome(point.group, action) + place;
      point = mdp.step(point, action, place);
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
    const { roundingUnit, largestReward } = this.mdp.dynamics;
    return roundingUnit * (this.sawtooth.magnitude + largestReward);
  }

  private newBranch({ group, belief }: Point): Branch {
    const bounds = new Float64Array(this.mdp.dynamics.actionCount);
    this.informed.actionValues(group, belief, bounds);
    this.remembered += bounds.length + tree.figuresPerBranch;
    return { bounds: bounds.map((bound) => bound + this.slack) };
  }

  /** Renews the bounds of actions until the highest is a fresh one. Returns that action, and its outcomes' bounds. */
  private backUp(point: Point, { bounds }: Branch): { action: number; uppers: number[] } {
    const { mdp, sawtooth } = this;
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
      mdp.forEachOutcome(point, action, (after, group, place) => (future += uppers[place] = sawtooth.at(group, after)));
      const bound = mdp.dynamics.reward(point.belief, action) + mdp.discount * future + this.slack;
      bounds[action] = Math.min(bounds[action], bound);
      mdp.dynamics.budget.spend(200);
    }
  }
}
