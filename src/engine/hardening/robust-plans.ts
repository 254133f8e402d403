import type { Controller } from '../../model/controller.js';
import { BeliefMdp } from '../beliefs/belief-mdp.js';
import type { Dynamics } from '../beliefs/dynamics.js';
import { refuseOverflow } from '../endless.js';
import { informedBound, type InformedBound } from '../solving/bounds/informed.js';
import { controllerOf } from '../solving/plans/controllers.js';
import { Nature } from '../solving/plans/nature.js';
import { fitInto, stationaryDiscount } from '../solving/plans/node-cap.js';
import { PolicyIteration } from '../solving/plans/policy-iteration.js';
import { Shrinker } from '../solving/plans/shrinker.js';
import type { Random } from '../solving/random.js';
import type { Box } from '../values/box.js';
import type { Frontier } from './frontier.js';
import type { Sensors } from './sensors.js';
import { ROBUST_PLANS } from './tuning.js';

/** What nature may do at some δ, and what it does where it has nothing to gain. */
export type FreedomAt = (delta: number) => { readonly box: Box; readonly resting: Float64Array };

/** Policy iteration against nature at the best δ so far. */
export class RobustPlans {
  private readonly mdp: BeliefMdp;
  private readonly nature: Nature;
  private readonly guide: InformedBound;
  private plans: PolicyIteration;
  private delta = 0;
  private work = ROBUST_PLANS.round.least;
  private idleRounds = 0;
  /** Controllers whose nodes have been among the plans. */
  private readonly known = new WeakSet<Controller>();

  /** `dynamics` is one from `sensors`, for these plans alone. Staged plans count the steps of the horizon. */
  constructor(
    dynamics: Dynamics,
    isStaged: boolean,
    private readonly freedomAt: FreedomAt,
    private readonly sensors: Sensors,
    private readonly frontier: Frontier,
    private readonly random: Random,
  ) {
    const { problem } = frontier;
    this.mdp = isStaged
      ? new BeliefMdp(dynamics, problem.horizon, problem.discount)
      : new BeliefMdp(dynamics, Infinity, stationaryDiscount(problem));
    this.nature = new Nature(dynamics, sensors.rows);
    this.confine(0);
    this.guide = informedBound(this.mdp) ?? refuseOverflow();
    this.plans = this.blindPlans();
  }

  /** Ends by offering its controller. `response` is the last best response to a harmful sensor. */
  round(response: Controller | undefined): void {
    const { frontier } = this;
    const { budget, problem, mostNodes } = frontier;
    const { round, restart } = ROBUST_PLANS;
    if (this.idleRounds === restart.rounds) this.restart(response);
    this.followFrontier();
    for (const controller of [problem.controller, frontier.best?.controller, response])
      if (controller && !this.known.has(controller)) this.learn(controller);

    const { plans } = this;
    this.guide.sweepFor(round.forSweeps * this.work);
    plans.round(this.work, Math.min(mostNodes, ROBUST_PLANS.mostNodes));
    const began = budget.work;
    // That model has every observation that nature could bring about, so no nodes merge that it could tell apart.
    const smoothed = { ...problem, pomdp: this.mdp.dynamics.pomdp };
    const fitted = mostNodes < plans.nodes ? fitInto(mostNodes, plans.graph, smoothed).evaluated : undefined;
    this.offer(fitted?.problem.controller ?? controllerOf(plans.graph));
    this.work = plans.workAfter(this.work, budget.work - began);
    this.idleRounds = plans.gainedUnder(restart.gain) ? this.idleRounds + 1 : 0;
  }

  /** Offers ever smaller controllers, beginning with the smallest that tolerates `enough`. */
  shrinkBest(enough: number): void {
    this.followFrontier();
    this.learn(this.frontier.bestController);
    this.shrink(enough);
  }

  private restart(response: Controller | undefined): void {
    const { frontier } = this;
    // Gains that came by unrolling may hold in every cycle of a smaller controller.
    this.shrink(frontier.delta ?? 0);
    [this.plans, this.work, this.idleRounds] = [this.blindPlans(), ROBUST_PLANS.round.least, 0];
    const seeds = [...frontier.members.slice(0, -1).map(({ controller }) => controller), response];
    this.learn(seeds[this.random.below(seeds.length)] ?? frontier.problem.controller);
  }

  /** The first that is offered is as good at `enough` as the plans are at their δ. Each is tuned at the δ of the last. */
  private shrink(enough: number): void {
    const shrinker = new Shrinker(this.plans.graph);
    const valueAt = (delta: number): number => {
      this.confine(delta);
      shrinker.graph.evaluate(shrinker.graph.starts);
      return shrinker.graph.value;
    };
    const floor = valueAt(this.delta);
    valueAt(enough);
    while (shrinker.stepAbove(floor));
    do {
      if (shrinker.occupancy.size <= ROBUST_PLANS.mostTuned) shrinker.tune();
      const delta = this.offer(shrinker.controller);
      if (delta !== undefined) valueAt(delta);
    } while (shrinker.stepToward(1));
  }

  /** Returns its δ, if that was worth a proof. */
  private offer(draft: Controller): number | undefined {
    const proved = this.frontier.offer(draft);
    if (proved) this.known.add(proved.controller);
    return proved?.outcome.delta;
  }

  private learn(controller: Controller): void {
    this.known.add(controller);
    this.plans.learn(controller);
  }

  private followFrontier(): void {
    const { delta = 0 } = this.frontier;
    if (delta === this.delta) return;
    this.confine(delta);
    this.plans.moveTo(this.mdp);
  }

  private confine(delta: number): void {
    const { box, resting } = this.freedomAt(delta);
    const [lower, upper, usual] = [box.lower, box.upper, resting].map((entries) => this.sensors.smoothed(entries));
    this.nature.confine({ lower, upper }, usual);
    this.delta = delta;
  }

  private blindPlans(): PolicyIteration {
    return new PolicyIteration(this.mdp, this.guide, this.random, ROBUST_PLANS.round, this.nature);
  }
}
