import { ball, emptyBox, type Box } from '../values/box.js';
import { UnclearValue } from '../endless.js';
import type { Product } from '../product/product.js';
import type { Enclosure } from '../values/solver.js';
import type { DeltaBracket, ValueBracket, Witness } from './brackets.js';
import type { NominalModel } from './nominal-model.js';
import type { Search } from './search.js';
import { RootFinder } from './root-finder.js';
import type { Probe, Threshold } from './threshold.js';
import { WarmStart } from './warm-start.js';

/** A plateau ends in a drop that is clear within this much δ. A smooth curve that starts flat does not. */
const KINK_WIDTH = 1e-7;

/** The non-sticky worst value as a function of δ, and the search for where it meets a threshold. */
export class NonSticky implements Search {
  readonly boxes = 0;
  private readonly product: Product;
  private readonly box: Box;
  private readonly warmStart?: WarmStart;

  constructor(
    private readonly nominal: NominalModel,
    private readonly floor: number,
  ) {
    const { product, evaluator } = nominal;
    this.product = product;
    this.box = emptyBox(product.rows);
    if (!Number.isFinite(product.horizon)) this.warmStart = new WarmStart(evaluator.solver.values);
  }

  narrowDelta(threshold: Threshold, bracket: DeltaBracket): void {
    const unclear = this.search(threshold, bracket);
    if (unclear) throw unclear;
  }

  narrowValue(delta: number, bracket: ValueBracket): void {
    const { value, error, cycle, isRough } = this.encloseFor(delta, bracket);
    if (cycle && Number.isNaN(value)) throw new UnclearValue(delta, cycle);
    bracket.attain({ delta, value: value + error });
    bracket.prove(value - error);
    // Where runs are too long to follow, a witness from a smaller ball still tells something.
    for (let smaller = 0.75 * delta; isRough && smaller > delta / 20; smaller *= 0.75) {
      const inner = this.enclose(smaller, Infinity, (found) => 1e-3 * Math.abs(found));
      bracket.attain({ delta: smaller, value: inner.value + inner.error });
      if (!inner.isRough) break;
    }
  }

  /** Only proves a bound, which holds for sticky nature too. */
  proveValue(delta: number, bracket: ValueBracket): void {
    const { value, error } = this.encloseFor(delta, bracket);
    bracket.prove(value - error);
  }

  /** Nature's best play follows from δ alone. */
  worstFound(delta: number): Witness {
    return this.nominal.witness(delta);
  }

  /** Narrows the bracket until it is closed, or as far as floating point allows. Returns what stopped it, if no value did. */
  search(threshold: Threshold, bracket: DeltaBracket): UnclearValue | undefined {
    if (this.product.choices.count === 0) return void bracket.admit(1, bracket.worstValue);
    const start = threshold.compare(
      0,
      this.enclose(0, 0, (value) => 1e-10 * Math.abs(value)),
    );
    // Only beside a sticky search, which ranges may leave more room than this one.
    if (start.standing === 'below' || start.standing === 'blind') return undefined;
    const finder = new RootFinder(start);
    const narrowTo = (width: number): void =>
      finder.narrow(width, (delta, last) => this.probe(delta, threshold, bracket, Math.abs(last.gap) / 20));
    narrowTo(bracket.tolerance);
    if (!bracket.isClosed) narrowTo(KINK_WIDTH);
    if (bracket.isClosed) return undefined;
    if (finder.high?.standing === 'blind') return this.lookBeyond(finder.high, threshold, bracket);
    this.settleTie(finder.low, threshold, bracket);
    return undefined;
  }

  private enclose(delta: number, accuracy: number, wanted: (value: number) => number): Enclosure {
    const { rows, choices } = this.product;
    if ((delta === 0 && rows.least === rows.nominal) || choices.count === 0) return this.nominal.enclosure;
    this.warmStart?.predict(delta);
    const enclosure = this.nominal.evaluator.enclose(ball(rows, this.floor, delta, this.box), accuracy, wanted);
    if (!enclosure.isRough && !enclosure.cycle) this.warmStart?.record(delta);
    return enclosure;
  }

  private encloseFor(delta: number, bracket: ValueBracket): Enclosure {
    const wanted = (value: number): number => bracket.allowedGap(value) / 4;
    return this.enclose(delta, wanted(this.nominal.enclosure.value), wanted);
  }

  /** Nothing more can be proved admissible, but a witness further on still bounds δ. */
  private lookBeyond(blind: Probe, threshold: Threshold, bracket: DeltaBracket): UnclearValue | undefined {
    if (blind.cycle) return new UnclearValue(blind.delta, blind.cycle);
    let unclear: Probe | undefined;
    for (let low = blind.delta, high = bracket.upper; high - low > bracket.tolerance;) {
      const delta = (low + high) / 2;
      const probe = this.probe(delta, threshold, bracket, Infinity);
      if (probe.standing === 'blind' && probe.cycle) unclear = probe;
      if (probe.standing === 'below' || probe.cycle) high = delta;
      else low = delta;
    }
    return unclear?.cycle && unclear.delta <= bracket.upper
      ? new UnclearValue(unclear.delta, unclear.cycle)
      : undefined;
  }

  private probe(delta: number, threshold: Threshold, bracket: DeltaBracket, accuracy: number): Probe {
    const enclosure = this.enclose(delta, accuracy >= 0 ? accuracy : Infinity, (value) => {
      const gap = Math.abs(value - threshold.value) - threshold.error;
      // At δ = 1 the worst value is itself the answer; elsewhere its sign is enough.
      return delta === 1 && value > threshold.value ? Math.min(gap / 2, bracket.tolerance * Math.abs(value)) : gap / 2;
    });
    const probe = threshold.compare(delta, enclosure);
    if (probe.standing === 'above') bracket.admit(delta, probe.value - probe.error);
    if (probe.standing === 'below') bracket.refute({ delta, value: probe.value + probe.error });
    return probe;
  }

  /**
   * `tied` is too close to the threshold to call. On a plateau, which runs to δ = 1 or ends in a clear drop, equality is
   * the likely truth, and it is admissible. On a gentle slope it is not, so step back to what can be proved.
   */
  private settleTie(tied: Probe, threshold: Threshold, bracket: DeltaBracket): void {
    const { tolerance } = bracket;
    const probe = (delta: number): Probe => this.probe(delta, threshold, bracket, 0);
    const admitTie = (): void => bracket.admit(tied.delta, tied.value - tied.error);
    const isTie = tied.standing === 'tie';
    if (isTie && tied.delta === 1) return admitTie();
    if (probe(Math.max(bracket.upper - 0.99 * tolerance, 0)).standing === 'above') return;
    if (isTie && probe(Math.min(bracket.upper + KINK_WIDTH, 1)).gap < -100 * (tied.error + threshold.error)) {
      return admitTie();
    }
    for (let back = 4 * tolerance; bracket.upper - back > bracket.lower; back *= 4) probe(bracket.upper - back);
  }
}
