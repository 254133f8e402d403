import { advice, worded } from '../../model/audience.js';
import type { Controller } from '../../model/controller.js';
import { counted } from '../../model/counts.js';
import { refuse } from '../../model/diagnostic.js';
import { Cancelled, type WorkContext } from '../../model/limits.js';
import { shownBound, signOf } from '../../model/pomdp.js';
import type { SolveFigures, SolveStatus } from '../../model/solution.js';
import { Budget } from '../budget.js';
import { requireValue } from '../endless.js';
import { minimise } from '../extraction/minimise.js';
import type { Product } from '../product/product.js';
import { NEVER_ARRIVES, TOO_FEW_NODES } from '../rules.js';
import { Aim, type Wishes } from './aim.js';
import { Baseline, oneNode } from './baseline.js';
import { evaluate, evaluateMerged, type Evaluated, type Objective } from './evaluated.js';
import type { Formulation, Incumbent } from './formulation.js';
import { nameNodes } from './name-nodes.js';
import { Phases } from './phases.js';
import { controllerOf } from './plans/controllers.js';
import { Shrinker } from './plans/shrinker.js';
import { requireWayToTarget } from './risky-moves.js';
import { PointBasedSearch } from './search.js';
import { SOLVING } from './tuning.js';

export interface SolveOptions extends Wishes {
  /** For all of it. */
  readonly seconds?: number;
  /** Ends the search as `timeout`, but the same way each time. About 1e9 take a second. */
  readonly mostWork?: number;
  /** Controllers to start from. The result is no worse than any of them that has at most `nodes`. */
  readonly known?: readonly Controller[];
  onProgress?(figures: SolveFigures): void;
}

export interface Solution extends SolveFigures {
  /** With every edge, and readable names. */
  readonly controller: Controller;
  /** What it reaches on the nominal model. */
  readonly product: Product;
  /** The name of a known controller that is just as good. */
  readonly matchedBy?: string;
  /** A better controller that was found, but has too many nodes. */
  readonly overCap?: Pick<SolveFigures, 'nominalValue' | 'nodes'>;
}

export const RAISE_THE_CAP = advice({ command: 'Raise --nodes, or leave it out.', editor: 'Allow more nodes.' });

const NONE_ARRIVES =
  "With 'until' every run must meet the condition, but no controller was found that is sure to. There may be none, if it cannot see enough of the state. Allow more time, or ask for the best chance of arriving with 'reach'.";

/** Finds a small controller of high value, and a bound that no policy beats. Throws `Cancelled` only before it has any. */
export function solveModel(objective: Objective, options: SolveOptions, context: WorkContext): Solution {
  return new Solve(objective, options, new Budget(context)).run();
}

class Solve {
  private readonly phases: Phases<SolveStatus>;
  private readonly baseline: Baseline;
  private bestKnown?: Evaluated;
  /** Both are absent if time ran out before the search was set up. */
  private search?: PointBasedSearch;
  private aim?: Aim;
  private readonly sign: number;
  private readonly seconds: number;
  private readonly mostNodes: number;

  constructor(
    private readonly objective: Objective,
    private readonly options: SolveOptions,
    private readonly budget: Budget,
  ) {
    this.phases = new Phases(budget);
    this.sign = signOf(objective.pomdp);
    this.seconds = options.seconds ?? Infinity;
    this.mostNodes = options.nodes ?? Infinity;
    this.baseline = new Baseline(objective, this.mostNodes, budget);
  }

  run(): Solution {
    const { objective, options, budget, phases, seconds, baseline } = this;
    const { shrinking, evaluation } = SOLVING;
    const reserve = (): number => evaluation.atTheEnd * this.evaluationSeconds;
    const mostWork = options.mostWork ?? Infinity;
    budget.onActivity('Looking for a first controller and a first bound');
    phases.runUntil(Infinity, () => options.known?.forEach((controller) => baseline.offer(controller)));
    this.bestKnown = baseline.best;
    while (phases.status === 'running') {
      const end = Math.max((1 - shrinking.share) * seconds - reserve(), seconds / 2);
      phases.runUntil(end, () => budget.ration(mostWork - budget.work, () => (phases.status = this.round())));
      if (phases.status === 'running' && budget.work > mostWork) phases.status = 'timeout';
    }

    budget.onActivity('Making the controller smaller');
    const sharpen = (each: Formulation): unknown => (this.aim?.isOptimumLikely ? each.confirm() : each.refine());
    phases.runUntil(seconds - reserve(), () => this.search?.formulations.forEach(sharpen));
    const incumbents = this.search?.ranked.map(({ incumbent }) => incumbent) ?? [];
    if (phases.status === 'stopped' && incumbents.length === 0) throw new Cancelled();
    if (incumbents.length === 0) phases.runUntil(Infinity, () => baseline.offerSingleActions());
    const floor = this.aim?.floorUnder(this.best.value, baseline.best) ?? -Infinity;
    const near = incumbents.filter(({ value }) => value >= floor);
    const drafts = near.map((): Controller[] => []);
    const work = Math.max(shrinking.leastWork, shrinking.share * budget.work);
    for (const [at, incumbent] of floor > -Infinity ? near.entries() : [])
      phases.runUntil(seconds - reserve(), () => budget.ration(work, () => shrink(incumbent, floor, drafts[at])));

    budget.onActivity('Evaluating the controller');
    return budget.uninterrupted(() => {
      const kept = ({ value }: Evaluated): number => Math.min(value, floor > -Infinity ? floor : Infinity);
      // The smallest of those that keep the floor; failing that, the best.
      const [chosen = evaluate(oneNode(objective, 0), objective, budget)] = near
        .map((incumbent, at) => this.smallestAbove(floor, incumbent, drafts[at]))
        .concat(baseline.best ?? [])
        .sort((a, b) => kept(b) - kept(a) || a.nodes - b.nodes);
      return this.solutionOf(chosen);
    });
  }

  /** The first round only sets the search up. */
  private round(): SolveStatus {
    const { search, aim } = this;
    if (!search || !aim) return this.begin();
    this.options.onProgress?.(this.figuresOf(this.best));
    search.round();
    return aim.statusAfterRound(this.baseline.best?.value ?? -Infinity);
  }

  private begin(): SolveStatus {
    const { objective, options, baseline, budget } = this;
    requireWayToTarget(objective.pomdp, budget);
    const search = (this.search = new PointBasedSearch(objective, this.mostNodes, budget));
    const { timeout = this.seconds } = options;
    this.aim = new Aim(search, { ...options, timeout });
    for (const each of search.formulations) each.tryCheapControllers((cheap) => baseline.offer(cheap), timeout);
    const { bestOfAnySize: best } = baseline;
    for (const each of search.formulations)
      if (best && best.value > each.incumbent.value) each.startFrom(best.problem.controller, best.value);
    return search.formulations.length === 0
      ? 'converged'
      : this.aim.statusAfterRound(baseline.best?.value ?? -Infinity);
  }

  /** The last of ever smaller drafts that truly keeps the floor; failing that, the incumbent itself. */
  private smallestAbove(
    floor: number,
    { graph, nodes, evaluated }: Incumbent,
    drafts: readonly Controller[],
  ): Evaluated {
    const { objective, budget } = this;
    const finished = (draft: Controller): Evaluated =>
      (this.isHurried ? evaluate : evaluateMerged)(minimise(draft), objective, budget);
    for (let back = 1; back <= drafts.length; back *= 2) {
      const found = finished(drafts[drafts.length - back]);
      if (evaluated ? found.value >= floor && found.nodes <= nodes : found.value >= floor || this.isHurried)
        return found;
    }
    return evaluated && this.isHurried ? evaluated : finished(evaluated?.problem.controller ?? controllerOf(graph));
  }

  private solutionOf({ problem, product, nominal, value, nodes }: Evaluated): Solution {
    const { objective, budget, bestKnown, aim } = this;
    const larger = this.betterOverCap(value);
    if (larger && value === -Infinity) refuseCap(this.mostNodes, larger.nodes);
    if (nominal.cycle && objective.pomdp.target) refuse(NEVER_ARRIVES, NONE_ARRIVES);
    requireValue(nominal, problem, product, 'No controller with a value was found. ');
    const isMatched = bestKnown && bestKnown.value >= value - (aim?.gapAt(value, SOLVING.exact.gap) ?? 0);
    return {
      ...this.figuresOf({ value, nodes }),
      controller: nameNodes(problem.controller, objective.pomdp, product, budget),
      product,
      matchedBy: isMatched ? bestKnown.problem.controller.name : undefined,
      overCap: larger && { nominalValue: this.sign * larger.value + 0, nodes: larger.nodes },
    };
  }

  /** The best that was found without the cap on nodes, if it is better by more than the gap. */
  private betterOverCap(value: number): Evaluated | undefined {
    const { search, aim, mostNodes, objective, budget } = this;
    if (mostNodes === Infinity || !search || !aim || (value > -Infinity && this.isHurried)) return undefined;
    const enough = value + aim.gapAt(value);
    if (search.bound <= enough) return undefined;
    return search.formulations
      .map(({ uncappedController }) => evaluateMerged(minimise(uncappedController), objective, budget))
      .concat(this.baseline.bestOfAnySize ?? [])
      .filter((other) => other.value > enough && other.nodes > mostNodes)
      .sort((a, b) => b.value - a.value || a.nodes - b.nodes)[0];
  }

  private figuresOf({ value, nodes }: Pick<Incumbent, 'value' | 'nodes'>): SolveFigures {
    const { sign, phases } = this;
    const bound = this.search?.bound ?? Infinity;
    return {
      status: phases.status,
      nominalValue: sign * value + 0,
      bestPossible: shownBound(this.objective.pomdp, bound),
      nodes,
    };
  }

  /** Of the search and the baseline. */
  private get best(): Pick<Incumbent, 'value' | 'nodes'> {
    const searched = this.search?.ranked[0]?.incumbent ?? { value: -Infinity, nodes: 1 };
    const { best } = this.baseline;
    return best && best.value > searched.value ? best : searched;
  }

  private get isHurried(): boolean {
    return this.phases.status === 'stopped' || this.budget.seconds + this.evaluationSeconds > this.seconds;
  }

  /** How long evaluating the best controller will take, at the pace so far. */
  private get evaluationSeconds(): number {
    const work = SOLVING.evaluation.workPerEdge * (this.search?.ranked[0]?.incumbent.graph.edgeCount ?? 0);
    return (work / Math.max(this.budget.work, 1)) * this.budget.seconds;
  }
}

/** Adds ever smaller controllers to `drafts`, which stay a little above `floor` by the graph's estimate. */
function shrink({ graph, value }: Incumbent, floor: number, drafts: Controller[]): void {
  const shrinker = new Shrinker(graph);
  do drafts.push(shrinker.controller);
  while (shrinker.stepAbove(graph.value - 0.9 * (value - floor)));
}

function refuseCap(mostNodes: number, enough: number): never {
  const cause = `No controller with at most ${counted(mostNodes, 'node')} was found that has a value, because each has runs that never end.`;
  return refuse(TOO_FEW_NODES, worded`${cause} One with ${counted(enough, 'node')} has a value. ${RAISE_THE_CAP}`);
}
