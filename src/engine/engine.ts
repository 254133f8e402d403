import { withoutInfinity } from '../model/figures.js';
import { Cancelled, type WorkContext } from '../model/limits.js';
import type { ConstantRange, DeltaOutcome, Shortfall, ValueOutcome } from '../model/outcome.js';
import { signOf } from '../model/pomdp.js';
import { DEFAULT_TIMEOUT, DEFAULT_TOLERANCE, type Allowance, type Problem } from '../model/problem.js';
import { pointBox } from './values/box.js';
import { Clock } from './clock.js';
import { refuseUnclear, requireValue, UnclearValue } from './endless.js';
import { RangesTooWide, refuseNominal } from './out-of-reach.js';
import { buildProduct } from './product/build.js';
import type { Product } from './product/product.js';
import { DeltaBracket, ValueBracket, type Witness } from './search/brackets.js';
import { NonSticky } from './search/non-sticky.js';
import { isNothing, Threshold } from './search/threshold.js';
import { createSolver } from './values/create-solver.js';
import { Evaluator } from './values/evaluator.js';
import { largestMagnitude, type Enclosure } from './values/solver.js';
import type { Bounds } from './search/sticky/box-judge.js';
import type { Family } from './search/sticky/family.js';
import { FreeRows } from './search/sticky/free-rows.js';
import { Sticky } from './search/sticky/sticky.js';
import { VariedConstants, type Ray } from './search/varied/varied-constants.js';
import type { Occurrences } from './values/occurrences.js';

/** What a sticky search may spend on the worst value within the ranges, or in a whole ball that is admissible. */
const WORK_BESIDE_THE_ANSWER = 2e7;

const FINEST_TOLERANCE = 1e-12;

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
  private knownWithinRanges?: ValueBracket;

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
    requireValue(this.nominal, problem, product);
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
    const supported = this.footing(threshold, { timeout: options.timeout });
    const tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
    const boxesBefore = this.boxes;
    const describe = (shortfall: Shortfall): DeltaOutcome => ({
      ...this.describe(bracket, shortfall, this.boxes - boxesBefore, settled),
      threshold: this.shown(threshold.value),
      worstValue: this.shown(bracket.worstValue),
      delta: bracket.lower,
      restsOnTie:
        bracket.lower > 0 && this.product.choices.count > 0 && bracket.worstValue < threshold.value + threshold.error,
      ...(this.problem.pomdp.ranges && !this.problem.varied && { supportedValue: this.shown(supported) }),
      ...this.constantsOf(bracket.witness ?? bracket.worstAdmissible),
      deltaUpper: bracket.upper,
      witnessValue: bracket.witness && this.shown(bracket.witness.value),
    });
    const report = (): void => options.onProgress?.(() => describe('running'));
    const bracket = new DeltaBracket(supported, tolerance, report);
    let settled = false;
    report();
    const interruption = this.search(options, bracket, () => {
      if (this.problem.variant === 'nonsticky') {
        const unclear = this.nonSticky.search(threshold, bracket);
        if (unclear) throw unclear;
        return;
      }
      this.admitRelaxed(threshold, bracket);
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
      ...this.constantsOf(bracket.witness),
      delta,
    });
    const report = (): void => options.onProgress?.(() => describe('running'));
    const bracket = this.valueBracket(options.tolerance ?? DEFAULT_TOLERANCE, report);
    report();
    const interruption = this.search(options, undefined, () => this.narrowValue(delta, bracket, options.mostWork));
    const shortfall = interruption ?? (options.mostWork === undefined ? 'precision' : 'timeout');
    return { outcome: describe(shortfall), witness: bracket.witness };
  }

  /**
   * For each varied constant, how far it alone may move either way. The searches share the time limit, and go on from what
   * is `known` of all the constants together.
   */
  constantRanges(
    allowance: Allowance,
    options: SearchOptions<never> = {},
    known?: Witnessed<DeltaOutcome>,
  ): ConstantRange[] {
    const threshold = this.thresholdFor(allowance);
    const { names = [], nominal = [] } = this.problem.varied ?? {};
    const timeout = (options.timeout ?? DEFAULT_TIMEOUT) / (2 * names.length);
    return names.map((name, constant) => {
      const [down, up] = ([-1, 1] as const).map((direction) => {
        const bracket = new DeltaBracket(-Infinity, options.tolerance ?? DEFAULT_TOLERANCE, () => {});
        if (known) bracket.admit(known.outcome.delta, -Infinity);
        if (known?.outcome.witnessValue !== undefined && liesOn({ constant, direction }, known.witness, nominal))
          bracket.refute(known.witness);
        this.search({ timeout }, bracket, () => {
          this.admitRelaxed(threshold, bracket);
          if (bracket.isClosed) return;
          const sticky = this.newSticky({ constant, direction });
          const start = sticky.probeLowerEnd(threshold, bracket);
          if (!bracket.isClosed) sticky.searchDelta(start, threshold, bracket);
        });
        return bracket;
      });
      const [low, high] = [Math.max(nominal[constant] - down.lower, 0), Math.min(nominal[constant] + up.lower, 1)];
      return {
        name,
        nominal: nominal[constant],
        low,
        high,
        status: down.isClosed && up.isClosed ? 'certified' : 'bounded',
      };
    });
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
    return (this.stickySearch ??= this.newSticky());
  }

  private newSticky(ray?: Ray): Sticky {
    const { product, clock } = this;
    const { varied, floor } = this.problem;
    const familyOf = (occurrences: Occurrences): Family =>
      varied ? new VariedConstants(varied, product.rows, occurrences, ray) : new FreeRows(product, floor, occurrences);
    return new Sticky(product, familyOf, createSolver(product, clock, true), clock, this.bounds);
  }

  /** What non-sticky nature cannot do, sticky nature cannot; but its witnesses do not count. */
  private admitRelaxed(threshold: Threshold, bracket: DeltaBracket): void {
    // Its bracket is narrower, so that the first sticky probe lies past its root.
    const relaxed: DeltaBracket = new DeltaBracket(bracket.worstValue, 0.9 * bracket.tolerance, () =>
      bracket.admit(relaxed.lower, relaxed.worstValue),
    );
    // That ball says nothing of varied constants, unless nothing moves at all.
    if (!this.problem.varied || this.product.choices.count === 0) this.nonSticky.search(threshold, relaxed);
  }

  private get boxes(): number {
    return this.stickySearch?.boxes ?? 0;
  }

  private narrowValue(delta: number, bracket: ValueBracket, mostWork?: number): void {
    const isSticky = this.problem.variant === 'sticky';
    if (!this.problem.varied || delta === 0 || this.product.choices.count === 0)
      this.nonSticky.narrowValue(delta, bracket, !isSticky);
    if (isSticky && !bracket.isClosed) this.sticky.searchValue(delta, bracket, mostWork);
  }

  private measureWholeBall(answer: DeltaBracket): void {
    const bracket: ValueBracket = this.valueBracket(answer.tolerance, () => {
      answer.worstAdmissible = bracket.witness;
      answer.admit(1, Math.max(bracket.lower, answer.worstValue));
    });
    this.narrowValue(1, bracket, WORK_BESIDE_THE_ANSWER);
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

  private constantsOf(witness: Witness | undefined): Pick<ValueOutcome, 'worstConstants'> {
    const { varied } = this.problem;
    if (!varied || !witness) return {};
    const values = witness.constants ?? varied.nominal;
    return { worstConstants: Object.fromEntries(varied.names.map((name, constant) => [name, values[constant]])) };
  }

  private defaultWitness(delta: number): Witness {
    const value = this.nominal.value + this.nominal.error;
    return { delta, value, point: this.problem.variant === 'sticky' ? this.product.rows.nominal : undefined };
  }

  /** Refuses a threshold that is missed at δ = 0, as far as a quick look shows. */
  thresholdFor(allowance: Allowance): Threshold {
    const threshold = new Threshold(allowance, this.nominal, this.sign, () => this.rewardSize());
    const { standing } = threshold.compare(0, this.nominal);
    if (allowance.kind === 'threshold' && standing !== 'above' && standing !== 'tie') {
      refuseNominal(this.problem, this.nominalValue, allowance.value, standing === 'below');
    }
    if (!this.hasRanges) return threshold;
    const { lower, witness } = this.withinRanges;
    if (witness.value < threshold.value - threshold.error) this.refuseRanges(lower, threshold, true);
    return threshold;
  }

  private get hasRanges(): boolean {
    return this.product.rows.least !== this.product.rows.nominal && this.product.choices.count > 0;
  }

  /** The worst value at δ = 0. It is found once, with little work and no time limit, like the nominal value. */
  private get withinRanges(): ValueBracket {
    if (this.knownWithinRanges) return this.knownWithinRanges;
    const bracket = this.valueBracket(FINEST_TOLERANCE, () => {});
    if (this.search({ timeout: Infinity }, undefined, () => this.narrowValue(0, bracket, WORK_BESIDE_THE_ANSWER)))
      throw new Cancelled();
    return (this.knownWithinRanges = bracket);
  }

  /** A proved bound at δ = 0 that meets the threshold, which no bracket exists without. */
  private footing(threshold: Threshold, options: SearchOptions<never>): number {
    if (!this.hasRanges) return this.nominal.value - this.nominal.error;
    const bracket = this.withinRanges;
    const meets = (): boolean => threshold.isMetBetween(bracket.lower, bracket.witness.value);
    if (!meets() && this.problem.variant === 'sticky') {
      const enough = (value: number): number =>
        Math.max(Math.abs(value - threshold.value) / 2, bracket.allowedGap(value));
      const closer: ValueBracket = new ValueBracket(bracket.lower, bracket.witness, enough, () => {
        bracket.prove(closer.lower);
        bracket.attain(closer.witness);
      });
      if (this.search(options, undefined, () => this.sticky.searchValue(0, closer)) === 'stopped')
        throw new Cancelled();
    }
    return meets()
      ? bracket.lower
      : this.refuseRanges(bracket.lower, threshold, bracket.witness.value < threshold.value - threshold.error);
  }

  private refuseRanges(supported: number, threshold: Threshold, isRefuted: boolean): never {
    throw new RangesTooWide(
      this.problem,
      this.nominalValue,
      this.shown(supported),
      this.shown(threshold.value),
      isRefuted,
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
      ...(isSticky && { settledByNonSticky: settledByNonSticky && !this.problem.varied, boxes }),
    };
  }

  /** In the user's sign, and never -0. A chance lies from 0 to 1, whatever rounding made of it. */
  shown(value: number): number {
    return this.problem.pomdp.success ? Math.min(Math.max(value, 0), 1) : withoutInfinity(this.sign * value) + 0;
  }
}

function liesOn({ constant, direction }: Ray, { constants }: Witness, nominal: readonly number[]): boolean {
  return (
    constants?.every((value, other) => Math.sign(value - nominal[other]) === (other === constant ? direction : 0)) ??
    false
  );
}
