import type { Swing } from '../../../model/outcome.js';
import { signOf } from '../../../model/pomdp.js';
import type { VariedParts } from '../../../model/varied.js';
import { shown } from '../../outcomes.js';
import type { ValueBracket } from '../brackets.js';
import { negated, NominalModel } from '../nominal-model.js';
import { StickySearch } from '../sticky/sticky-search.js';

/** The worst and the best value over one constant's stated range. The best is the worst of the negated payoff. */
export class Swings {
  private mirror?: NominalModel;

  /** `inTurn` gives a search its share of the time, which may be none. */
  constructor(
    private readonly nominal: NominalModel,
    private readonly varied: VariedParts,
    private readonly tolerance: number,
    private readonly inTurn: (search: () => void) => void,
  ) {}

  of(constant: number): Swing {
    const { problem, product, budget } = this.nominal;
    const worst = this.search(constant, () => this.nominal);
    const best = this.search(
      constant,
      () => (this.mirror ??= new NominalModel(problem, negated(product), budget, true)),
    );
    const endOf = (bracket: ValueBracket | undefined, sign: number): { value: number; at: number } => ({
      value: shown(problem.pomdp, sign * (bracket?.lower ?? -Infinity)),
      at: (bracket?.witness.constants ?? this.varied.nominal)[constant],
    });
    const ends = [endOf(worst, 1), endOf(best, -1)];
    const [least, greatest] = signOf(problem.pomdp) > 0 ? ends : ends.reverse();
    const status = worst?.isClosed && best?.isClosed ? 'certified' : 'bounded';
    return { least: least.value, greatest: greatest.value, leastAt: least.at, greatestAt: greatest.at, status };
  }

  private search(constant: number, start: () => NominalModel): ValueBracket | undefined {
    let bracket: ValueBracket | undefined;
    this.inTurn(() => {
      const nominal = start();
      bracket = nominal.valueBracket(this.tolerance, () => {});
      new StickySearch(nominal, 'both', { ray: { constant } }).narrowValue(1, bracket);
    });
    return bracket;
  }
}
