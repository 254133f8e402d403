import { signOf } from '../../model/pomdp.js';
import { DEFAULT_GAP, type SolveStatus } from '../../model/solution.js';
import type { Evaluated } from './evaluated.js';
import { gapAt } from './gap.js';
import type { PointBasedSearch } from './search.js';
import { SOLVING } from './tuning.js';

export interface Wishes {
  /** The most nodes. */
  readonly nodes?: number;
  /** A share of the value. For a goal, of the smaller of success and failure. */
  readonly gap?: number;
  /** The time limit as it was asked for, which unlike what is left of it is the same each time. It sets the patience. */
  readonly timeout?: number;
  /** Ends the search as `converged` once the controller reaches this value, or the bound shows that none can. */
  readonly target?: number;
}

/** When a search has done enough, and how much of its value a smaller controller may give up. */
export class Aim {
  private readonly share: number;
  private readonly target: number;
  /** The work that is spent even if nothing moves, and the part of it in which the search aims at the optimum. */
  private readonly patientWork: number;
  private readonly exactWork: number;
  /** When the value last rose at all, and when it or the bound last moved by a notable share of the gap. */
  private lastRise = { work: 0, value: -Infinity };
  private lastGain = { work: 0, value: -Infinity, bound: Infinity };
  /** At the end of the last whole round. */
  private work = 0;

  constructor(
    private readonly search: PointBasedSearch,
    private readonly wishes: Wishes,
  ) {
    this.share = wishes.gap ?? DEFAULT_GAP;
    this.target = signOf(search.dynamics.pomdp) * (wishes.target ?? NaN);
    this.patientWork = SOLVING.settling.leastWorkPerSecond * (wishes.timeout ?? Infinity);
    this.exactWork = wishes.gap === undefined ? Math.min(SOLVING.exact.work, this.patientWork) : 0;
  }

  /** The best value came soon, and either the bound has met it or it has stood still since. */
  get isOptimumLikely(): boolean {
    const { work, value } = this.lastRise;
    const { gap, patience } = SOLVING.exact;
    if (work >= this.exactWork || value === -Infinity) return false;
    return this.search.bound - value <= 2 * this.gapAt(value, gap) || this.work > patience * work;
  }

  /** In the model's units. */
  gapAt(value: number, share = this.share): number {
    return gapAt(this.search.dynamics, value, share);
  }

  /** `baseline` is the true value of a controller that the search may not have matched yet. */
  statusAfterRound(baseline: number): SolveStatus {
    const { search, wishes, target } = this;
    const { bound, dynamics, formulations } = search;
    const { exact, leastGap, settling } = SOLVING;
    const work = (this.work = dynamics.budget.work);
    const [best] = search.ranked;
    const value = Math.max(best.incumbent.value, baseline);
    if (value > this.lastRise.value + this.gapAt(value, exact.gap)) this.lastRise = { work, value };

    const share = work < this.exactWork ? exact.gap : this.share;
    const isEnough = (reached: number): boolean => reached >= target || bound - reached <= this.gapAt(reached, share);
    if (bound < target || isEnough(baseline) || (isEnough(value) && isEnough(best.confirm()))) return 'converged';

    const isClosed =
      bound - value <= leastGap.nearlyClosed * dynamics.largestReward ||
      (wishes.nodes !== undefined && formulations.some((each) => isEnough(each.uncappedValue)));
    const notable = this.gapAt(value, share) / 20;
    if (value > this.lastGain.value + notable || (!isClosed && bound < this.lastGain.bound - notable))
      this.lastGain = { work, value, bound };
    const isHopeless = value === -Infinity && bound === Infinity;
    const least = isClosed || isHopeless ? settling.leastWork : this.patientWork;
    if (work <= Math.max(least, settling.patience * this.lastGain.work)) return 'running';
    return bound - value <= this.gapAt(value) ? 'converged' : 'settled';
  }

  /**
   * A smaller controller may lose half the gap, and nothing of what is likely the optimum. It must not reopen a gap that was
   * closed, nor fall under a target or the baseline.
   */
  floorUnder(value: number, baseline: Evaluated | undefined): number {
    const exactGap = this.gapAt(value, SOLVING.exact.gap);
    const gap = this.isOptimumLikely ? exactGap : this.gapAt(value);
    const matched = baseline ? baseline.value - Math.min(baseline.nominal.error, exactGap / 2) : NaN;
    const kept = [this.search.bound - gap, this.target, matched].filter((least) => value >= least);
    return Math.max(value - gap / 2, ...kept);
  }
}
