import { refuse, type Place } from '../../model/diagnostic.js';
import { enforceLimit, type Limits } from '../../model/limits.js';
import { MoveRewardsBuilder } from '../../model/move-rewards.js';
import type { Pomdp } from '../../model/pomdp.js';
import type { SparseRows } from '../../model/sparse.js';
import { MALFORMED } from '../rules.js';
import { KeyIndex } from './key-index.js';

export type RewardTables = Pick<Pomdp, 'rewards' | 'moveRewards' | 'observationRewards'>;

/** Sorts the reward of each transition into the part that the observation affects and the part that it does not. */
export class RewardsBuilder {
  readonly rewards: Float64Array;
  private profileOf?: Int32Array;
  /** Keyed by the bits of each profile's numbers. */
  private readonly profiles: KeyIndex;
  private readonly moves: MoveRewardsBuilder;
  private constant = 0;
  private profile = -1;

  constructor(
    private readonly transitions: SparseRows,
    private readonly observations: number,
    private readonly limits: Limits,
    private readonly place: Place,
  ) {
    this.rewards = new Float64Array(transitions.offsets.length - 1);
    this.moves = new MoveRewardsBuilder(transitions);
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

  /** Pays the chosen reward on one entry in a row of the transitions. `counted` is what the move earns besides, which `rewards` holds already. */
  pay(row: number, entry: number, counted = 0): void {
    this.moves.set(row, entry, this.profile < 0 ? counted + this.constant : counted);
    if (this.profile < 0) this.rewards[row] += this.transitions.values[entry] * this.constant;
    else (this.profileOf ??= new Int32Array(this.transitions.columns.length).fill(-1))[entry] = this.profile;
  }

  finish(): RewardTables {
    const { rewards, profileOf, observations } = this;
    const words = this.profiles.finish();
    const all = new Float64Array(words.buffer, 0, words.length / 2);
    const moveRewards = this.moves.finish(rewards);
    if (![rewards, all, moveRewards].every((amounts) => amounts?.every(Number.isFinite) ?? true)) {
      refuse(
        MALFORMED,
        'Some rewards add up to more than the largest floating-point number. Scale the rewards down.',
        this.place,
      );
    }
    if (!profileOf) return { rewards, moveRewards };
    const profiles = Array.from({ length: this.profiles.size }, (_, index) =>
      all.subarray(index * observations, (index + 1) * observations),
    );
    return { rewards, moveRewards, observationRewards: { profileOf, profiles } };
  }
}
