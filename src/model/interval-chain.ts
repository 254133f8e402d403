/**
 * A Markov chain with intervals for probabilities and no negative reward. A run starts in state 0 and is sure to reach the
 * last state. The worst value is `sign * (least expected total reward until then - offset)`.
 */
export interface IntervalChain {
  readonly rewards: Float64Array;
  /** State `s` has the transitions `offsets[s]` up to `offsets[s + 1]`, ascending in their targets. */
  readonly offsets: Int32Array;
  readonly targets: Int32Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly sign: number;
  readonly offset: number;
}
