import type { Controller } from '../../model/controller.js';
import { Cancelled, type WorkContext } from '../../model/limits.js';
import { signOf } from '../../model/pomdp.js';
import { DEFAULT_GAP, type SolveFigures, type SolveStatus } from '../../model/solution.js';
import { Clock } from '../clock.js';
import { requireValue } from '../endless.js';
import { appraise, appraiseMerged, nodeCount, WORK_PER_EDGE, type Candidate, type Objective } from './candidate.js';
import { minimise } from './minimise.js';
import { nameNodes } from './name-nodes.js';
import { controllerOf } from './plans/controllers.js';
import { Shrinker } from './plans/shrinker.js';
import { findTraffic } from './plans/traffic.js';
import { Synthesis, type Lead } from './synthesis.js';

/** Unless a gap is asked for, a short horizon is solved to the optimum if that takes no more than this work. */
const EXACT_GAP = 1e-8;
const EXACT_WORK = 4e8;
/** A search has settled once this many times the work of its last gain has brought no more. */
const PATIENCE = 4;
/** Nor does it settle before this work for each second allowed, which is about a tenth of them. */
const LEAST_WORK_PER_SECOND = 1e8;
/** Or before this much, where only the cap on nodes keeps the gap open, or where neither side is finite. */
const LEAST_WORK = 1e8;
/** Shrinking gets this share of the search's work, or of the time. */
const SHRINKING_SHARE = 0.12;
const LEAST_SHRINKING_WORK = 4e8;
/** Merging, evaluating and naming the result take about as long as this many evaluations. */
const FINAL_EVALUATIONS = 3;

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
  const solver = new Solve(objective, options, context);
  solver.search();
  return solver.finish();
}

/** The search alone, for its proved `bestPossible`. The value is an estimate, unless it ended the search. */
export function boundModel(objective: Objective, options: SolveOptions, context: WorkContext): SolveFigures {
  const solver = new Solve(objective, options, context);
  solver.search();
  return solver.figures;
}

class Solve {
  private status: SolveStatus = 'running';
  private synthesis?: Synthesis;
  private readonly clock: Clock;
  private readonly sign: number;
  private lastGain = { work: 0, value: -Infinity, bound: Infinity };

  constructor(
    private readonly objective: Objective,
    private readonly options: SolveOptions,
    context: WorkContext,
  ) {
    this.sign = signOf(objective.pomdp);
    this.clock = new Clock(context);
  }

  get figures(): SolveFigures {
    const { value = -Infinity, nodes = 0 } = this.synthesis?.leads[0] ?? {};
    return { status: this.status, nominalValue: this.shown(value), bestPossible: this.shown(this.bound), nodes };
  }

  search(): void {
    const { objective, options, clock } = this;
    const round = (): void => {
      if (this.synthesis) {
        options.onProgress?.(this.figures);
        this.synthesis.advance();
        this.status = this.judge(this.synthesis);
        return;
      }
      clock.onActivity('Looking for a first controller and a first bound');
      this.synthesis = new Synthesis(objective, options.nodes ?? Infinity, clock);
      if (this.synthesis.isTrivial) this.status = 'converged';
    };
    while (this.status === 'running') {
      const end = Math.max((1 - SHRINKING_SHARE) * this.seconds - this.closingSeconds, this.seconds / 2);
      this.phase(end, () => clock.ration((options.mostWork ?? Infinity) - clock.work, round));
      if (this.status === 'running' && clock.work > (options.mostWork ?? Infinity)) this.status = 'timeout';
    }
  }

  finish(): Solution {
    const { objective, clock } = this;
    const phase = (work: () => void): void => this.phase(this.seconds - this.closingSeconds, work);
    clock.onActivity('Making the controller smaller');
    phase(() => this.synthesis?.refine());
    const leads = this.synthesis?.leads ?? [];
    if (this.status === 'stopped' && leads.length === 0) throw new Cancelled();
    const floor = this.floorUnder(leads[0]?.value ?? -Infinity);
    const near = leads.filter(({ value }) => value >= floor);
    const drafts = near.map((): Controller[] => []);
    const work = Math.max(LEAST_SHRINKING_WORK, SHRINKING_SHARE * clock.work);
    if (floor > -Infinity)
      phase(() => near.forEach((lead, at) => clock.ration(work, () => shrink(lead, lead.value - floor, drafts[at]))));
    clock.onActivity('Evaluating the controller');
    return clock.uninterrupted(() => {
      const [chosen = appraise(oneNode(objective), objective, clock)] = near
        .map((lead, at) => this.smallestAbove(floor, lead, drafts[at]))
        .sort((a, b) => Number(b.value >= floor) - Number(a.value >= floor) || nodeCount(a) - nodeCount(b));
      const { problem, product, nominal } = chosen;
      requireValue(nominal, problem, product, 'No controller with a value was found. ');
      const controller = nameNodes(problem.controller, objective.pomdp, product, clock);
      return { ...this.figures, nominalValue: this.shown(nominal.value), nodes: controller.nodes.length, controller };
    });
  }

  private judge(synthesis: Synthesis): SolveStatus {
    const { options, clock, bound } = this;
    const { value } = synthesis.leads[0];
    const target = this.sign * (options.target ?? NaN);
    const isEnough = (reached: number): boolean => reached >= target || bound - reached <= this.gapAt(reached);
    if (bound < target || (isEnough(value) && isEnough(synthesis.confirm()))) return 'converged';
    const isClosed = isEnough(synthesis.uncappedValue) && options.nodes !== undefined;
    const notable = value > -Infinity ? this.gapAt(value) / 20 : 0;
    if (value > this.lastGain.value + notable || (!isClosed && bound < this.lastGain.bound - notable))
      this.lastGain = { work: clock.work, value, bound };
    const isHopeless = value === -Infinity && bound === Infinity;
    const least = isClosed || isHopeless ? LEAST_WORK : LEAST_WORK_PER_SECOND * (options.timeout ?? this.seconds);
    return clock.work > Math.max(least, PATIENCE * this.lastGain.work) ? 'settled' : 'running';
  }

  /** The gap that is allowed, in the model's units. */
  private gapAt(value: number): number {
    const { synthesis, options, clock } = this;
    if (value === -Infinity || !synthesis) return 0;
    const share = options.gap ?? (synthesis.isStaged && clock.work < EXACT_WORK ? EXACT_GAP : DEFAULT_GAP);
    // A value of 0 could never come within a share of itself.
    return Math.max(share * Math.abs(value), 1e-9 * synthesis.dynamics.largestReward);
  }

  /** A smaller controller may lose half the gap, but not reopen one that was closed, nor fall back under a target. */
  private floorUnder(value: number): number {
    const gap = this.gapAt(value);
    const kept = [this.bound - gap, this.sign * (this.options.target ?? NaN)].filter((least) => value >= least);
    return Math.max(value - gap / 2, ...kept);
  }

  /** The last of ever smaller drafts that truly keeps the floor; failing that, the lead itself. */
  private smallestAbove(floor: number, lead: Lead, drafts: readonly Controller[]): Candidate {
    const { objective, clock } = this;
    const isHurried = (): boolean =>
      this.status === 'stopped' || this.clock.seconds + this.evaluationSeconds > this.seconds;
    const evaluate = (draft: Controller): Candidate =>
      (isHurried() ? appraise : appraiseMerged)(minimise(draft), objective, clock);
    for (let back = 1; back <= drafts.length; back *= 2) {
      const candidate = evaluate(drafts[drafts.length - back]);
      const isNoLarger = !lead.candidate || nodeCount(candidate) <= lead.nodes;
      if (isNoLarger && (candidate.value >= floor || (!lead.candidate && isHurried()))) return candidate;
    }
    if (lead.candidate && isHurried()) return lead.candidate;
    return evaluate(lead.candidate?.problem.controller ?? controllerOf(lead.graph, findTraffic(lead.graph)));
  }

  private phase(endSeconds: number, work: () => void): void {
    if (this.status === 'stopped') return;
    this.status = this.clock.limit(endSeconds - this.clock.seconds, work) ?? this.status;
  }

  private get closingSeconds(): number {
    return FINAL_EVALUATIONS * this.evaluationSeconds;
  }

  /** How long evaluating the best controller will take, at the pace so far. */
  private get evaluationSeconds(): number {
    const work = WORK_PER_EDGE * (this.synthesis?.leads[0]?.graph.edgeCount ?? 0);
    return (work / Math.max(this.clock.work, 1)) * this.clock.seconds;
  }

  private get bound(): number {
    return this.synthesis?.bound ?? Infinity;
  }

  private get seconds(): number {
    return this.options.seconds ?? Infinity;
  }

  private shown(value: number): number {
    return this.sign * value + 0;
  }
}

/** Adds ever smaller controllers to `drafts`, which lose no more than `mostLoss` by the graph's estimate. */
function shrink({ graph }: Lead, mostLoss: number, drafts: Controller[]): void {
  const shrinker = new Shrinker(graph);
  const floor = graph.value - 0.9 * mostLoss;
  do drafts.push(controllerOf(shrinker.graph, shrinker.traffic));
  while (shrinker.stepAbove(floor));
}

function oneNode({ pomdp }: Objective): Controller {
  const next = new Int32Array(pomdp.observations.length);
  return { name: pomdp.name, nodes: ['n0'], actions: new Int32Array(1), next, start: 0 };
}
