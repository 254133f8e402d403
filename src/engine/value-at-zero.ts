import { Cancelled } from '../model/limits.js';
import { signOf } from '../model/pomdp.js';
import type { Allowance } from '../model/problem.js';
import { searchWithin } from './endless.js';
import { RangesTooWide, refuseNominal } from './out-of-reach.js';
import { shown } from './outcomes.js';
import { ValueBracket } from './search/brackets.js';
import type { NominalModel } from './search/nominal-model.js';
import { WORK_BESIDE_THE_ANSWER, type Search } from './search/search.js';
import { Threshold } from './search/threshold.js';

const FINEST_TOLERANCE = 1e-12;

/** The worst value at δ = 0: the nominal one, or the worst within the ranges. No δ exists unless it meets the threshold. */
export class ValueAtZero {
  private known?: ValueBracket;

  constructor(
    private readonly nominal: NominalModel,
    private readonly search: Search,
  ) {}

  /** Refuses a threshold that is missed at δ = 0, as far as a quick look shows. */
  thresholdFor(allowance: Allowance): Threshold {
    const { problem, enclosure } = this.nominal;
    const threshold = new Threshold(allowance, enclosure, signOf(problem.pomdp), () => this.nominal.rewardSize());
    const { standing } = threshold.compare(0, enclosure);
    if (allowance.kind === 'threshold' && standing !== 'above' && standing !== 'tie')
      refuseNominal(problem, shown(problem.pomdp, enclosure.value), allowance.value, standing === 'below');
    if (this.hasRanges && this.isRefuted(threshold)) this.refuseRanges(threshold);
    return threshold;
  }

  /** A proved bound that meets the threshold, or else a refusal. */
  supportedValue(threshold: Threshold, timeout: number): number {
    if (!this.hasRanges) return this.nominal.lowerBound;
    const bracket = this.withinRanges;
    const meets = (): boolean => threshold.isMetBetween(bracket.lower, bracket.witness.value);
    if (!meets()) this.lookCloser(threshold, timeout);
    return meets() ? bracket.lower : this.refuseRanges(threshold);
  }

  private get hasRanges(): boolean {
    const { rows, choices } = this.nominal.product;
    return rows.least !== rows.nominal && choices.count > 0;
  }

  /** It is found once, with little work and no time limit, like the nominal value. */
  get withinRanges(): ValueBracket {
    if (this.known) return this.known;
    const bracket = this.nominal.valueBracket(FINEST_TOLERANCE, () => {});
    if (searchWithin(this.nominal, Infinity, () => this.search.narrowValue(0, bracket, WORK_BESIDE_THE_ANSWER)))
      throw new Cancelled();
    return (this.known = bracket);
  }

  /** Narrows the value only as far as it takes to tell on which side of the threshold it lies. */
  private lookCloser(threshold: Threshold, timeout: number): void {
    const bracket = this.withinRanges;
    const enough = (value: number): number =>
      Math.max(Math.abs(value - threshold.value) / 2, bracket.allowedGap(value));
    const closer: ValueBracket = new ValueBracket(bracket.lower, bracket.witness, enough, () => {
      bracket.prove(closer.lower);
      bracket.attain(closer.witness);
    });
    if (searchWithin(this.nominal, timeout, () => this.search.narrowValue(0, closer)) === 'stopped')
      throw new Cancelled();
  }

  private isRefuted({ value, error }: Threshold): boolean {
    return this.withinRanges.witness.value < value - error;
  }

  private refuseRanges(threshold: Threshold): never {
    const { problem, enclosure } = this.nominal;
    const [nominalValue, supported, wanted] = [enclosure.value, this.withinRanges.lower, threshold.value].map((value) =>
      shown(problem.pomdp, value),
    );
    throw new RangesTooWide(problem, nominalValue, supported, wanted, this.isRefuted(threshold));
  }
}
