import type { Budget } from '../../budget.js';
import { Pace } from '../pace.js';
import type { BoxJudge, Region, SlopeWork } from './box-judge.js';
import type { Candidate } from './local-search.js';

/** Work for the first round of the full claim: a few hundredths of a second. */
const FIRST_ROUND = 3e6;
/** Slopes that take no more than this, about a tenth of a second, are always worth having. */
const CHEAP_SLOPES = 3e7;
/** Full claims that may fail in a row without halving the bracket. */
const CLAIMS_ON_TRUST = 3;

/** That no model in a box is worth less than `proveAbove`. One that is worth less than `refuteBelow` ends it. */
export interface Claim extends Omit<Region, 'depth'> {
  readonly proveAbove: number;
  readonly refuteBelow: number;
  onProved(): void;
  onRefuted(witness: Candidate): void;
  /** The claim is too close to the truth for floating point, or `centre` has no value. */
  onUndecided(centre: Candidate): void;
}

/** A claim that would end a search, and weaker ones that narrow its bracket meanwhile. */
export interface Claims {
  /** Nothing when no claim is left to try. */
  full(): Claim | undefined;
  /** Closes `share` of the bracket. */
  partial(share: number): Claim;
  width(): number;
}

/** Branch and bound on one claim. It goes depth first, so that memory stays flat, and can be paused. */
class Proof {
  private readonly open: Region[];
  /** Clearly under the value of every centre so far. */
  private record = Infinity;

  constructor(
    private readonly claim: Claim,
    private readonly judge: BoxJudge,
    private readonly budget: Budget,
  ) {
    this.open = [{ box: claim.box, hint: claim.hint, depth: 0 }];
  }

  advance(untilWork: number, slopes: SlopeWork): 'proved' | 'failed' | 'paused' {
    const { claim, open } = this;
    do {
      const { centre, parts, postponed } = this.judge.judge(open.pop() as Region, claim.proveAbove, slopes);
      const witness = centre && this.witnessFrom(centre);
      if (witness) claim.onRefuted(witness);
      else if (!parts) claim.onUndecided(centre as Candidate);
      if (witness || !parts) return 'failed';
      open.push(...parts);
      if (postponed) break;
    } while (open.length > 0 && this.budget.work < untilWork);
    if (open.length > 0) return 'paused';
    claim.onProved();
    return 'proved';
  }

  /** A new low is followed out of its region. Otherwise the search would creep up on a witness that lies next door. */
  private witnessFrom(centre: Candidate): Candidate | undefined {
    const refutes = ({ value, error }: Candidate): boolean => value + error < this.claim.refuteBelow;
    if (refutes(centre)) return centre;
    if (!(centre.value < this.record)) return undefined;
    const lowest = this.judge.localSearch.descend(this.claim.box, centre.point);
    this.record = lowest.value - 4 * lowest.error;
    return refutes(lowest) ? lowest : undefined;
  }
}

/**
 * Works on the full claim, and gives a third of the work to partial ones, so that a search that is cut short has
 * something to show. Rounds are measured in work, not time, so the same input takes the same path.
 *
 * One box's slopes may take longer than many rounds. The full claim then saves up for them, and the partial ones make do
 * with lifting.
 */
export function pursue(claims: Claims, judge: BoxJudge, budget: Budget): void {
  const pace = new Pace(CLAIMS_ON_TRUST);
  const begin = (): Proof | undefined => {
    const claim = claims.full();
    return claim && new Proof(pace.lags(claims.width()) ? claims.partial(0.5) : claim, judge, budget);
  };
  let full = begin();
  for (let round = FIRST_ROUND, share = 0.5; full;) {
    // All rounds so far add up to three times this one.
    if (
      full.advance(budget.work + round, { work: Math.max(3 * round, CHEAP_SLOPES), otherwise: 'wait' }) !== 'paused'
    ) {
      full = begin();
      continue;
    }
    const slopes: SlopeWork = { work: Math.max(round / 2, CHEAP_SLOPES), otherwise: 'lift' };
    const until = budget.work + round / 2;
    for (let state = 'proved'; state === 'proved' && budget.work < until;) {
      state = new Proof(claims.partial(share), judge, budget).advance(until, slopes);
      if (state === 'failed') full = begin();
      if (state !== 'proved') share /= 2;
      else share = Math.min(1.5 * share, 0.5);
    }
    round *= 1.5;
  }
}
