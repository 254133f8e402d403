import { digitsOfChance, MOST_DIGITS } from '../../model/chances.js';
import { roundDown, roundUp } from '../../model/figures.js';
import { variedOf } from '../../model/uncertainty.js';
import type { VariedParts } from '../../model/varied.js';
import type { Witness } from '../search/brackets.js';
import { Threshold, type Standing } from '../search/threshold.js';
import { VariedRows } from '../search/varied/varied-constants.js';
import { payoffAt } from '../search/varied/varied-rewards.js';
import { pointBox } from '../values/box.js';
import { createSolver } from '../values/create-solver.js';
import { Evaluator } from '../values/evaluator.js';
import type { Mirror } from './mirror.js';

type FixedModel = Pick<Witness, 'point' | 'constants'>;

/** A threshold that the nominal model misses. It judges another fixed model as a run would, were that the nominal one. */
export class Target {
  /** In the original's sign. */
  readonly threshold: Threshold;
  readonly varied?: VariedParts;
  private readonly evaluator: Evaluator;

  /** `value` is in the user's sign. */
  constructor(
    readonly mirror: Mirror,
    value: number,
  ) {
    const { nominal, sign, product, problem } = mirror.original;
    this.threshold = new Threshold({ kind: 'threshold', value }, nominal.enclosure, sign, () => nominal.rewardSize());
    this.varied = variedOf(problem.uncertainty);
    this.evaluator = new Evaluator(createSolver(product, mirror.budget, false));
  }

  isMetBy(witness: Witness): boolean {
    return this.isClearlyMetBy(witness) || meets(this.standingOf(witness));
  }

  restsOnTie(witness: Witness): boolean {
    return !this.isClearlyMetBy(witness) && this.standingOf(witness) === 'tie';
  }

  /** Values that meet the threshold, with fewer digits. The value need not rise with a constant, so each rounding is tried. */
  rounded(constants: readonly number[]): readonly number[] {
    const varied = this.varied as VariedParts;
    const models = new VariedRows(varied, this.mirror.product.rows);
    const roundedTo = (digits: number, isNearest: boolean): number[] =>
      constants.map((value, constant) => {
        const nominal = varied.nominal[constant];
        const { low, high } = varied.ranges?.[constant] ?? { low: 0, high: 1 };
        const round = isNearest ? roundToNearest : value > nominal ? roundUp : roundDown;
        return value === nominal ? value : Math.min(Math.max(round(value, digitsOfChance(value, digits)), low), high);
      });
    for (let digits = 4; digits < MOST_DIGITS; digits++) {
      for (const rounded of [roundedTo(digits, true), roundedTo(digits, false)]) {
        const point = models.modelAt(models.locate({ constants: rounded }));
        if (point && meets(this.standingOf({ point, constants: rounded }))) return rounded;
      }
    }
    return constants;
  }

  private isClearlyMetBy({ value }: Witness): boolean {
    return -value > this.threshold.value;
  }

  /** It is one evaluation, without which a witness would be lost. */
  private standingOf({ point, constants }: FixedModel): Standing {
    if (!point) return 'blind';
    const { varied, evaluator } = this;
    const payoff = varied && constants && payoffAt(varied, this.mirror.original.product, constants);
    const enclosure = this.mirror.budget.uninterrupted(() => evaluator.encloseFully({ ...pointBox(point), payoff }));
    return this.threshold.compare(0, enclosure).standing;
  }
}

function meets(standing: Standing): boolean {
  return standing === 'above' || standing === 'tie';
}

function roundToNearest(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}
