import type { WorkContext } from '../model/limits.js';
import type { ConstantRange, DeltaOutcome, Shortfall, ValueOutcome } from '../model/outcome.js';
import { signOf } from '../model/pomdp.js';
import { DEFAULT_TIMEOUT, DEFAULT_TOLERANCE, type Allowance, type Problem } from '../model/problem.js';
import { variedOf } from '../model/uncertainty.js';
import { Budget } from './budget.js';
import { searchWithin } from './endless.js';
import { deltaOutcome, shown, valueOutcome } from './outcomes.js';
import { buildProduct } from './product/build.js';
import type { Product } from './product/product.js';
import { DeltaBracket, type Witness } from './search/brackets.js';
import { chooseSearch } from './search/choose-search.js';
import { NominalModel } from './search/nominal-model.js';
import type { Search } from './search/search.js';
import type { Bounds } from './search/sticky/box-judge.js';
import { isNothing, type Threshold } from './search/threshold.js';
import { constantRanges } from './search/varied/constant-ranges.js';
import { ValueAtZero } from './value-at-zero.js';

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
  /** The most telling model that the search met. Its value is in the engine's own sign. */
  readonly witness: Witness;
}

/**
 * Answers questions about one problem. Making one builds the product and evaluates the nominal model, which can be
 * cancelled but has no time limit, as no bracket exists before it. Throws `MissingEdges`.
 */
export class Engine {
  readonly budget: Budget;
  /** -1 in a cost model. Inside the engine, more is always better. */
  readonly sign: number;
  readonly nominal: NominalModel;
  readonly search: Search;
  private readonly atZero: ValueAtZero;

  constructor(
    readonly problem: Problem,
    context: WorkContext,
    readonly product: Product = buildProduct(problem, context),
    bounds: Bounds = 'both',
    isNegated = false,
  ) {
    this.budget = new Budget(context);
    this.sign = signOf(problem.pomdp);
    this.nominal = new NominalModel(problem, product, this.budget, isNegated);
    this.search = chooseSearch(this.nominal, bounds);
    this.atZero = new ValueAtZero(this.nominal, this.search);
  }

  get nominalValue(): number {
    return this.shown(this.nominal.enclosure.value);
  }

  get isWorthNothing(): boolean {
    return isNothing(this.nominal.enclosure);
  }

  /** Refuses a threshold that is missed at δ = 0, as far as a quick look shows. */
  thresholdFor(allowance: Allowance): Threshold {
    return this.atZero.thresholdFor(allowance);
  }

  admissibleDelta(allowance: Allowance, options: SearchOptions<DeltaOutcome> = {}): Witnessed<DeltaOutcome> {
    const { nominal, search, budget } = this;
    const { tolerance = DEFAULT_TOLERANCE, timeout = DEFAULT_TIMEOUT } = options;
    const threshold = this.thresholdFor(allowance);
    const end = budget.seconds + timeout;
    const supported = this.atZero.supportedValue(threshold, timeout);
    const boxesBefore = search.boxes;
    const describe = (shortfall: Shortfall): DeltaOutcome =>
      deltaOutcome(nominal, bracket, threshold, supported, { shortfall, boxes: search.boxes - boxesBefore }, (value) =>
        this.shown(value),
      );
    const report = (): void => options.onProgress?.(() => describe('running'));
    const bracket = new DeltaBracket(supported, tolerance, report);
    report();
    const interruption = searchWithin(
      nominal,
      end - budget.seconds,
      () => search.narrowDelta(threshold, bracket),
      bracket,
    );
    const witness = bracket.witness ?? bracket.worstAdmissible ?? nominal.witness(bracket.lower);
    return { outcome: describe(interruption ?? 'precision'), witness };
  }

  worstValue(delta: number, options: SearchOptions<ValueOutcome> = {}): Witnessed<ValueOutcome> {
    const { nominal, search } = this;
    const { tolerance = DEFAULT_TOLERANCE, timeout = DEFAULT_TIMEOUT, mostWork } = options;
    const boxesBefore = search.boxes;
    const describe = (shortfall: Shortfall): ValueOutcome =>
      valueOutcome(nominal, bracket, delta, { shortfall, boxes: search.boxes - boxesBefore }, (value) =>
        this.shown(value),
      );
    const report = (): void => options.onProgress?.(() => describe('running'));
    const bracket = nominal.valueBracket(tolerance, report);
    report();
    const interruption = searchWithin(nominal, timeout, () => search.narrowValue(delta, bracket, mostWork));
    const shortfall = interruption ?? (mostWork === undefined ? 'precision' : 'timeout');
    return { outcome: describe(shortfall), witness: bracket.witness };
  }

  /**
   * For each varied constant, how far it alone may move either way, and what its stated range does to the value. The searches
   * share the time limit, and go on from what is `known` of all the constants together.
   */
  constantRanges(
    allowance: Allowance,
    { tolerance = DEFAULT_TOLERANCE, timeout = DEFAULT_TIMEOUT }: SearchOptions<never> = {},
    known?: Witnessed<DeltaOutcome>,
  ): ConstantRange[] {
    const varied = variedOf(this.problem.uncertainty);
    const witness = known?.outcome.witnessValue === undefined ? undefined : known.witness;
    const options = { tolerance, timeout, admissible: known?.outcome.delta ?? 0, witness };
    return varied ? constantRanges(this.nominal, varied, this.thresholdFor(allowance), options) : [];
  }

  /** The worst model at `delta` that can be found without a proof. */
  worstFound(delta: number): Witness {
    return this.search.worstFound(delta);
  }

  /** The worst model found within the ranges, at δ = 0. */
  get worstWithinRanges(): Witness {
    return this.atZero.withinRanges.witness;
  }

  /** Whether floating point cannot tell this proved bound from the nominal value. */
  isNominal(worstValue: number): boolean {
    const { value, error } = this.nominal.enclosure;
    return value - this.sign * worstValue <= 16 * error;
  }

  /** From the engine's sign to the user's. */
  shown(value: number): number {
    return shown(this.problem.pomdp, value);
  }
}
