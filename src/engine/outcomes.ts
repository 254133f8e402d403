// From the searches' brackets to the figures that users see.
import { withoutInfinity } from '../model/figures.js';
import type { DeltaOutcome, Shortfall, ValueOutcome } from '../model/outcome.js';
import { signOf, type Pomdp } from '../model/pomdp.js';
import { hasRanges, rangesOf, variantOf, variedOf } from '../model/uncertainty.js';
import type { DeltaBracket, ValueBracket, Witness } from './search/brackets.js';
import type { NominalModel } from './search/nominal-model.js';
import type { Threshold } from './search/threshold.js';
import { canMove } from './product/product.js';

/** How a search went. */
export interface Effort {
  /** Why the bracket is still open, if it is. */
  readonly shortfall: Shortfall;
  readonly boxes: number;
}

/** In the user's sign, and never -0. A chance lies from 0 to 1, and a lead in chance from -1, whatever rounding made of it. */
export function shown(pomdp: Pomdp, value: number): number {
  return pomdp.success
    ? Math.min(Math.max(value, pomdp.lead ? -1 : 0), 1) + 0
    : withoutInfinity(signOf(pomdp) * value) + 0;
}

/** From the engine's sign to the user's, which in a mirror is not the model's own. */
type Show = (value: number) => number;

/** `supported` is the proved bound at δ = 0. */
export function deltaOutcome(
  nominal: NominalModel,
  bracket: DeltaBracket,
  threshold: Threshold,
  supported: number,
  effort: Effort,
  show: Show,
): DeltaOutcome {
  const { uncertainty } = nominal.problem;
  const { lower, upper, worstValue, witness } = bracket;
  return {
    ...commonFigures(nominal, bracket.isClosed, effort, bracket.isSettledByNonSticky, show),
    threshold: show(threshold.value),
    worstValue: show(worstValue),
    delta: lower,
    restsOnTie: lower > 0 && canMove(nominal.product) && worstValue < threshold.value + threshold.error,
    ...(hasRanges(rangesOf(uncertainty)) && { supportedValue: show(supported) }),
    ...worstConstants(nominal, witness ?? bracket.worstAdmissible),
    deltaUpper: upper,
    witnessValue: witness && show(witness.value),
  };
}

export function valueOutcome(
  nominal: NominalModel,
  bracket: ValueBracket,
  delta: number,
  effort: Effort,
  show: Show,
): ValueOutcome {
  return {
    ...commonFigures(nominal, bracket.isClosed, effort, bracket.isClosed && effort.boxes === 0, show),
    worstValue: show(bracket.lower),
    witnessValue: show(bracket.witness.value),
    ...worstConstants(nominal, bracket.witness),
    delta,
  };
}

function commonFigures(
  { problem: { uncertainty }, product, enclosure }: NominalModel,
  isClosed: boolean,
  { shortfall, boxes }: Effort,
  isSettled: boolean,
  show: Show,
): Omit<ValueOutcome, 'delta' | 'worstValue' | 'witnessValue'> {
  const isSticky = variantOf(uncertainty) === 'sticky';
  return {
    status: isClosed ? 'certified' : 'bounded',
    shortfall: isClosed ? undefined : shortfall,
    nominalValue: show(enclosure.value),
    pairs: product.pairCount,
    rowsThatMatter: product.rows.count,
    natureSeesPreviousState: !isSticky && product.natureSeesPreviousState,
    ...(isSticky && { settledByNonSticky: isSettled && uncertainty.kind === 'rows', boxes }),
  };
}

function worstConstants({ problem }: NominalModel, witness: Witness | undefined): Pick<ValueOutcome, 'worstConstants'> {
  const varied = variedOf(problem.uncertainty);
  if (!varied || !witness) return {};
  const values = witness.constants ?? varied.nominal;
  return { worstConstants: Object.fromEntries(varied.names.map((name, constant) => [name, values[constant]])) };
}
