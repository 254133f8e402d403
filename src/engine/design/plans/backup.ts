import type { Point } from '../arena.js';
import { SparseBelief } from '../sparse-belief.js';
import type { PlanGraph } from './graph.js';
import type { Reply } from './opponent.js';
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
      const reward = arena.dynamics.reward(point.belief, action);
      const reply = arena.opponent
        ? arena.opponent.contest({ ...point, action }, graph.values, (most - reward) / arena.discount, () => {
            const { next, value } = this.reply(point, action);
            return this.complete(point.group, action, next) ? { next, value } : undefined;
          })
        : this.reply(point, action);
      const value = reward + arena.discount * (reply?.value ?? -Infinity);
      if (reply && value > most) [most, best] = [value, { action, next: reply.next }];
    }
    if (!best) {
      present.lastUsed = graph.round;
      return undefined;
    }
    return this.complete(point.group, best.action, best.next) ? graph.add(point, best.action, best.next) : undefined;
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

  /** The best plan for each outcome that can follow. */
  private reply(point: Point, action: number): Reply {
    const { graph } = this;
    const next: Plan[] = [];
    let value = 0;
    graph.arena.forEachOutcome(point, action, (after, group, place) => {
      const plan = this.roster.best(group, after);
      value += plan ? graph.worth((next[place] = plan), after) : -Infinity;
    });
    return { next, value };
  }

  /** Gives the other outcomes a plan too. Says whether it could. */
  private complete(group: number, action: number, next: Plan[]): boolean {
    const { arena } = this.graph;
    const first = arena.firstOutcome(group, action);
    for (let place = 0; place < arena.outcomeCount(group, action); place++) {
      const plan = next[place] ?? this.forSurprise(arena.groupAfter(group, first + place), first + place);
      if (!plan) return false;
      next[place] = plan;
    }
    return true;
  }
}
