import { refuse } from '../model/diagnostic.js';
import { formatApart, nounOf, withoutInfinity } from '../model/figures.js';
import type { WorkContext } from '../model/limits.js';
import type { DeltaOutcome, Shortfall, ValueOutcome } from '../model/outcome.js';
import { signOf } from '../model/pomdp.js';
import { DEFAULT_TIMEOUT, DEFAULT_TOLERANCE, type Allowance, type Problem } from '../model/problem.js';
import { pointBox } from './values/box.js';
import { Clock } from './clock.js';
import { refuseEndlessNominal, refuseUnclear, UnclearValue } from './endless.js';
import { buildProduct } from './product/build.js';
import type { Product } from './product/product.js';
import { RUNS_TOO_LONG, THRESHOLD_OUT_OF_REACH, VALUE_OVERFLOW } from './rules.js';
import { DeltaBracket, ValueBracket, type Witness } from './search/brackets.js';
import { NonSticky } from './search/non-sticky.js';
import { isNothing, Threshold } from './search/threshold.js';
import { createSolver } from './values/create-solver.js';
import { Evaluator } from './values/evaluator.js';
import { largestMagnitude, type Enclosure } from './values/solver.js';
import type { Bounds } from './search/sticky/box-judge.js';
import { Sticky } from './search/sticky/sticky.js';

/** What a sticky search may spend on the worst value once the whole ball is proved admissible: some tenths of a second. */
const WORK_AFTER_THE_ANSWER = 2e7;

/** Where runs simply end, a value is often exactly 0. It then has no digits under this share of the largest reward. */
const DUST = 1e-11;

export interface SearchOptions<Outcome> {
  readonly tolerance?: number;
  /** Seconds, from the start of the search. */
  readonly timeout?: number;
  /** Called whenever the bracket narrows. `sofar` is a true result. */
  onProgress?(sofar: () => Outcome): void;
  /** Sticky `evaluate` only: gives up after this much work, which unlike a time limit is repeatable. */
  readonly mostWork?: number;
}

export interface Witnessed<Outcome> {
  readonly outcome: Outcome;
  /** The most telling observation model that the search met. Its value is in the engine's own sign. */
  readonly witness: Witness;
}

/**
 * Answers questions about one problem. Making one builds the product and evaluates the nominal model, which can be
 * cancelled but has no time limit, as no bracket exists before it. Throws `MissingEdges`.
 */
export class Engine {
  readonly clock: Clock;
  /** -1 in a cost model. Inside the engine, more is always better. */
  readonly sign: number;
  private readonly evaluator: Evaluator;
  private readonly nominal: Enclosure;
  private readonly nonSticky: NonSticky;
  private stickySearch?: Sticky;
  private knownRewardSize?: number;

  constructor(
    readonly problem: Problem,
    context: WorkContext,
    readonly product: Product = buildProduct(problem, context),
    private readonly bounds: Bounds = 'both',
  ) {
    this.clock = new Clock(context);
    this.sign = signOf(problem.pomdp);
    this.evaluator = new Evaluator(createSolver(product, this.clock, false));
    this.nominal = this.evaluator.encloseFully(pointBox(product.rows.nominal));
    if (this.nominal.cycle) refuseEndlessNominal(this.nominal, problem, product);
    if (this.nominal.isRough) {
      refuse(RUNS_TOO_LONG, 'Runs take too many steps for floating point to find their value. Give a horizon.');
    }
    if (!Number.isFinite(this.nominal.value + this.nominal.error)) {
      refuse(VALUE_OVERFLOW, 'The value is too large for floating point. Scale the rewards down.');
    }
    this.nonSticky = new NonSticky(product, problem.floor, this.evaluator, this.nominal);
  }

  get nominalValue(): number {
    return this.shown(this.nominal.value);
  }

  get isWorthNothing(): boolean {
    return isNothing(this.nominal);
  }

  admissibleDelta(allowance: Allowance, options: SearchOptions<DeltaOutcome> = {}): Witnessed<DeltaOutcome> {
    const threshold = this.thresholdFor(allowance);
    const tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
    const boxesBefore = this.boxes;
    const describe = (shortfall: Shortfall): DeltaOutcome => ({
      ...this.describe(bracket, shortfall, this.boxes - boxesBefore, settled),
      threshold: this.shown(threshold.value),
      worstValue: this.shown(bracket.worstValue),
      delta: bracket.lower,
      restsOnTie:
        bracket.lower > 0 && this.product.choices.count > 0 && bracket.worstValue < threshold.value + threshold.error,
      deltaUpper: bracket.upper,
      witnessValue: bracket.witness && this.shown(bracket.witness.value),
    });
    const report = (): void => options.onProgress?.(() => describe('running'));
    const bracket = new DeltaBracket(this.nominal.value - this.nominal.error, tolerance, report);
    let settled = false;
    report();
    const interruption = this.search(options, bracket, () => {
      if (this.problem.variant === 'nonsticky') {
        const unclear = this.nonSticky.search(threshold, bracket);
        if (unclear) throw unclear;
        return;
      }
      // What non-sticky nature cannot do, sticky nature cannot; but its witnesses do not count here.
      // Its bracket is narrower, so that the first sticky probe lies past its root.
      const relaxed: DeltaBracket = new DeltaBracket(bracket.worstValue, 0.9 * tolerance, () =>
        bracket.admit(relaxed.lower, relaxed.worstValue),
      );
      this.nonSticky.search(threshold, relaxed);
      const start = bracket.isClosed ? undefined : this.sticky.probeLowerEnd(threshold, bracket);
      settled = bracket.isClosed;
      if (start && !settled) this.sticky.searchDelta(start, threshold, bracket);
      if (bracket.lower === 1) this.measureWholeBall(bracket);
    });
    const witness = bracket.witness ?? bracket.worstAdmissible ?? this.defaultWitness(bracket.lower);
    return { outcome: describe(interruption ?? 'precision'), witness };
  }

  worstValue(delta: number, options: SearchOptions<ValueOutcome> = {}): Witnessed<ValueOutcome> {
    const boxesBefore = this.boxes;
    const describe = (shortfall: Shortfall): ValueOutcome => ({
      ...this.describe(bracket, shortfall, this.boxes - boxesBefore, bracket.isClosed && this.boxes === boxesBefore),
      worstValue: this.shown(bracket.lower),
      witnessValue: this.shown(bracket.witness.value),
      delta,
    });
    const report = (): void => options.onProgress?.(() => describe('running'));
    const bracket = this.valueBracket(options.tolerance ?? DEFAULT_TOLERANCE, report);
    report();
    const interruption = this.search(options, undefined, () => this.narrowValue(delta, bracket, options.mostWork));
    const shortfall = interruption ?? (options.mostWork === undefined ? 'precision' : 'timeout');
    return { outcome: describe(shortfall), witness: bracket.witness };
  }

  /** The worst observation model at `delta` that can be found without a proof. */
  worstFound(delta: number): Witness {
    return this.problem.variant === 'sticky' ? this.sticky.worstFound(delta) : this.defaultWitness(delta);
  }

  /** Whether floating point cannot tell this proved bound from the nominal value. */
  isNominal(worstValue: number): boolean {
    return this.nominal.value - this.sign * worstValue <= 16 * this.nominal.error;
  }

  /** Says why the search ended early, if it did. */
  private search(
    { timeout }: { timeout?: number },
    proved: DeltaBracket | undefined,
    narrow: () => void,
  ): Shortfall | undefined {
    try {
      return this.clock.limit(timeout ?? DEFAULT_TIMEOUT, narrow);
    } catch (error) {
      if (error instanceof UnclearValue) refuseUnclear(error, this.problem, this.product, proved?.lower);
      throw error;
    }
  }

  private get sticky(): Sticky {
    const { product, clock } = this;
    return (this.stickySearch ??= new Sticky(
      product,
      this.problem.floor,
      createSolver(product, clock, true),
      clock,
      this.bounds,
    ));
  }

  private get boxes(): number {
    return this.stickySearch?.boxes ?? 0;
  }

  private narrowValue(delta: number, bracket: ValueBracket, mostWork?: number): void {
    const wanted = (value: number): number => bracket.allowedGap(value) / 4;
    const { value, error, cycle, isRough } = this.nonSticky.enclose(delta, wanted(this.nominal.value), wanted);
    if (cycle && Number.isNaN(value) && this.problem.variant === 'nonsticky') throw new UnclearValue(delta, cycle);
    if (this.problem.variant === 'nonsticky') bracket.attain({ delta, value: value + error });
    bracket.prove(value - error);
    // Where runs are too long to follow, a witness from a smaller ball still tells something.
    for (let smaller = 0.75 * delta; isRough && this.problem.variant === 'nonsticky' && smaller > delta / 20; smaller *= 0.75) {
      const inner = this.nonSticky.enclose(smaller, Infinity, (found) => 1e-3 * Math.abs(found));
      bracket.attain({ delta: smaller, value: inner.value + inner.error });
      if (!inner.isRough) break;
    }
    if (this.problem.variant === 'sticky' && !bracket.isClosed) this.sticky.searchValue(delta, bracket, mostWork);
  }

  private measureWholeBall(answer: DeltaBracket): void {
    const bracket: ValueBracket = this.valueBracket(answer.tolerance, () => {
      answer.worstAdmissible = bracket.witness;
      answer.admit(1, Math.max(bracket.lower, answer.worstValue));
    });
    this.narrowValue(1, bracket, WORK_AFTER_THE_ANSWER);
  }

  /** Starts from the nominal model as the witness, and from the largest loss at every step as the bound. */
  private valueBracket(tolerance: number, onChange: () => void): ValueBracket {
    const { payoff, horizon, discount } = this.product;
    const steps = Math.min(horizon, 1 / (1 - discount));
    const largestLoss = largestMagnitude(payoff.rewards) + largestMagnitude(payoff.bonuses);
    const crude = this.problem.pomdp.success || largestLoss === 0 ? 0 : -largestLoss * steps * (1 + 1e-9);
    // A value that is 0 but for rounding has no relative precision to agree to.
    const least = Math.max(
      16 * this.nominal.error,
      steps === Infinity || this.problem.pomdp.success ? DUST * largestLoss : 0,
    );
    const allowedGap = (value: number): number => Math.max(tolerance * Math.abs(value), least);
    return new ValueBracket(crude, this.defaultWitness(0), allowedGap, onChange);
  }

  private defaultWitness(delta: number): Witness {
    const value = this.nominal.value + this.nominal.error;
    return { delta, value, point: this.problem.variant === 'sticky' ? this.product.rows.nominal : undefined };
  }

  /** Refuses a threshold that even the nominal model misses. */
  thresholdFor(allowance: Allowance): Threshold {
    const threshold = new Threshold(allowance, this.nominal, this.sign, () => this.rewardSize());
    const { standing } = threshold.compare(0, this.nominal);
    if (allowance.kind !== 'threshold' || standing === 'above' || standing === 'tie') return threshold;
    const [nominal] = formatApart(this.nominalValue, allowance.value);
    const figure = `with the nominal sensor the ${nounOf(this.problem.pomdp)} is ${nominal}`;
    return refuse(
      THRESHOLD_OUT_OF_REACH,
      standing === 'below'
        ? `No δ is admissible: ${figure}, which does not meet the threshold ${allowance.value}. Relax the threshold, or improve the controller.`
        : `No δ can be proved: ${figure}, which floating point cannot tell from the threshold ${allowance.value}. Relax the threshold, or give a loss.`,
    );
  }

  private rewardSize(): number {
    const { rewards, bonuses } = this.product.payoff;
    const negated = (reward: number): number => -Math.abs(reward);
    return (this.knownRewardSize ??= this.evaluator.greatestTotal(pointBox(this.product.rows.nominal), {
      rewards: rewards.map(negated),
      bonuses: bonuses?.map(negated),
    }));
  }

  private describe(
    { isClosed }: { isClosed: boolean },
    shortfall: Shortfall,
    boxes: number,
    settledByNonSticky: boolean,
  ): Omit<ValueOutcome, 'delta' | 'worstValue' | 'witnessValue'> {
    const isSticky = this.problem.variant === 'sticky';
    return {
      status: isClosed ? 'certified' : 'bounded',
      shortfall: isClosed ? undefined : shortfall,
      nominalValue: this.nominalValue,
      pairs: this.product.pairCount,
      rowsThatMatter: this.product.rows.count,
      natureSeesPreviousState: !isSticky && this.product.natureSeesPreviousState,
      ...(isSticky && { settledByNonSticky, boxes }),
    };
  }

  /** In the user's sign, and never -0. A chance lies from 0 to 1, whatever rounding made of it. */
  shown(value: number): number {
    return this.problem.pomdp.success ? Math.min(Math.max(value, 0), 1) : withoutInfinity(this.sign * value) + 0;
  }
}
