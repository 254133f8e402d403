import { Planner } from './backup.js';
import type { PlanGraph } from './graph.js';
import { commit, NOISE, replacements, rewire, standIns, takeCheapest } from './rewire.js';
import { Roster, type Plan } from './roster.js';
import { findTraffic, type Traffic } from './traffic.js';

/** The share of the plans that may go in one step. */
const STRIDE = 0.25;
/** Under a cap, a step that loses far more than it seemed to is taken back this often before it is accepted. */
const MOST_REFUSALS = 3;
/** Up to this many plans, a step is tried even if it seems to cost too much, as tuning may win the loss back. */
const FEW = 24;

/** Takes plans out of the controller of a graph, and tunes those that stay. */
export class Shrinker {
  graph: PlanGraph;
  traffic: Traffic;
  /** What going without a plan turned out to cost. */
  private knownLosses = new Map<Plan, number>();

  /** Works on a copy. */
  constructor(source: PlanGraph) {
    this.graph = source.copy();
    this.traffic = findTraffic(this.graph);
    this.close();
  }

  /** Leaves fewer plans, and the value at `floor` or above. Says whether it could. */
  stepAbove(floor: number): boolean {
    const { size } = this.traffic;
    for (let refusals = 0; refusals < MOST_REFUSALS; refusals++) {
      const offers = this.offers();
      const room = this.graph.value - floor;
      const { pairs } = takeCheapest(offers, Math.max(room / 2, Math.min(room, offers[0]?.loss ?? 0)));
      if (pairs.size === 0) break;
      if (!this.replace(pairs, floor)) continue;
      this.rewire();
      if (this.traffic.size < size) return true;
    }
    if (size > FEW) return false;
    for (let rank = 0; rank < Math.min(size, MOST_REFUSALS); rank++) {
      const trial = new Shrinker(this.graph);
      trial.replace(takeCheapest(trial.offers().slice(rank), Infinity, 1).pairs, -Infinity);
      trial.tune();
      if (trial.traffic.size >= size || trial.graph.value < floor) continue;
      [this.graph, this.traffic] = [trial.graph, trial.traffic];
      return true;
    }
    return false;
  }

  /** Leaves fewer plans, though not far fewer than `cap`, at whatever loss. Fails only with one plan a group. */
  stepToward(cap: number): boolean {
    const { size } = this.traffic;
    const most = Math.max(1, Math.min(size - cap, Math.floor(STRIDE * size)));
    for (let refusals = 0; ; refusals++) {
      const { pairs, loss } = takeCheapest(this.offers(), Infinity, most);
      if (pairs.size === 0) return false;
      const floor = refusals < MOST_REFUSALS ? this.graph.value - 3 * loss - 1e-4 * this.graph.scale : -Infinity;
      if (this.replace(pairs, floor)) break;
    }
    this.rewire();
    return this.traffic.size < size;
  }

  /** Gives each plan the action and the edges that are best for its visits, for as long as that gains. */
  tune(): void {
    for (let before = -Infinity; this.graph.value > before + 1e-4 * this.graph.scale;) {
      before = this.graph.value;
      this.rewire();
      const planner = new Planner(this.graph, this.roster());
      const pairs = new Map<Plan, Plan>();
      for (const [plan, belief] of this.traffic) {
        const better = planner.backUp({ group: plan.group, belief }, plan);
        if (better) pairs.set(plan, better);
      }
      this.replace(pairs, this.graph.value);
    }
  }

  private offers(): ReturnType<typeof standIns> {
    return standIns(this.graph, this.traffic)
      .map((offer) => ({ ...offer, loss: Math.max(offer.loss, this.knownLosses.get(offer.plan) ?? 0) }))
      .sort((a, b) => a.loss - b.loss);
  }

  private replace(pairs: ReadonlyMap<Plan, Plan>, floor: number): boolean {
    const { graph } = this;
    const undone = commit(graph, replacements(graph, this.traffic, pairs), floor - NOISE * graph.scale);
    for (const { from, gain } of undone) this.knownLosses.set(from, -gain);
    if (undone.length === pairs.size) return false;
    this.refresh();
    return true;
  }

  private rewire(): void {
    const roster = this.roster();
    rewire(this.graph, this.traffic, roster);
    this.graph.chooseStarts(roster);
    this.refresh();
  }

  private refresh(): void {
    const isMostlyUnused = this.graph.plans.length > 2 * this.traffic.size + FEW;
    if (isMostlyUnused) [this.graph, this.knownLosses] = [this.graph.copy(), new Map()];
    this.traffic = findTraffic(this.graph);
    this.close();
  }

  private roster(): Roster {
    return new Roster(this.graph, this.graph.clock, this.traffic.keys());
  }

  /** Leads the edges that no run takes to plans of the controller, where their group has any. */
  private close(): void {
    const { graph, traffic } = this;
    const { arena } = graph;
    const planner = new Planner(graph, this.roster());
    let isChanged = false;
    for (const { group, action, next } of traffic.keys()) {
      next.forEach((plan, place) => {
        const other = !traffic.has(plan) && planner.forSurprise(plan.group, arena.firstOutcome(group, action) + place);
        if (!other || !traffic.has(other)) return;
        next[place] = other;
        isChanged = true;
      });
    }
    if (isChanged) graph.evaluate(graph.starts);
  }
}
