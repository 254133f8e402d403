import type { Allowance } from '../../model/problem.js';
import type { Enclosure } from '../solve/solver.js';

/** A value and a threshold can tie only when both are known to this share of the rewards' size. */
const TIE_PRECISION = 1e-9;

/** `tie`: equal as far as floating point can tell. `unknown`: not known well enough to say even that. */
export type Standing = 'above' | 'below' | 'tie' | 'unknown';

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

  /** `sign` is -1 in a cost model. `rewardSize` gives the expected total of the rewards' magnitudes. */
  constructor(
    allowance: Allowance,
    nominal: Enclosure,
    sign: number,
    private readonly rewardSize: () => number,
  ) {
    if (allowance.kind === 'threshold') {
      [this.value, this.error] = [sign * allowance.value, 0];
    } else {
      const share = allowance.kind === 'relative' ? allowance.percent / 100 : 0;
      const loss = allowance.kind === 'relative' ? share * Math.abs(nominal.value) : allowance.amount;
      this.value = nominal.value - loss;
      this.error = nominal.error * (1 + share) + 2 * Number.EPSILON * loss;
    }
  }

  compare(delta: number, enclosure: Enclosure): Probe {
    const gap = enclosure.value - this.value;
    const doubt = enclosure.error + this.error;
    const undecided = (): Standing => (this.allowsTie(doubt) ? 'tie' : 'unknown');
    return { ...enclosure, delta, gap, standing: gap > doubt ? 'above' : gap < -doubt ? 'below' : undecided() };
  }

  allowsTie(doubt: number): boolean {
    return doubt <= TIE_PRECISION * this.rewardSize();
  }
}
