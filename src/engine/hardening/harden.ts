import type { Controller } from '../../model/controller.js';
import { refuse, type Place } from '../../model/diagnostic.js';
import { formatMissed, isEndless, nounOf } from '../../model/figures.js';
import type { HardenFigures, HardenStatus, Tolerated } from '../../model/hardening.js';
import { Cancelled, type WorkContext } from '../../model/limits.js';
import { movingParts, nounOfParts } from '../../model/moving.js';
import type { Table } from '../../model/pomdp.js';
import type { Allowance } from '../../model/problem.js';
import { variantOf } from '../../model/uncertainty.js';
import { Budget } from '../budget.js';
import type { Engine } from '../engine.js';
import { buildProduct } from '../product/build.js';
import { THRESHOLD_OUT_OF_REACH } from '../rules.js';
import { nameNodes } from '../solving/name-nodes.js';
import { Phases } from '../solving/phases.js';
import { baselineOf } from './baseline.js';
import { farSmaller, mostTolerant } from './choose.js';
import { describeSensor, figuresOf, toleratedBy } from './figures.js';
import { Frontier, type Proved, type Terms } from './frontier.js';
import { Searches } from './search.js';
import { HARDENING } from './tuning.js';

const { worthwhile, met, settling, stickyProof } = HARDENING;

const LAST_RESORT = 'Relax the threshold only if less is really good enough.';

export interface HardenOptions extends Terms {
  /** For all of it. */
  readonly seconds?: number;
  /** Ends the search as `timeout`, but the same way each time. */
  readonly mostWork?: number;
  /** Ends the search at the required δ, with the smallest controller that reaches it. */
  readonly stopsAtRequired?: boolean;
  rowPlace?(table: Table, row: number): Place | undefined;
  onProgress?(figures: () => HardenFigures): void;
}

export interface Hardened extends HardenFigures {
  /** With every edge, and readable names. Absent unless `improved`. */
  readonly controller?: Controller;
}

/**
 * Seeks a controller that tolerates more than the engine's at the same threshold, and a δ that none tolerates. Refuses a
 * threshold that no controller was found to meet.
 */
export function hardenController(
  engine: Engine,
  allowance: Allowance,
  options: HardenOptions,
  context: WorkContext,
): Hardened {
  const { tolerance, seconds = Infinity } = options;
  const budget = new Budget(context);
  budget.onActivity('Finding δ for the present controller');
  const timeout = HARDENING.ends[variantOf(engine.problem.uncertainty)].baseline * seconds;
  const frontier = new Frontier(engine.problem, baselineOf(engine, allowance, { tolerance, timeout }), options, budget);
  return new Hardening(engine, frontier, options).run();
}

class Hardening {
  private readonly phases: Phases<HardenStatus>;
  private searches?: Searches;
  private lastGain = { work: 0, delta: -1, ceiling: Infinity, closest: -Infinity };

  constructor(
    private readonly engine: Engine,
    private readonly frontier: Frontier,
    private readonly options: HardenOptions,
  ) {
    this.phases = new Phases(frontier.budget);
  }

  run(): Hardened {
    const { frontier, phases, options } = this;
    const { problem, baseline, budget } = frontier;
    const { seconds = Infinity, mostWork } = options;
    const ends = HARDENING.ends[variantOf(problem.uncertainty)];
    const report = (status: HardenStatus): void => {
      phases.status = status;
      options.onProgress?.(() => this.figures(frontier.best));
    };
    report(baseline.outcome?.shortfall === 'stopped' ? 'stopped' : this.status());
    phases.runUntil(ends.search * seconds, () => {
      while (phases.status === 'running')
        report((this.searches ??= new Searches(frontier)).step() ? this.status() : 'settled');
    });

    budget.onActivity('Making the controller smaller, and finishing its proof');
    const enough = Math.max((frontier.best?.outcome.delta ?? 0) * (1 - worthwhile), this.leastKept);
    if (frontier.best) phases.runUntil(ends.shrinking * seconds, () => this.searches?.shrink(enough));
    const forProof = mostWork ?? stickyProof.perSearch * Math.max(budget.work, settling.leastWork);
    phases.runUntil(ends.proof * seconds, () => frontier.finishProof(forProof));
    // With more time, the bar to beat might have been lower.
    if (phases.status === 'settled' && baseline.outcome?.shortfall === 'timeout') phases.status = 'timeout';

    const { chosen, larger } = this.choose();
    if (!chosen && !baseline.outcome) this.refuseThreshold();
    return budget.uninterrupted(() => {
      const ceilingSensor = this.searches && describeSensor(this.searches, frontier, chosen, options.rowPlace);
      const figures = { ...this.figures(chosen), ceilingSensor, larger };
      if (!chosen) return figures;
      const product = buildProduct({ ...problem, controller: chosen.controller }, budget);
      return { ...figures, controller: nameNodes(chosen.controller, problem.pomdp, product, budget) };
    });
  }

  private status(): HardenStatus {
    const { options, lastGain, searches } = this;
    const { delta = -1, closest, budget } = this.frontier;
    const ceiling = searches?.ceiling.proof?.delta ?? Infinity;
    if (delta === 1 || ceiling <= Math.max(delta, 0) * (1 + met)) return 'converged';
    // Every run ends before its first step.
    if (this.engine.product.pairCount === 0) return 'settled';
    if (options.stopsAtRequired && delta >= (options.required ?? Infinity)) return 'required';
    if (budget.work > (options.mostWork ?? Infinity)) return 'timeout';
    const isCloser = delta < 0 && closest - worthwhile * Math.abs(closest) > lastGain.closest;
    if (isCloser || delta > lastGain.delta * (delta < 0 ? 1 : 1 + worthwhile) || ceiling < lastGain.ceiling * (1 - met))
      this.lastGain = { work: budget.work, delta, ceiling, closest };
    const isPatient = budget.work <= Math.max(settling.leastWork, settling.patience * this.lastGain.work);
    return searches?.isStalled && !isPatient ? 'settled' : 'running';
  }

  /** The least δ that the result may have, if it is to keep a requirement that is met, or δ = 1. */
  private get leastKept(): number {
    const { required = Infinity, stopsAtRequired } = this.options;
    const best = this.frontier.best?.outcome.delta ?? 0;
    if (best >= required && stopsAtRequired) return required;
    return best === 1 ? 1 : best >= required ? required : 0;
  }

  /** Without `chosen`, the present controller stays. */
  private choose(): { chosen?: Proved; larger?: Tolerated } {
    const { frontier, options, leastKept } = this;
    const eligible = frontier.members
      .map((chosen) => ({ ...toleratedBy(chosen), chosen }))
      .filter(({ delta }) => delta >= leastKept);
    const best = options.stopsAtRequired && leastKept > 0 ? eligible[0] : mostTolerant(eligible);
    // Whoever sets the most nodes has accepted that size.
    if (!best || options.nodes !== undefined) return { chosen: best?.chosen };
    const delta = frontier.baseline.outcome?.delta ?? -1;
    const present = { nodes: frontier.problem.controller.nodes.length, delta, chosen: undefined };
    const smaller = farSmaller(best, [...eligible, ...(delta >= leastKept ? [present] : [])]);
    return smaller ? { chosen: smaller.chosen, larger: toleratedBy(best.chosen) } : { chosen: best.chosen };
  }

  private figures(chosen: Proved | undefined): HardenFigures {
    const deltaCeiling = this.searches?.ceiling.proof?.delta ?? 1;
    return { status: this.phases.status, ...figuresOf(chosen, this.frontier, this.engine.nominalValue), deltaCeiling };
  }

  private refuseThreshold(): never {
    if (this.phases.status === 'stopped') throw new Cancelled();
    const { engine, searches, frontier, options } = this;
    const noun = nounOf(engine.problem.pomdp);
    const proof = searches?.ceiling.proof?.delta === 0 ? searches.ceiling.proof : undefined;
    const figure = engine.shown(proof?.bound ?? frontier.closest);
    const [reached, wanted] = formatMissed(figure, frontier.baseline.threshold);
    const doubted = nounOfParts(movingParts(engine.problem.uncertainty));
    const [sensor, remedy] = searches?.sensors.hasRanges
      ? [doubted === 'sensor' ? "a sensor within the model's ranges" : 'a model within the ranges', 'Narrow the ranges']
      : [`the nominal ${doubted}`, doubted === 'sensor' ? 'Get a better sensor' : 'Improve the sensor or the actions'];
    const more = options.nodes === undefined ? 'more time' : 'more nodes or time';
    return refuse(
      THRESHOLD_OUT_OF_REACH,
      proof
        ? `No controller meets the threshold ${wanted}: with ${sensor}, no policy beats a ${noun} of about ${reached}. ${remedy}. ${LAST_RESORT}`
        : `No controller was found that meets the threshold ${wanted}${isEndless(figure) ? '' : `; the best has a ${noun} of ${reached}`}. Allow ${more}. ${LAST_RESORT}`,
    );
  }
}
