import type { Controller } from '../../../model/controller.js';
import { Planner } from './backup.js';
import { controllerOf } from './controllers.js';
import type { PlanGraph } from './graph.js';
import { occupancyOf, type Occupancy } from './occupancy.js';
import { PlanSet, type Plan } from './plan-set.js';
import { removals, replace, rewire, takeCheapest, type Removal } from './rewire.js';
import { POLICY_ITERATION } from './tuning.js';

const { stride, mostRefusals, few } = POLICY_ITERATION.shrinking;

/** Takes plans out of the controller of a graph, and tunes those that stay. */
export class Shrinker {
  graph: PlanGraph;
  occupancy: Occupancy;
  /** What going without a plan turned out to cost. */
  private knownLosses = new Map<Plan, number>();

  /** Works on a copy. */
  constructor(source: PlanGraph) {
    this.graph = source.copy();
    this.occupancy = occupancyOf(this.graph);
    this.close();
  }

  get controller(): Controller {
    return controllerOf(this.graph, this.occupancy);
  }

  /** Leaves fewer plans, and the value at `floor` or above. Says whether it could. */
  stepAbove(floor: number): boolean {
    const { size } = this.occupancy;
    for (let refusals = 0; refusals < mostRefusals; refusals++) {
      const offers = this.offers();
      const room = this.graph.value - floor;
      const { pairs } = takeCheapest(offers, Math.max(room / 2, Math.min(room, offers[0]?.loss ?? 0)));
      if (pairs.size === 0) break;
      if (!this.replace(pairs, floor)) continue;
      this.rewire();
      if (this.occupancy.size < size) return true;
    }
    // Among few plans, a step is tried even if it seems to cost too much, as tuning may win the loss back.
    if (size > few) return false;
    for (let rank = 0; rank < Math.min(size, mostRefusals); rank++) {
      const trial = new Shrinker(this.graph);
      trial.replace(takeCheapest(trial.offers().slice(rank), Infinity, 1).pairs, -Infinity);
      trial.tune();
      if (trial.occupancy.size >= size || trial.graph.value < floor) continue;
      [this.graph, this.occupancy] = [trial.graph, trial.occupancy];
      return true;
    }
    return false;
  }

  /** Leaves fewer plans, though not far fewer than `cap`, at whatever loss. Fails only with one plan a group. */
  stepToward(cap: number): boolean {
    const { size } = this.occupancy;
    const most = Math.max(1, Math.min(size - cap, Math.floor(stride * size)));
    for (let refusals = 0; ; refusals++) {
      const { pairs, loss } = takeCheapest(this.offers(), Infinity, most);
      if (pairs.size === 0) return false;
      // A step that loses far more than it seemed to is taken back a few times before it is accepted.
      const floor = refusals < mostRefusals ? this.graph.value - 3 * loss - 1e-4 * this.graph.scale : -Infinity;
      if (this.replace(pairs, floor)) break;
    }
    this.rewire();
    return this.occupancy.size < size;
  }

  /** Gives each plan the action and the edges that are best for its visits, for as long as that gains. */
  tune(): void {
    for (let before = -Infinity; this.graph.value > before + 1e-4 * this.graph.scale;) {
      before = this.graph.value;
      this.rewire();
      const planner = new Planner(this.graph, this.used());
      const pairs = new Map<Plan, Plan>();
      for (const [plan, belief] of this.occupancy) {
        const better = planner.backUp({ group: plan.group, belief }, plan);
        if (better) pairs.set(plan, better);
      }
      this.replace(pairs, this.graph.value);
    }
  }

  private offers(): Removal[] {
    return removals(this.graph, this.occupancy)
      .map((offer) => ({ ...offer, loss: Math.max(offer.loss, this.knownLosses.get(offer.plan) ?? 0) }))
      .sort((a, b) => a.loss - b.loss);
  }

  private replace(pairs: ReadonlyMap<Plan, Plan>, floor: number): boolean {
    const { graph } = this;
    const undone = replace(graph, this.occupancy, pairs, floor - POLICY_ITERATION.noise * graph.scale);
    for (const { from, gain } of undone) this.knownLosses.set(from, -gain);
    if (undone.length === pairs.size) return false;
    this.refresh();
    return true;
  }

  private rewire(): void {
    rewire(this.graph, this.occupancy, this.used());
    this.refresh();
  }

  private refresh(): void {
    const isMostlyUnused = this.graph.plans.length > 2 * this.occupancy.size + few;
    if (isMostlyUnused) [this.graph, this.knownLosses] = [this.graph.copy(), new Map()];
    this.occupancy = occupancyOf(this.graph);
    this.close();
  }

  private used(): PlanSet {
    return new PlanSet(this.graph, this.occupancy.keys());
  }

  /** Leads the edges that no run takes to plans of the controller, where their group has any. */
  private close(): void {
    const { graph, occupancy } = this;
    const planner = new Planner(graph, this.used());
    let isChanged = false;
    for (const { group, action, next } of occupancy.keys()) {
      graph.mdp.mapOutcomes(group, action, (after, outcome, place) => {
        const other = !occupancy.has(next[place]) && planner.forSurprise(after, outcome);
        if (other && occupancy.has(other)) [next[place], isChanged] = [other, true];
      });
    }
    if (isChanged) graph.evaluate(graph.starts);
  }
}
