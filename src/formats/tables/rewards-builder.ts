import { refuse, type Place } from '../../model/diagnostic.js';
import { enforceLimit, type Limits } from '../../model/limits.js';
import type { Pomdp } from '../../model/pomdp.js';
import type { SparseRows } from '../../model/sparse.js';
import { MALFORMED } from '../rules.js';
import { KeyIndex } from './key-index.js';

/** Sorts the reward of each transition into the part that the observation affects and the part that it does not. */
export class RewardsBuilder {
  readonly rewards: Float64Array;
  private profileOf?: Int32Array;
  /** Keyed by the bits of each profile's numbers. */
  private readonly profiles: KeyIndex;
  private constant = 0;
  private profile = -1;

  constructor(
    private readonly transitions: SparseRows,
    private readonly observations: number,
    private readonly limits: Limits,
    private readonly place: Place,
  ) {
    this.rewards = new Float64Array(transitions.offsets.length - 1);
    this.profiles = new KeyIndex(observations * 2);
  }

  /** Chooses what `pay` pays: one amount, or an amount for each observation. */
  choose(reward: number | Float64Array): void {
    if (typeof reward === 'number' || reward.every((amount) => amount === reward[0])) {
      this.constant = typeof reward === 'number' ? reward : reward[0];
      this.profile = -1;
      return;
    }
    this.profile = this.profiles.intern(new Int32Array(reward.buffer, reward.byteOffset, reward.length * 2));
    const subject = 'The rewards that depend on the observation have too many entries';
    enforceLimit(this.limits, 'entries', this.profiles.size * this.observations, subject, this.place);
  }

  /** Pays the chosen reward on one entry in a row of the transitions. */
  pay(row: number, entry: number): void {
    if (this.profile < 0) this.rewards[row] += this.transitions.values[entry] * this.constant;
    else (this.profileOf ??= new Int32Array(this.transitions.columns.length).fill(-1))[entry] = this.profile;
  }

  finish(): Pick<Pomdp, 'rewards' | 'observationRewards'> {
    const { rewards, profileOf, observations } = this;
    const words = this.profiles.finish();
    const all = new Float64Array(words.buffer, 0, words.length / 2);
    if (!rewards.every(Number.isFinite) || !all.every(Number.isFinite)) {
      refuse(MALFORMED, 'Some rewards add up to more than a number can hold. Scale them down.', this.place);
    }
    if (!profileOf) return { rewards };
    const profiles = Array.from({ length: this.profiles.size }, (_, index) =>
      all.subarray(index * observations, (index + 1) * observations),
    );
    return { rewards, observationRewards: { profileOf, profiles } };
  }
}
