import type { Point } from '../arena.js';
import { SparseBelief } from '../sparse-belief.js';
import type { PlanGraph } from './graph.js';
import type { Plan, Roster } from './roster.js';

/** A plan is new only if it gains this share of the graph's value at its belief. */
const LEAST_GAIN = 1e-10;

/** Makes plans for beliefs: an action, and for each outcome the best plan of a roster. */
export class Planner {
  private readonly forSurprises = new Map<number, Plan>();
  private readonly scratch: SparseBelief;
  private readonly leastGain: number;

  constructor(
    readonly graph: PlanGraph,
    private readonly roster: Roster = graph.roster,
  ) {
    this.scratch = new SparseBelief(graph.arena.dynamics.stateCount);
    this.leastGain = LEAST_GAIN * graph.scale;
  }

  /** Adds the best plan for a belief to the graph, unless `present` is as good. */
  backUp(point: Point, present = this.graph.best(point.group, point.belief)): Plan | undefined {
    const { graph } = this;
    const { arena } = graph;
    let most = graph.worth(present, point.belief) + this.leastGain * point.belief.mass;
    let best: { action: number; next: Plan[] } | undefined;
    for (let action = 0; action < arena.dynamics.actionCount; action++) {
      const next: Plan[] = [];
      let future = 0;
      arena.forEachOutcome(point, action, (after, group, place) => {
        const plan = this.roster.best(group, after);
        future += plan ? graph.worth((next[place] = plan), after) : -Infinity;
      });
      const value = arena.dynamics.reward(point.belief, action) + arena.discount * future;
      if (value > most) [most, best] = [value, { action, next }];
    }
    if (!best) {
      present.lastUsed = graph.round;
      return undefined;
    }
    const first = arena.firstOutcome(point.group, best.action);
    const next: Plan[] = [];
    for (let place = 0; place < arena.outcomeCount(point.group, best.action); place++) {
      const plan = best.next[place] ?? this.forSurprise(arena.groupAfter(point.group, first + place), first + place);
      if (!plan) return undefined;
      next.push(plan);
    }
    return graph.add(point, best.action, next);
  }

  /** For an outcome that a belief rules out: the best plan if nothing had been known of the hidden state. */
  forSurprise(group: number, outcome: number): Plan | undefined {
    const { arena } = this.graph;
    const key = arena.stageOf(group) * arena.dynamics.partAfter.length + outcome;
    let plan = this.forSurprises.get(key);
    if (plan) return plan;
    const belief = arena.dynamics.blindArrival(outcome, this.scratch);
    plan = this.roster.best(group, belief) ?? this.graph.roster.best(group, belief);
    if (plan) this.forSurprises.set(key, plan);
    return plan;
  }
}
