import type { Point } from '../../beliefs/belief-mdp.js';
import { Belief } from '../../beliefs/belief.js';
import type { PlanGraph } from './graph.js';
import type { Reply } from './nature.js';
import type { Plan, PlanSet } from './plan-set.js';
import { POLICY_ITERATION } from './tuning.js';

/** Point-based backups: for a belief, an action, and for each outcome the best of some plans. */
export class Planner {
  private readonly forSurprises = new Map<number, Plan>();
  private readonly scratch = new Belief();
  private readonly leastGain: number;

  constructor(
    private readonly graph: PlanGraph,
    private readonly among: PlanSet = graph.all,
  ) {
    this.leastGain = POLICY_ITERATION.leastGain * graph.scale;
  }

  /** Adds the best plan for a belief to the graph, unless `present` is as good. */
  backUp(point: Point, present = this.graph.best(point.group, point.belief)): Plan | undefined {
    const { graph } = this;
    const { mdp, nature } = graph;
    const { group, belief } = point;
    let most = graph.worth(present, belief) + this.leastGain * belief.mass;
    let best: { action: number; reply: Reply } | undefined;
    for (let action = 0; action < mdp.dynamics.actionCount; action++) {
      const reward = mdp.dynamics.reward(belief, action);
      const reply = nature
        ? nature.contest({ group, action }, belief, graph.values, (most - reward) / mdp.discount, () =>
            this.completed(group, action, this.reply(point, action)),
          )
        : this.reply(point, action);
      const value = reward + mdp.discount * (reply?.value ?? -Infinity);
      if (reply && value > most) [most, best] = [value, { action, reply }];
    }
    if (!best) present.lastUsed = graph.round;
    const whole = best && this.completed(group, best.action, best.reply);
    return best && whole && graph.add(point, best.action, whole.next);
  }

  /** For an outcome that a belief rules out: the best plan if nothing had been known of the hidden state. */
  forSurprise(group: number, outcome: number): Plan | undefined {
    const { mdp, all } = this.graph;
    const key = mdp.stageOf(group) * mdp.dynamics.partAfter.length + outcome;
    let plan = this.forSurprises.get(key);
    if (plan) return plan;
    const belief = mdp.dynamics.blindArrival(outcome, this.scratch);
    plan = this.among.best(group, belief) ?? all.best(group, belief);
    if (plan) this.forSurprises.set(key, plan);
    return plan;
  }

  /** The best plan for each outcome that can follow. */
  private reply(point: Point, action: number): Reply {
    const { graph } = this;
    const next: Plan[] = [];
    let value = 0;
    graph.mdp.forEachOutcome(point, action, (after, group, place) => {
      const plan = this.among.best(group, after);
      value += plan ? graph.worth((next[place] = plan), after) : -Infinity;
    });
    return { next, value };
  }

  /** With a plan for the other outcomes too, if there is one. */
  private completed(group: number, action: number, { next: known, value }: Reply): Reply | undefined {
    const planFor = (after: number, outcome: number, place: number): Plan | undefined =>
      known[place] ?? this.forSurprise(after, outcome);
    const next = this.graph.mdp.mapOutcomes(group, action, planFor);
    return next.every((plan) => plan !== undefined) ? { next, value } : undefined;
  }
}
