// The sticky search on the mirror: what it admits falls short of the threshold, and its witness meets it.
import type { Need } from '../../model/miss.js';
import type { Shortfall } from '../../model/outcome.js';
import { UnclearValue } from '../endless.js';
import { DeltaBracket, type Witness } from '../search/brackets.js';
import type { Search } from '../search/search.js';
import { Threshold } from '../search/threshold.js';
import type { Target } from './target.js';

/** How many times the nominal value's error the search aims short of the threshold. */
const SLACK = 16;

/** The mirror's threshold. A tie with it proves nothing. */
class NearlyMet extends Threshold {
  override allowsTie(): boolean {
    return false;
  }
}

/**
 * One search for the least δ that meets a target. A model may only just equal the threshold, as with a chance of 1, and no
 * strict inequality shows that. So the search aims a few roundings short, which keeps its proof true. Its witness counts only
 * once it is seen to meet the threshold itself.
 */
export class NeedSearch {
  /** It meets the threshold. Its value is in the mirror's sign. */
  witness?: Witness;
  shortfall: Shortfall = 'running';
  readonly bracket: DeltaBracket;

  constructor(
    private readonly target: Target,
    private readonly search: Search,
    private readonly tolerance: number,
    private readonly onChange: (need: Need) => void = () => {},
  ) {
    let judged: Witness | undefined;
    // Half the tolerance is left for the step from nearly meeting the threshold to meeting it.
    this.bracket = new DeltaBracket(target.mirror.nominal.lowerBound, tolerance / 2, () => {
      if (this.bracket.witness !== judged) this.offer((judged = this.bracket.witness as Witness));
      onChange(this.need);
    });
  }

  get need(): Need {
    const { witness, bracket } = this;
    if (!witness && bracket.lower === 1) return { status: 'certified', delta: null, deltaLower: 1 };
    const isClosed = witness && witness.delta - bracket.lower <= this.tolerance;
    return { status: isClosed ? 'certified' : 'bounded', delta: witness?.delta, deltaLower: bracket.lower };
  }

  run(seconds: number): void {
    try {
      this.shortfall =
        seconds > 0 ? (this.target.mirror.budget.limit(seconds, () => this.narrow()) ?? 'precision') : 'timeout';
    } catch (error) {
      // The miss itself is the answer, and does not rest on this search.
      if (!(error instanceof UnclearValue)) throw error;
      this.shortfall = 'precision';
    }
  }

  private narrow(): void {
    const { bracket, search, target } = this;
    const { rows } = target.mirror.product;
    if (rows.least !== rows.nominal && this.offer(search.worstFound(0))) return;
    search.narrowDelta(this.nearlyMet(), bracket);
    if (bracket.lower === 1) return;
    const from = bracket.witness?.delta ?? bracket.lower;
    for (let step = this.tolerance / 4, delta = from; delta < 1; step *= 2) {
      delta = Math.min(from + step, 1);
      if (delta >= (this.witness?.delta ?? Infinity)) break;
      if (this.offer(search.worstFound(delta))) this.onChange(this.need);
    }
  }

  private nearlyMet(): Threshold {
    const { nominal } = this.target.mirror;
    const wanted = -this.target.threshold.value;
    const gap = nominal.enclosure.value - wanted;
    const slack = Math.min(
      SLACK * (nominal.enclosure.error + Number.EPSILON * Math.max(gap, Math.abs(wanted))),
      gap / 4,
    );
    return new NearlyMet({ kind: 'threshold', value: wanted + slack }, nominal.enclosure, 1, () =>
      nominal.rewardSize(),
    );
  }

  /** Keeps a model that meets the threshold at a smaller δ than any so far. */
  private offer(witness: Witness): boolean {
    const isBetter = witness.delta < (this.witness?.delta ?? Infinity) && this.target.isMetBy(witness);
    if (isBetter) this.witness = witness;
    return isBetter;
  }
}
