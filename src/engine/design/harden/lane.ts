import type { Controller } from '../../../model/controller.js';
import type { Box } from '../../values/box.js';
import { refuseOverflow } from '../../endless.js';
import { Arena } from '../arena.js';
import type { InformedBound } from '../bounds/informed.js';
import type { Objective } from '../candidate.js';
import type { Dice } from '../dice.js';
import { withEveryEdge } from '../merge.js';
import { adopt, controllerOf } from '../plans/controllers.js';
import { Improver } from '../plans/improver.js';
import { Shrinker } from '../plans/shrinker.js';
import { findTraffic } from '../plans/traffic.js';
import { fitInto } from '../shrink.js';
import { informedBound } from '../track.js';
import type { Adversary } from './adversary.js';

const LEAST_ROUND = 3e5;
/** A round spends on new plans this share of what the last took to wire them in and to judge the controller. */
const BUDGET_PER_UPKEEP = 0.7;
const GROWTH = 6;
const NEXT_TO_NOTHING = 1e-5;
const [FOR_SWEEPS, FOR_WANDERING, FOR_EDGES] = [0.2, 0.4, 0.6];
/** Without a cap, the plans in use are kept to this many, and some more for each group. */
const [MOST_PLANS, PLANS_PER_GROUP] = [400, 50];
/** Up to this many plans, each step down in size is followed by tuning. */
const FEW = 30;

/** What nature may do in the ball of some δ, and what it does where it has nothing to gain. */
export type Leeway = (delta: number) => { readonly box: Box; readonly resting: Float64Array };

/** Policy iteration against nature at one δ, which rises as better controllers are proved. */
export class Lane {
  private readonly arena: Arena;
  private readonly guide: InformedBound;
  private improver: Improver;
  private delta: number;
  private budget = LEAST_ROUND;

  /** `planned` has the horizon and discount of the plans, which need not be those of `objective`. */
  constructor(
    private readonly adversary: Adversary,
    private readonly objective: Objective,
    planned: Pick<Objective, 'horizon' | 'discount'>,
    private readonly leeway: Leeway,
    private readonly dice: Dice,
  ) {
    this.arena = new Arena(adversary.dynamics, planned.horizon, planned.discount, adversary);
    this.confine((this.delta = 0));
    this.guide = informedBound(this.arena) ?? refuseOverflow();
    this.improver = new Improver(this.arena, this.guide, dice);
  }

  aimAt(delta: number): void {
    if (delta === this.delta) return;
    this.confine(delta);
    this.improver.moveTo(this.arena);
  }

  /** Whether the last round gained next to nothing. */
  get isIdle(): boolean {
    return this.improver.lastGain < NEXT_TO_NOTHING * this.improver.graph.scale;
  }

  /** Forgets all plans. */
  restart(): void {
    this.improver = new Improver(this.arena, this.guide, this.dice);
    this.budget = LEAST_ROUND;
  }

  /** Takes a controller's nodes as plans to choose from. */
  learn(controller: Controller): void {
    const { graph } = this.improver;
    graph.evaluate(adopt(graph, withEveryEdge(controller)));
    graph.chooseStarts();
  }

  /** One round, which ends by handing its controller to `offer`. */
  advance(cap: number, offer: (controller: Controller) => void): void {
    const { improver, guide, budget, arena } = this;
    const { clock } = arena.dynamics;
    for (const end = clock.work + FOR_SWEEPS * budget; !guide.isSettled && clock.work < end;) guide.sweep();
    for (const end = clock.work + FOR_WANDERING * budget; clock.work < end; clock.spend(1000))
      improver.learnFrom(improver.wander());
    const before = clock.work;
    improver.improve(FOR_EDGES * budget);
    improver.tidy(Math.min(4 * cap, MOST_PLANS) + PLANS_PER_GROUP * arena.groupCount);
    const { graph } = improver;
    // That model has every observation that nature could bring about, so no nodes merge that it could tell apart.
    const widened = { ...this.objective, pomdp: arena.dynamics.pomdp };
    offer(
      cap < improver.nodes
        ? fitInto(cap, graph, widened).candidate.problem.controller
        : controllerOf(graph, findTraffic(graph)),
    );
    const upkeep = clock.work - before - FOR_EDGES * budget;
    this.budget = Math.max(LEAST_ROUND, Math.min(GROWTH * budget, BUDGET_PER_UPKEEP * upkeep));
  }

  /**
   * Hands ever smaller controllers to `offer`, which gives the δ of those that it has proved. The first is the smallest
   * that is as good at `enough` as the present one is at the lane's δ.
   */
  descend(enough: number, offer: (controller: Controller) => number | undefined): void {
    const shrinker = new Shrinker(this.improver.graph);
    const moveTo = (delta: number): void => {
      this.confine(delta);
      shrinker.graph.evaluate(shrinker.graph.starts);
    };
    moveTo(this.delta);
    const floor = shrinker.graph.value;
    moveTo(enough);
    while (shrinker.stepAbove(floor));
    do {
      if (shrinker.traffic.size <= FEW) shrinker.tune();
      const delta = offer(controllerOf(shrinker.graph, shrinker.traffic));
      if (delta !== undefined) moveTo(delta);
    } while (shrinker.stepToward(1));
  }

  private confine(delta: number): void {
    const { box, resting } = this.leeway(delta);
    this.adversary.confine(box, resting);
    this.delta = delta;
  }
}
