// δ takes a 0 in a sensor row as certain. In a table of estimates it often means "rare", so see what δ owes to that.
import { Budget } from '../../engine/budget.js';
import { Engine } from '../../engine/engine.js';
import type { Product } from '../../engine/product/product.js';
import { MissingEdges } from '../../engine/product/trail.js';
import { NO_EDGE, withUnexpectedEdges } from '../../model/controller.js';
import { attempt, InputError } from '../../model/diagnostic.js';
import { Cancelled, throwIfCancelled } from '../../model/limits.js';
import type { DeltaOutcome } from '../../model/outcome.js';
import { DEFAULT_TOLERANCE, type Problem } from '../../model/problem.js';
import type { OpenZeros, RunResult } from '../../model/result.js';
import { describeOpenZeros, describeUncheckedZeros } from '../../model/zero-figures.js';
import { withBalls } from '../../model/uncertainty.js';
import type { Deadline } from './deadline.js';
import type { Study } from './study.js';
import { withOpenZeros, type Zeros } from './zeros.js';

/** The check is given up once it takes this many times the size or the work of the first search, and is no longer small. */
const MOST_GROWTH = 20;
/** Each takes about a second. */
const SMALL = { pairs: 1e5, entries: 2e6, work: 3e8 };
/** The probe need only tell the worst value to this share of the loss that is allowed. */
const PROBE_PRECISION = 0.02;

/** Adds what the zeros hide, if δ would be at most half with them open. */
export function withZerosChecked(result: RunResult, zeros: Zeros, study: Study, deadline: Deadline): RunResult {
  if (result.delta === 0) return result;
  try {
    const openZeros = new ZeroCheck(study, result, deadline).deltaIfHalved(zeros);
    if (!openZeros) return result;
    return {
      ...result,
      openZeros,
      notes: [describeOpenZeros(openZeros, zeros.example, study.opened.audience), ...result.notes],
    };
  } catch (error) {
    if (!isGivingUp(error)) throw error;
    return {
      ...result,
      hasUncheckedZeros: true,
      notes: [describeUncheckedZeros(zeros.example, study.opened.audience), ...result.notes],
    };
  }
}

function isGivingUp(error: unknown): boolean {
  return error instanceof Cancelled || error instanceof InputError;
}

class ZeroCheck {
  private readonly budget: Budget;
  private readonly tolerance: number;
  /** An exact half counts, though neither δ is known to better than the tolerance. */
  private readonly half: number;
  private isPastHalf = false;

  constructor(
    private readonly study: Study,
    private readonly closed: DeltaOutcome,
    deadline: Deadline,
  ) {
    const { opened, engine, options } = study;
    this.tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
    this.half = Math.min(closed.delta + this.tolerance, closed.deltaUpper) / 2;
    const { pairCount, targets, choices } = engine.product;
    const limit = (name: 'pairs' | 'entries', size: number): number =>
      Math.min(opened.limits[name], MOST_GROWTH * size + SMALL[name]);
    const entries = limit('entries', targets.length + choices.branchOfEntry.length);
    const mostWork = MOST_GROWTH * engine.budget.work + SMALL.work;
    this.budget = new Budget({
      limits: { ...opened.limits, pairs: limit('pairs', pairCount), entries },
      isCancelled: () =>
        this.isPastHalf || opened.isCancelled() || this.budget.work > mostWork || deadline.secondsLeft < 0,
    });
  }

  /** Throws `Cancelled` or an `InputError` where it cannot tell. */
  deltaIfHalved({ readings }: Zeros): OpenZeros | undefined {
    const { study, budget, half } = this;
    throwIfCancelled(budget);
    const { controller } = study.problem;
    const whole = study.problemUnderOpenSupport(withUnexpectedEdges(controller, 'stay'), budget);
    const open = withOpenZeros(whole, readings, budget);
    // What non-sticky nature cannot do, sticky nature cannot.
    const nonSticky = new Engine(withBalls(open, { variant: 'nonsticky' }), budget);
    if (attempt(() => this.admitsHalf(nonSticky)) === true) return undefined;

    const { product } = nonSticky;
    const { status, delta, deltaUpper } = this.search(open, product);
    if (delta > half) return undefined;
    if (deltaUpper > half + this.tolerance) throw new Cancelled();
    // A δ as small as the tolerance may differ from itself by half.
    if (deltaUpper >= this.closed.delta) return undefined;
    const lacksEdges = controller.next.some((next, edge) => next === NO_EDGE && product.takenEdges[edge] === 1);
    return { status, delta, deltaUpper, lacksEdges, withSupportOpen: this.withSupportOpen({ ...whole, controller }) };
  }

  /** Whether one coarse evaluation proves it. */
  private admitsHalf(engine: Engine): boolean {
    const { nominalValue, threshold } = this.closed;
    const tolerance = PROBE_PRECISION * Math.min(Math.abs(nominalValue / threshold - 1) || 0, 1);
    const delta = Math.min(this.half + this.tolerance, 1);
    return (
      engine.sign * (engine.worstValue(delta, { tolerance, timeout: Infinity }).outcome.worstValue - threshold) >= 0
    );
  }

  /** What the block gives once it says `support open`. Nothing if it is then refused, or if the search is cut short. */
  private withSupportOpen(problem: Problem): OpenZeros['withSupportOpen'] {
    // Vectors might be made into another controller under open support.
    if (this.study.contenders.some(({ imported }) => imported?.policyBound !== undefined)) return undefined;
    try {
      const { status, delta, deltaUpper, shortfall } = this.search(withBalls(problem, { drift: { support: 'open' } }));
      return shortfall === 'stopped' ? undefined : { status, delta, deltaUpper };
    } catch (error) {
      if (error instanceof MissingEdges || isGivingUp(error)) return undefined;
      throw error;
    }
  }

  private search(problem: Problem, product?: Product): DeltaOutcome {
    return new Engine(problem, this.budget, product).admissibleDelta(this.study.settings.allowance(), {
      tolerance: this.tolerance,
      timeout: Infinity,
      onProgress: (sofar) => (this.isPastHalf = sofar().delta > this.half),
    }).outcome;
  }
}
