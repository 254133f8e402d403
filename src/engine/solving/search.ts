import { valueAtOutset } from '../../model/goal.js';
import { BeliefMdp } from '../beliefs/belief-mdp.js';
import { Dynamics } from '../beliefs/dynamics.js';
import type { Budget } from '../budget.js';
import { LongHorizonBound } from './bounds/long-horizon.js';
import type { Objective } from './evaluated.js';
import { Formulation } from './formulation.js';
import { stationaryDiscount } from './plans/node-cap.js';
import { SOLVING } from './tuning.js';

export function hasRoomForStages(dynamics: Dynamics, horizon: number): boolean {
  return horizon <= SOLVING.stages.most && horizon * dynamics.rewards.length <= SOLVING.stages.mostValues;
}

/** The search for a controller and for a bound, one round at a time. A round may be cut short: the last figures hold. */
export class PointBasedSearch {
  /** Proved. More is better, in a cost model too. */
  bound = Infinity;
  readonly dynamics: Dynamics;
  /** There are none if every run ends before its first step. */
  readonly formulations: Formulation[] = [];
  private readonly longHorizon?: LongHorizonBound;

  constructor({ pomdp, discount, horizon: asked }: Objective, mostNodes: number, budget: Budget) {
    const horizon = discount === 0 ? 1 : asked;
    const objective = { pomdp, horizon, discount };
    const dynamics = (this.dynamics = new Dynamics(pomdp, budget));
    const add = (steps: number, planned: number, excess = 0): number =>
      this.formulations.push(new Formulation(new BeliefMdp(dynamics, steps, planned), objective, mostNodes, excess));
    if (dynamics.stateCount === 0) {
      this.bound = valueAtOutset(pomdp);
      return;
    }
    if (horizon === Infinity || hasRoomForStages(dynamics, horizon)) add(horizon, discount);
    else this.longHorizon = new LongHorizonBound(dynamics, horizon, discount);
    if (horizon > 1 && horizon < Infinity) {
      // A controller that does not count steps is smaller, and often about as good.
      const planned = stationaryDiscount(objective);
      // Past the horizon an endless run could at worst take the least reward at each step.
      const tail = (2 * discount ** horizon * dynamics.largestReward) / (1 - discount);
      add(Infinity, planned, planned === discount ? tail : Infinity);
    }
    this.updateBound();
  }

  /** The formulation with the best controller comes first. */
  get ranked(): Formulation[] {
    return this.formulations.toSorted((a, b) => b.incumbent.value - a.incumbent.value || 0);
  }

  /** Goes on with the formulation that has had least work. */
  round(): void {
    const next = this.formulations.reduce((least, other) => (other.work < least.work ? other : least));
    try {
      next.round((work) => this.longHorizon?.tighten(work));
    } finally {
      // What the bound has gained holds even if the round is cut short.
      this.dynamics.budget.uninterrupted(() => this.updateBound());
    }
  }

  /** Spends up to about this much work on the bound alone. */
  tighten(work: number): void {
    const bounding = this.formulations.filter(({ bound }) => bound < Infinity);
    for (const formulation of bounding) formulation.tighten(work / bounding.length);
    this.longHorizon?.tighten(work);
    this.updateBound();
  }

  private updateBound(): void {
    const { pomdp, roundingUnit } = this.dynamics;
    const bounds = [...this.formulations.map(({ bound }) => bound), this.longHorizon?.value ?? Infinity];
    const lowest = Math.min(...bounds) + valueAtOutset(pomdp) * (1 + roundingUnit);
    if (lowest < this.bound) this.bound = lowest;
    if (pomdp.success) this.bound = Math.min(this.bound, 1);
  }
}
