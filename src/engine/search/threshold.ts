import type { Allowance } from '../../model/problem.js';
import type { Enclosure } from '../values/solver.js';

/** A tie may hide an excess loss of at most this share of the threshold, and this share of the loss allowed, if there is one. */
const TIE_OF_THRESHOLD = 1e-9;
const TIE_OF_LOSS = 1e-6;

/**
 * `tie`: equal as far as floating point can tell. `unknown`: close, but not known well enough to say even that.
 * `blind`: it may be anywhere, or there is no value.
 */
export type Standing = 'above' | 'below' | 'tie' | 'unknown' | 'blind';

export interface Probe extends Enclosure {
  readonly delta: number;
  readonly standing: Standing;
  /** The value less the threshold. */
  readonly gap: number;
}

/** The least acceptable value. It inherits the error of the nominal value. */
export class Threshold {
  readonly value: number;
  readonly error: number;
  /** 0 where none was meant, whatever rounding made of it. */
  private readonly loss: number;

  /** `sign` is -1 in a cost model. `rewardSize` gives the expected total of the rewards' magnitudes. */
  constructor(
    allowance: Allowance,
    private readonly nominal: Enclosure,
    sign: number,
    private readonly rewardSize: () => number,
  ) {
    if (allowance.kind === 'threshold') {
      [this.value, this.error] = [sign * allowance.value, 0];
      this.loss = isNothing({ value: nominal.value - this.value, error: nominal.error })
        ? 0
        : Math.abs(nominal.value - this.value);
    } else {
      const share = allowance.kind === 'relative' ? allowance.percent / 100 : 0;
      const loss = allowance.kind === 'relative' ? share * Math.abs(nominal.value) : allowance.amount;
      this.value = nominal.value - loss;
      this.error = nominal.error * (1 + share) + 2 * Number.EPSILON * loss;
      this.loss = share > 0 && isNothing(nominal) ? 0 : loss;
    }
  }

  compare(delta: number, enclosure: Enclosure): Probe {
    const gap = enclosure.value - this.value;
    const doubt = enclosure.error + this.error;
    const isBlind = enclosure.isRough || Number.isNaN(gap);
    const undecided = (): Standing => (isBlind ? 'blind' : this.allowsTie(doubt) ? 'tie' : 'unknown');
    return { ...enclosure, delta, gap, standing: gap > doubt ? 'above' : gap < -doubt ? 'below' : undecided() };
  }

  /** Whether a value that is proved to lie in this range meets it. */
  isMetBetween(lower: number, upper: number): boolean {
    if (lower >= this.value + this.error) return true;
    return upper >= this.value - this.error && this.allowsTie(upper - lower + this.error);
  }

  allowsTie(doubt: number): boolean {
    if (this.loss > 0 && doubt > TIE_OF_LOSS * this.loss) return false;
    // 0 has no size of its own, so it takes that of what led to it.
    const size = [this, this.nominal].find((figure) => !isNothing(figure))?.value ?? this.rewardSize();
    return doubt <= TIE_OF_THRESHOLD * Math.abs(size);
  }
}

/** The value is 0, as far as floating point can tell. */
export function isNothing({ value, error }: Pick<Enclosure, 'value' | 'error'>): boolean {
  return Math.abs(value) <= error;
}
