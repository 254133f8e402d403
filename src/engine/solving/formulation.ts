import type { Controller } from '../../model/controller.js';
import { valueAtOutset } from '../../model/goal.js';
import { BeliefMdp } from '../beliefs/belief-mdp.js';
import { refuseOverflow } from '../endless.js';
import { informedBound, type InformedBound } from './bounds/informed.js';
import { UpperBound } from './bounds/upper-bound.js';
import { offerTracking, reactiveController } from './cheap-controllers.js';
import { evaluate, type Evaluated, type Objective } from './evaluated.js';
import { stakeOf } from './gap.js';
import { controllerOf } from './plans/controllers.js';
import type { PlanGraph } from './plans/graph.js';
import { fitInto } from './plans/node-cap.js';
import { PolicyIteration } from './plans/policy-iteration.js';
import { Random } from './random.js';
import { Tolls } from './tolls.js';
import { CHEAP, SOLVING } from './tuning.js';

/** The best controller of one formulation so far. More is better, in a cost model too. */
export interface Incumbent extends Pick<Evaluated, 'value' | 'nodes'> {
  readonly graph: PlanGraph;
  /** Absent while the value is only the graph's estimate. */
  readonly evaluated?: Evaluated;
}

/** Plans and an upper bound for an objective, under a horizon and a discount that need not be its own. */
export class Formulation {
  incumbent: Incumbent;
  /** All that its rounds have taken. */
  work = 0;
  private readonly plans: PolicyIteration;
  private readonly guide: InformedBound;
  /** Absent if no finite bound can be proved. */
  private readonly upper?: UpperBound;
  private readonly tolls?: Tolls;
  private readonly isOpenEnded: boolean;
  /** Whether its plans maximise the objective itself, so that their values are estimates of it. */
  private readonly isExact: boolean;
  /** Where the plans' values are no estimates: the true value of their controller, if a cap has kept it from the incumbent. */
  private lastUncapped = -Infinity;
  private nextWork = SOLVING.round.least;
  /** What the last round took apart from the bound. Before the first, all that was done to set up counts. */
  private plansWork?: number;

  /** `excess` must be added to a bound on `mdp` for it to bound the objective. */
  constructor(
    readonly mdp: BeliefMdp,
    private readonly objective: Objective,
    private readonly mostNodes: number,
    private readonly excess = 0,
  ) {
    const random = new Random();
    this.tolls = Tolls.on(mdp.dynamics);
    const bounded = this.tolls?.forBound() ?? mdp;
    const informed = informedBound(bounded);
    // Before its first sweep it has the same value for every action, which guides nothing.
    informed?.sweepFor(SOLVING.bound.first.work, SOLVING.bound.first.sweeps);
    this.upper = informed && new UpperBound(bounded, informed, random);
    this.isOpenEnded = mdp.horizon === Infinity && mdp.discount === 1;
    this.isExact = mdp.horizon === objective.horizon && !this.isOpenEnded;
    const planned = this.isOpenEnded ? this.discounted(1 - SOLVING.undiscounted.first) : mdp;
    const guide = (planned === mdp ? informed : informedBound(planned)) ?? refuseOverflow();
    if (guide !== informed) guide.sweep();
    this.guide = guide;
    this.plans = new PolicyIteration(planned, guide, random, SOLVING.round);
    this.incumbent = this.presentController();
  }

  /** Proved, but without what a run is worth at the outset. */
  get bound(): number {
    return (this.upper?.value ?? Infinity) + this.excess;
  }

  /** The value of its best controller of any size, as far as it is known. */
  get uncappedValue(): number {
    return Math.max(this.isExact ? this.estimateOf(this.plans.graph) : this.lastUncapped, this.incumbent.value);
  }

  /** Its best controller of any size. */
  get uncappedController(): Controller {
    return controllerOf(this.plans.graph);
  }

  /**
   * Hands `offer` those that are quick to evaluate, and goes on from the best of the others. They do not count steps, so a
   * formulation that does has none. `timeout` limits their size.
   */
  tryCheapControllers(offer: (controller: Controller) => void, timeout: number): void {
    const { mdp } = this.plans.graph;
    if (mdp.horizon < Infinity) return;
    offer(reactiveController(mdp, this.guide));
    const best = offerTracking(mdp, this.guide, offer, timeout);
    const { graph } = this.plans;
    if (best && best.value > this.estimateOf(graph) + CHEAP.leastGain * graph.scale)
      this.startFrom(best.controller, best.value);
  }

  /** Goes on from a controller of about this value, unless that is too large to work on. */
  startFrom(controller: Controller, value: number): void {
    const { dynamics, groupCount } = this.mdp;
    const values = (controller.nodes.length * dynamics.stateCount * groupCount) / dynamics.partCount;
    if (values > SOLVING.mostLearnedValues) return;
    this.plans.startFrom(controller, value - valueAtOutset(dynamics.pomdp));
    this.consider(this.presentController());
  }

  /** Spends about as much work on new plans as it takes to wire them in and to evaluate them. `onBound` is told how much. */
  round(onBound: (work: number) => void): void {
    const { plans, upper, mdp, nextWork: work } = this;
    const { round, bound, stalled } = SOLVING;
    const { budget } = mdp.dynamics;
    const [began, distance] = [budget.work, 1 - plans.graph.mdp.discount];
    const nextDistance = this.isOpenEnded && distance > this.lastDistance ? distance / 3 : distance;
    if ((nextDistance < distance || this.tolls) && plans.graph.round > 0)
      plans.moveTo(this.discounted(1 - nextDistance));
    const emphasis = plans.gainedUnder(stalled.gain) ? stalled.emphasis : 1;
    upper?.tighten(Math.max(round.least, emphasis * bound.perPlansWork * (this.plansWork ?? began)), plans.graph);
    const tightened = budget.work;
    if (upper) plans.backUpAlong(() => upper.trial(plans.graph), round.forTrials * work);
    const isCheapToKeep = this.isExact && this.mostNodes === Infinity;
    plans.round(work, this.mostNodes, () => isCheapToKeep && this.consider(this.presentController()));
    const least = budget.work / 60;
    onBound(work);
    const [evaluating, found] = [budget.work, this.presentController()];
    this.tolls?.adjustTo(found.value);
    this.consider(found);
    this.nextWork = Math.max(plans.workAfter(work), least, budget.work - evaluating);
    this.plansWork = budget.work - tightened;
    this.work += budget.work - began;
  }

  /** Work on the bound alone, outside the rounds. */
  tighten(work: number): void {
    this.upper?.tighten(work, this.plans.graph);
  }

  /** Puts the true value in the place of the incumbent's estimate, and returns it. */
  confirm(): number {
    this.incumbent = this.evaluated(this.incumbent.graph, this.incumbent.evaluated);
    return this.incumbent.value;
  }

  /** Makes an estimate as close as it can be, which a search that is still gaining does not. */
  refine(): void {
    if (this.incumbent.evaluated) return;
    const graph = this.incumbent.graph.copy();
    graph.evaluate(graph.starts);
    this.incumbent = { ...this.incumbent, graph, value: this.estimateOf(graph) };
  }

  /** How near to 1 the discount of its plans has to come, if the objective has none. */
  private get lastDistance(): number {
    const { last, ofFailure, least } = SOLVING.undiscounted;
    const { pomdp } = this.objective;
    const { value } = this.incumbent;
    const discounted = value - valueAtOutset(pomdp);
    if (!pomdp.success || discounted <= 0) return last;
    return Math.max(least, Math.min(last, (ofFailure * stakeOf(pomdp, value)) / discounted));
  }

  /** What plans take for an objective without a discount. */
  private discounted(discount: number): BeliefMdp {
    return this.tolls?.forPlans(discount) ?? new BeliefMdp(this.mdp.dynamics, Infinity, discount);
  }

  /** Of two estimates the later one is the better founded, even if it is lower. */
  private consider(found: Incumbent): void {
    if (found.value > this.incumbent.value || !(found.evaluated ?? this.incumbent.evaluated)) this.incumbent = found;
  }

  private presentController(): Incumbent {
    const { plans, mostNodes } = this;
    const { graph, evaluated } =
      mostNodes < Infinity
        ? fitInto(mostNodes, plans.graph, this.objective)
        : { graph: plans.graph.copy(), evaluated: undefined };
    if (evaluated && !this.isExact)
      this.lastUncapped = evaluate(this.uncappedController, this.objective, graph.budget).value;
    if (evaluated || !this.isExact) return this.evaluated(graph, evaluated);
    return { graph, nodes: plans.nodes, value: this.estimateOf(graph) };
  }

  private evaluated(
    graph: PlanGraph,
    evaluated = evaluate(controllerOf(graph), this.objective, graph.budget),
  ): Incumbent {
    return { graph, evaluated, value: evaluated.value, nodes: evaluated.nodes };
  }

  private estimateOf(graph: PlanGraph): number {
    return graph.value + valueAtOutset(this.objective.pomdp);
  }
}
