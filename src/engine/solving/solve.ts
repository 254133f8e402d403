import type { Controller } from '../../model/controller.js';
import { Cancelled, type WorkContext } from '../../model/limits.js';
import { signOf } from '../../model/pomdp.js';
import { DEFAULT_GAP, type SolveFigures, type SolveStatus } from '../../model/solution.js';
import { Budget } from '../budget.js';
import { requireValue } from '../endless.js';
import { minimise } from '../extraction/minimise.js';
import { evaluate, evaluateMerged, type Evaluated, type Objective } from './evaluated.js';
import type { Incumbent } from './formulation.js';
import { nameNodes } from './name-nodes.js';
import { Phases } from './phases.js';
import { controllerOf } from './plans/controllers.js';
import { Shrinker } from './plans/shrinker.js';
import { PointBasedSearch } from './search.js';
import { SOLVING } from './tuning.js';

export interface SolveOptions {
  /** The most nodes. */
  readonly nodes?: number;
  /** A share of the value. */
  readonly gap?: number;
  /** For all of it. */
  readonly seconds?: number;
  /** The time limit as it was asked for, which unlike what is left of it is the same each time. It sets the patience. */
  readonly timeout?: number;
  /** Ends the search as `timeout`, but the same way each time. About 1e9 take a second. */
  readonly mostWork?: number;
  /** Ends the search as `converged` once the controller reaches this value, or the bound shows that none can. */
  readonly target?: number;
  onProgress?(figures: SolveFigures): void;
}

export interface Solution extends SolveFigures {
  /** With every edge, and readable names. */
  readonly controller: Controller;
}

/** Finds a small controller of high value, and a bound that no policy beats. Throws `Cancelled` only before it has any. */
export function solveModel(objective: Objective, options: SolveOptions, context: WorkContext): Solution {
  return new Solve(objective, options, new Budget(context)).run();
}

class Solve {
  private readonly phases: Phases<SolveStatus>;
  private search?: PointBasedSearch;
  private readonly sign: number;
  private readonly seconds: number;
  private lastGain = { work: 0, value: -Infinity, bound: Infinity };

  constructor(
    private readonly objective: Objective,
    private readonly options: SolveOptions,
    private readonly budget: Budget,
  ) {
    this.phases = new Phases(budget);
    this.sign = signOf(objective.pomdp);
    this.seconds = options.seconds ?? Infinity;
  }

  run(): Solution {
    const { objective, options, budget, phases, seconds } = this;
    const { shrinking, evaluation } = SOLVING;
    const reserve = (): number => evaluation.atTheEnd * this.evaluationSeconds;
    const mostWork = options.mostWork ?? Infinity;
    budget.onActivity('Looking for a first controller and a first bound');
    while (phases.status === 'running') {
      const end = Math.max((1 - shrinking.share) * seconds - reserve(), seconds / 2);
      phases.runUntil(end, () => budget.ration(mostWork - budget.work, () => (phases.status = this.round())));
      if (phases.status === 'running' && budget.work > mostWork) phases.status = 'timeout';
    }

    budget.onActivity('Making the controller smaller');
    phases.runUntil(seconds - reserve(), () => this.search?.formulations.forEach((each) => each.refine()));
    const incumbents = this.search?.ranked.map(({ incumbent }) => incumbent) ?? [];
    if (phases.status === 'stopped' && incumbents.length === 0) throw new Cancelled();
    const floor = this.floorUnder(incumbents[0]?.value ?? -Infinity);
    const near = incumbents.filter(({ value }) => value >= floor);
    const drafts = near.map((): Controller[] => []);
    const work = Math.max(shrinking.leastWork, shrinking.share * budget.work);
    for (const [at, incumbent] of floor > -Infinity ? near.entries() : [])
      phases.runUntil(seconds - reserve(), () => budget.ration(work, () => shrink(incumbent, floor, drafts[at])));

    budget.onActivity('Evaluating the controller');
    return budget.uninterrupted(() => {
      const [{ problem, product, nominal, nodes } = evaluate(oneNode(objective), objective, budget)] = near
        .map((incumbent, at) => this.smallestAbove(floor, incumbent, drafts[at]))
        .sort((a, b) => Number(b.value >= floor) - Number(a.value >= floor) || a.nodes - b.nodes);
      requireValue(nominal, problem, product, 'No controller with a value was found. ');
      const controller = nameNodes(problem.controller, objective.pomdp, product, budget);
      return { ...this.figuresOf({ value: nominal.value, nodes }), controller };
    });
  }

  /** The first round only sets the search up. */
  private round(): SolveStatus {
    if (!this.search) {
      this.search = new PointBasedSearch(this.objective, this.options.nodes ?? Infinity, this.budget);
      return this.search.formulations.length === 0 ? 'converged' : 'running';
    }
    this.options.onProgress?.(this.figuresOf(this.search.ranked[0].incumbent));
    this.search.round();
    return this.statusOf(this.search);
  }

  private statusOf(search: PointBasedSearch): SolveStatus {
    const { options, budget, bound } = this;
    const { patience, leastWork, leastWorkPerSecond } = SOLVING.settling;
    const [best] = search.ranked;
    const { value } = best.incumbent;
    const target = this.sign * (options.target ?? NaN);
    const isEnough = (reached: number): boolean => reached >= target || bound - reached <= this.gapAt(reached);
    if (bound < target || (isEnough(value) && isEnough(best.confirm()))) return 'converged';
    const isClosed = options.nodes !== undefined && search.formulations.some((each) => isEnough(each.uncappedValue));
    const notable = this.gapAt(value) / 20;
    if (value > this.lastGain.value + notable || (!isClosed && bound < this.lastGain.bound - notable))
      this.lastGain = { work: budget.work, value, bound };
    const isHopeless = value === -Infinity && bound === Infinity;
    const least = isClosed || isHopeless ? leastWork : leastWorkPerSecond * (options.timeout ?? this.seconds);
    return budget.work > Math.max(least, patience * this.lastGain.work) ? 'settled' : 'running';
  }

  /** The gap that is allowed, in the model's units. */
  private gapAt(value: number): number {
    const { search, options, budget } = this;
    if (value === -Infinity || !search) return 0;
    const isStaged = search.formulations.some(({ mdp }) => mdp.horizon < Infinity);
    const share = options.gap ?? (isStaged && budget.work < SOLVING.exact.work ? SOLVING.exact.gap : DEFAULT_GAP);
    // A value of 0 could never come within a share of itself.
    return Math.max(share * Math.abs(value), 1e-9 * search.dynamics.largestReward);
  }

  /** A smaller controller may lose half the gap, but not reopen one that was closed, nor fall back under a target. */
  private floorUnder(value: number): number {
    const gap = this.gapAt(value);
    const kept = [this.bound - gap, this.sign * (this.options.target ?? NaN)].filter((least) => value >= least);
    return Math.max(value - gap / 2, ...kept);
  }

  /** The last of ever smaller drafts that truly keeps the floor; failing that, the incumbent itself. */
  private smallestAbove(
    floor: number,
    { graph, nodes, evaluated }: Incumbent,
    drafts: readonly Controller[],
  ): Evaluated {
    const { objective, budget, phases } = this;
    const isHurried = (): boolean =>
      phases.status === 'stopped' || budget.seconds + this.evaluationSeconds > this.seconds;
    const finished = (draft: Controller): Evaluated =>
      (isHurried() ? evaluate : evaluateMerged)(minimise(draft), objective, budget);
    for (let back = 1; back <= drafts.length; back *= 2) {
      const found = finished(drafts[drafts.length - back]);
      if (evaluated ? found.value >= floor && found.nodes <= nodes : found.value >= floor || isHurried()) return found;
    }
    return evaluated && isHurried() ? evaluated : finished(evaluated?.problem.controller ?? controllerOf(graph));
  }

  private figuresOf({ value, nodes }: Pick<Incumbent, 'value' | 'nodes'>): SolveFigures {
    const { sign, bound, phases } = this;
    return { status: phases.status, nominalValue: sign * value + 0, bestPossible: sign * bound + 0, nodes };
  }

  /** How long evaluating the best controller will take, at the pace so far. */
  private get evaluationSeconds(): number {
    const work = SOLVING.evaluation.workPerEdge * (this.search?.ranked[0]?.incumbent.graph.edgeCount ?? 0);
    return (work / Math.max(this.budget.work, 1)) * this.budget.seconds;
  }

  private get bound(): number {
    return this.search?.bound ?? Infinity;
  }
}

/** Adds ever smaller controllers to `drafts`, which stay a little above `floor` by the graph's estimate. */
function shrink({ graph, value }: Incumbent, floor: number, drafts: Controller[]): void {
  const shrinker = new Shrinker(graph);
  do drafts.push(shrinker.controller);
  while (shrinker.stepAbove(graph.value - 0.9 * (value - floor)));
}

function oneNode({ pomdp }: Objective): Controller {
  const next = new Int32Array(pomdp.observations.length);
  return { name: pomdp.name, nodes: ['n0'], actions: new Int32Array(1), next, start: 0 };
}
