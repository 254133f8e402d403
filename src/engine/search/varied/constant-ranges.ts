import type { ConstantRange } from '../../../model/outcome.js';
import type { VariedSensor } from '../../../model/varied.js';
import { searchWithin } from '../../endless.js';
import { DeltaBracket, type Witness } from '../brackets.js';
import type { NominalModel } from '../nominal-model.js';
import { StickySearch } from '../sticky/sticky-search.js';
import type { Threshold } from '../threshold.js';
import type { Ray } from './varied-constants.js';

interface RangeOptions {
  readonly tolerance: number;
  /** Seconds, for all the constants together. */
  readonly timeout: number;
  /** What is known of all the constants together: an admissible δ, and a witness that breaks the threshold. */
  readonly admissible: number;
  readonly witness?: Witness;
}

/** For each varied constant, how far it alone may move either way. */
export function constantRanges(
  nominal: NominalModel,
  varied: VariedSensor,
  threshold: Threshold,
  { tolerance, timeout, admissible, witness }: RangeOptions,
): ConstantRange[] {
  const end = nominal.budget.seconds + timeout;
  let raysLeft = 2 * varied.names.length;
  const searchAlong = (ray: Ray): DeltaBracket => {
    const bracket = new DeltaBracket(-Infinity, tolerance, () => {});
    bracket.admit(admissible, -Infinity);
    if (witness && liesOn(ray, witness, varied.nominal)) bracket.refute(witness);
    const seconds = (end - nominal.budget.seconds) / raysLeft--;
    const narrow = (): void => new StickySearch(nominal, 'both', { ray }).narrowDelta(threshold, bracket);
    if (seconds > 0) searchWithin(nominal, seconds, narrow, bracket);
    return bracket;
  };
  return varied.names.map((name, constant) => {
    const [down, up] = ([-1, 1] as const).map((direction) => searchAlong({ constant, direction }));
    const value = varied.nominal[constant];
    const status = down.isClosed && up.isClosed ? 'certified' : 'bounded';
    return { name, nominal: value, low: Math.max(value - down.lower, 0), high: Math.min(value + up.lower, 1), status };
  });
}

function liesOn({ constant, direction }: Ray, { constants }: Witness, nominal: readonly number[]): boolean {
  return (
    constants?.every((value, other) => Math.sign(value - nominal[other]) === (other === constant ? direction : 0)) ??
    false
  );
}
