/** PRISM wants every transition to stay possible, so this stands in for a lower bound of 0. */
export const LEAST_PROBABILITY = 1e-12;

/**
 * A Markov chain with intervals for probabilities and no negative reward. A run starts in state 0 and is sure to reach the
 * last state. The worst value is `sign * (expected total reward until then - offset)`, where nature `seeks` that total.
 */
export interface IntervalChain {
  readonly rewards: Float64Array;
  /** State `s` has the transitions `offsets[s]` up to `offsets[s + 1]`, ascending in their targets. */
  readonly offsets: Int32Array;
  readonly targets: Int32Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly seeks: 'least' | 'most';
  readonly sign: number;
  readonly offset: number;
  /** What the value is called. */
  readonly noun: string;
  /** Only where it is not the worst value: what that becomes, in words, once `LEAST_PROBABILITY` stands in for 0. */
  readonly withoutZeros?: string;
}
