import type { Controller } from '../../../model/controller.js';
import { refuse, type Place } from '../../../model/diagnostic.js';
import { formatMissed, isEndless, nounOf } from '../../../model/figures.js';
import type { CeilingSensor, HardenFigures, HardenStatus } from '../../../model/hardening.js';
import { Cancelled, type WorkContext } from '../../../model/limits.js';
import type { Allowance } from '../../../model/problem.js';
import { Clock } from '../../clock.js';
import type { Engine } from '../../engine.js';
import { buildProduct } from '../../product/build.js';
import { THRESHOLD_OUT_OF_REACH } from '../../rules.js';
import { nameNodes } from '../name-nodes.js';
import { baselineOf, type Baseline } from './baseline.js';
import { describeSensor } from './ceiling-sensor.js';
import { Judge, sizeOf, type Proved } from './judge.js';
import { Search } from './search.js';

/** A new controller must beat the present one's δ by this share. So must each doubling of its size. */
const WORTHWHILE = 1e-3;
/** δ has met the ceiling within this share. */
const MET = 2e-3;
/** A search has settled once this many times the work of its last gain has brought no more, and not before `LEAST_WORK`. */
const [PATIENCE, LEAST_WORK] = [3, 1.5e9];
/** The shares of the time at which the present controller's proof, the search, shrinking and the last proof must end. */
const ENDS = {
  nonsticky: { baseline: 0.5, search: 0.78, shrinking: 0.92, proof: 0.96 },
  sticky: { baseline: 0.25, search: 0.65, shrinking: 0.78, proof: 0.95 },
};
/** The last sticky proof gets no more than this many times the search's work. */
const PROOF_PATIENCE = 2;
/** A size is listed if it brings this share of the whole gain. */
const LISTED_GAIN = 0.03;
/** A larger controller than this would rank the ceiling's rows no better, and take longer. */
const RANKING_NODES = 20;

export interface HardenOptions {
  /** The most nodes. */
  readonly nodes?: number;
  readonly tolerance?: number;
  /** For all of it. */
  readonly seconds?: number;
  /** Ends the search as `timeout`, but the same way each time. */
  readonly mostWork?: number;
  /** A δ that is not given back for fewer nodes, once it is reached. */
  readonly required?: number;
  /** Ends the search there, with the smallest controller that reaches it. */
  readonly stopsAtRequired?: boolean;
  sensorPlace?(modelRow: number): Place | undefined;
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
  return new Hardening(engine, allowance, options, context).run();
}

class Hardening {
  private status: HardenStatus = 'running';
  private readonly clock: Clock;
  private readonly baseline: Baseline;
  private readonly judge: Judge;
  private search?: Search;
  private lastGain = { work: 0, delta: -1, ceiling: Infinity, closest: -Infinity };

  constructor(
    private readonly engine: Engine,
    allowance: Allowance,
    private readonly options: HardenOptions,
    context: WorkContext,
  ) {
    const { tolerance, seconds = Infinity, nodes = Infinity, required = Infinity } = options;
    this.clock = new Clock(context);
    this.clock.onActivity('Finding δ for the present controller');
    this.baseline = baselineOf(engine, allowance, { tolerance, timeout: this.ends.baseline * seconds });
    const { threshold, outcome } = this.baseline;
    // Only a δ past the present one's witness is surely larger.
    const refuted = outcome?.deltaUpper ?? 0;
    const leastDelta = Math.min(
      refuted * (1 + WORTHWHILE),
      required > (outcome?.delta ?? 0) ? Math.max(required, refuted) : 1,
      1,
    );
    this.judge = new Judge(engine.problem, { threshold, tolerance, leastDelta, mostNodes: nodes }, this.clock);
  }

  run(): Hardened {
    const { judge, clock, options, ends } = this;
    this.status = this.baseline.outcome?.shortfall === 'stopped' ? 'stopped' : this.verdict();
    options.onProgress?.(() => this.figures(judge.best));
    if (this.status === 'running') this.phase(ends.search, () => this.seek());
    const enough = Math.max((judge.best?.outcome.delta ?? 0) * (1 - WORTHWHILE), this.least);
    clock.onActivity('Making the controller smaller, and finishing its proof');
    if (judge.best) this.phase(ends.shrinking, () => this.search?.shrink(enough));
    this.phase(ends.proof, () =>
      judge.finishProof(options.mostWork ?? PROOF_PATIENCE * Math.max(clock.work, LEAST_WORK)),
    );
    // With more time, the bar to beat might have been lower.
    if (this.status === 'settled' && this.baseline.outcome?.shortfall === 'timeout') this.status = 'timeout';
    const chosen = this.choose();
    if (!chosen && !this.baseline.outcome) this.refuseThreshold();
    return clock.uninterrupted(() => this.resultOf(chosen));
  }

  private resultOf(chosen: Proved | undefined): Hardened {
    const { engine, clock } = this;
    const figures = this.figures(chosen, this.ceilingSensor(chosen));
    if (!chosen) return figures;
    const product = buildProduct({ ...engine.problem, controller: chosen.controller }, clock);
    return { ...figures, controller: nameNodes(chosen.controller, engine.problem.pomdp, product, clock) };
  }

  private seek(): void {
    const { engine, options, judge, baseline } = this;
    const start = { threshold: engine.sign * baseline.threshold, delta: baseline.outcome?.delta };
    const search = (this.search = new Search(engine.problem, start, options.nodes ?? Infinity, judge, this.clock));
    while (this.status === 'running') {
      this.status = search.advance() ? this.verdict() : 'settled';
      options.onProgress?.(() => this.figures(judge.best));
    }
  }

  private verdict(): HardenStatus {
    const { options, clock, lastGain } = this;
    const { closest, best } = this.judge;
    const delta = (best?.outcome ?? this.baseline.outcome)?.delta ?? -1;
    const ceiling = this.search?.ceiling.proof?.delta ?? Infinity;
    if (delta === 1 || ceiling <= Math.max(delta, 0) * (1 + MET)) return 'converged';
    // Every run ends before its first step.
    if (this.engine.product.pairCount === 0) return 'settled';
    if (options.stopsAtRequired && delta >= (options.required ?? Infinity)) return 'required';
    if (clock.work > (options.mostWork ?? Infinity)) return 'timeout';
    const isCloser = delta < 0 && closest - WORTHWHILE * Math.abs(closest) > lastGain.closest;
    if (isCloser || delta > lastGain.delta * (delta < 0 ? 1 : 1 + WORTHWHILE) || ceiling < lastGain.ceiling * (1 - MET))
      this.lastGain = { work: clock.work, delta, ceiling, closest };
    const isSettled = this.search?.isStalled && clock.work > Math.max(LEAST_WORK, PATIENCE * this.lastGain.work);
    return isSettled ? 'settled' : 'running';
  }

  /** The least δ that the result may have, if it is to keep a requirement that is met, or δ = 1. */
  private get least(): number {
    const { required = Infinity, stopsAtRequired } = this.options;
    const best = this.judge.best?.outcome.delta ?? 0;
    if (best >= required && stopsAtRequired) return required;
    return best === 1 ? 1 : best >= required ? required : 0;
  }

  private choose(): Proved | undefined {
    const eligible = this.judge.frontier.filter(({ outcome }) => outcome.delta >= this.least);
    if (this.options.stopsAtRequired && this.least > 0) return eligible[0];
    const merit = (proved: Proved): number => proved.outcome.delta * (1 - WORTHWHILE * Math.log2(sizeOf(proved)));
    return eligible.toSorted((a, b) => merit(b) - merit(a))[0];
  }

  private figures(chosen: Proved | undefined, ceilingSensor?: CeilingSensor): HardenFigures {
    const { engine, status } = this;
    const { threshold, outcome: before } = this.baseline;
    const outcome = chosen?.outcome ?? before;
    const nodesBefore = engine.problem.controller.nodes.length;
    return {
      status,
      improved: chosen !== undefined,
      threshold,
      delta: outcome?.delta ?? null,
      deltaUpper: outcome?.deltaUpper ?? 0,
      nominalValue: outcome?.nominalValue ?? engine.nominalValue,
      nodes: chosen ? sizeOf(chosen) : nodesBefore,
      deltaBefore: before?.delta ?? null,
      nominalValueBefore: engine.nominalValue,
      nodesBefore,
      deltaCeiling: this.search?.ceiling.proof?.delta ?? 1,
      ceilingSensor,
      tradeOff: (chosen ? this.worthListing(chosen) : []).map((proved) => {
        const { delta, nominalValue } = proved.outcome;
        return { nodes: sizeOf(proved), delta, nominalValue };
      }),
    };
  }

  private worthListing(chosen: Proved): Proved[] {
    let last = this.baseline.outcome?.delta ?? -Infinity;
    const step = LISTED_GAIN * (chosen.outcome.delta - Math.max(last, 0));
    return this.judge.frontier.filter((proved) => {
      const isListed = proved === chosen || (sizeOf(proved) < sizeOf(chosen) && proved.outcome.delta >= last + step);
      if (isListed) last = proved.outcome.delta;
      return isListed;
    });
  }

  private ceilingSensor(chosen: Proved | undefined): CeilingSensor | undefined {
    const { search, options } = this;
    if (!search?.ceiling.proof) return undefined;
    const reader = this.judge.frontier.find(
      (proved) => proved === chosen || sizeOf(proved) >= RANKING_NODES,
    )?.controller;
    const placeOf = (row: number): Place | undefined => options.sensorPlace?.(row);
    return describeSensor(search.sensors, search.ceiling.proof, reader ?? this.engine.problem.controller, placeOf);
  }

  private refuseThreshold(): never {
    if (this.status === 'stopped') throw new Cancelled();
    const { engine, search, judge, options } = this;
    const noun = nounOf(engine.problem.pomdp);
    const proof = search?.ceiling.proof?.delta === 0 ? search.ceiling.proof : undefined;
    const figure = engine.shown(proof?.bound ?? judge.closest);
    const [reached, wanted] = formatMissed(figure, this.baseline.threshold);
    const [sensor, remedy] =
      engine.problem.pomdp.ranges && !engine.problem.varied
        ? ["a sensor within the model's ranges", 'narrow the ranges']
        : ['the nominal sensor', 'get a better sensor'];
    const more = options.nodes === undefined ? 'more time' : 'more nodes or time';
    return refuse(
      THRESHOLD_OUT_OF_REACH,
      proof
        ? `No controller meets the threshold ${wanted}: with ${sensor}, no policy beats a ${noun} of about ${reached}. Relax the threshold, or ${remedy}.`
        : `No controller was found that meets the threshold ${wanted}${isEndless(figure) ? '' : `; the best has a ${noun} of ${reached}`}. Relax the threshold, or allow ${more}.`,
    );
  }

  /** Runs `work` until this share of the time is gone. */
  private phase(end: number, work: () => void): void {
    const { clock, options } = this;
    if (this.status === 'stopped') return;
    this.status = clock.limit(end * (options.seconds ?? Infinity) - clock.seconds, work) ?? this.status;
  }

  private get ends(): (typeof ENDS)['sticky'] {
    return ENDS[this.engine.problem.variant];
  }
}
