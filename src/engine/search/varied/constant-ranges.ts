import type { ConstantRange } from '../../../model/outcome.js';
import type { VariedParts } from '../../../model/varied.js';
import { UnclearValue } from '../../endless.js';
import { DeltaBracket, type Witness } from '../brackets.js';
import type { NominalModel } from '../nominal-model.js';
import { StickySearch } from '../sticky/sticky-search.js';
import type { Threshold } from '../threshold.js';
import type { Ray } from './constant-space.js';
import { Swings } from './swings.js';

interface RangeOptions {
  readonly tolerance: number;
  /** Seconds, for all the constants together. */
  readonly timeout: number;
  /** What is known of all the constants together: an admissible δ, and a witness that breaks the threshold. */
  readonly admissible: number;
  readonly witness?: Witness;
}

/** For each varied constant, how far it alone may move either way, and what its stated range does to the value. */
export function constantRanges(
  nominal: NominalModel,
  varied: VariedParts,
  threshold: Threshold,
  { tolerance, timeout, admissible, witness }: RangeOptions,
): ConstantRange[] {
  const { budget } = nominal;
  const end = budget.seconds + timeout;
  let searchesLeft = (varied.ranges ? 4 : 2) * varied.names.length;
  // What one of these searches cannot settle stays open, as the answer itself does not rest on it.
  const inTurn = (search: () => void): void => {
    const seconds = (end - budget.seconds) / searchesLeft--;
    try {
      if (seconds > 0) budget.limit(seconds, search);
    } catch (error) {
      if (!(error instanceof UnclearValue)) throw error;
    }
  };
  const searchAlong = (ray: Ray): DeltaBracket => {
    const bracket = new DeltaBracket(-Infinity, tolerance, () => {});
    bracket.admit(admissible, -Infinity);
    if (witness && liesOn(ray, witness, varied.nominal)) bracket.refute(witness);
    inTurn(() => new StickySearch(nominal, 'both', { ray }).narrowDelta(threshold, bracket));
    return bracket;
  };
  const swings = new Swings(nominal, varied, tolerance, inTurn);
  return varied.names.map((name, constant) => {
    const [down, up] = ([-1, 1] as const).map((direction) => searchAlong({ constant, direction }));
    const [value, stated] = [varied.nominal[constant], varied.ranges?.[constant]];
    const toward = (limit: number, share: number): number => (share === 1 ? limit : value + share * (limit - value));
    return {
      name,
      nominal: value,
      low: stated ? toward(stated.low, down.lower) : Math.max(value - down.lower, 0),
      high: stated ? toward(stated.high, up.lower) : Math.min(value + up.lower, 1),
      status: down.isClosed && up.isClosed ? 'certified' : 'bounded',
      ...(stated && { stated, swing: swings.of(constant) }),
    };
  });
}

function liesOn({ constant, direction }: Ray, { constants }: Witness, nominal: readonly number[]): boolean {
  return (
    constants?.every((value, other) => Math.sign(value - nominal[other]) === (other === constant ? direction : 0)) ??
    false
  );
}
