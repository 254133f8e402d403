import type { ConstantNeed, Need, Needs } from '../../model/miss.js';
import { DEFAULT_TOLERANCE } from '../../model/problem.js';
import type { VariedParts } from '../../model/varied.js';
import type { Witnessed } from '../engine.js';
import { StickySearch } from '../search/sticky/sticky-search.js';
import type { Mirror } from './mirror.js';
import { NeedSearch } from './need-search.js';
import { Target } from './target.js';

export interface NeedOptions {
  readonly tolerance?: number;
  /** Seconds, for all the searches together. */
  readonly timeout: number;
  onProgress?(sofar: Need): void;
}

/**
 * What it would take to meet a `threshold`, in the user's sign, that the nominal model misses. The witness meets it, or else is
 * the best model found.
 */
export function findNeeds(mirror: Mirror, threshold: number, options: NeedOptions): Witnessed<Needs> {
  const { tolerance = DEFAULT_TOLERANCE, timeout, onProgress } = options;
  const { budget, nominal } = mirror;
  const end = budget.seconds + timeout;
  const target = new Target(mirror, threshold);
  const { varied } = target;
  const together = new NeedSearch(target, mirror.search, tolerance, onProgress);
  const count = varied?.names.length ?? 0;
  const singles = Array.from({ length: count }, (_, constant) =>
    count === 1
      ? together
      : new NeedSearch(target, new StickySearch(nominal, 'both', { ray: { constant } }), tolerance),
  );
  // One constant is far quicker to search than all, so these come first. They share half the time.
  for (const [constant, single] of count > 1 ? singles.entries() : []) {
    single.run((end - timeout / 2 - budget.seconds) / (count - constant));
    if (single.witness) together.bracket.refute(single.witness);
  }
  together.run(end - budget.seconds);

  const { need, witness, bracket, shortfall } = together;
  const outcome: Needs = {
    ...need,
    shortfall: need.status === 'bounded' ? shortfall : undefined,
    witnessValue: witness && mirror.shown(witness.value),
    restsOnTie: witness && target.restsOnTie(witness),
    bestValue: need.delta === null ? mirror.shown(bracket.worstValue) : undefined,
    ...(varied && ofConstants(target, varied, together, singles)),
  };
  return { outcome, witness: witness ?? bracket.worstAdmissible ?? bracket.witness ?? nominal.witness(0) };
}

function ofConstants(
  target: Target,
  { names, nominal }: VariedParts,
  together: NeedSearch,
  singles: readonly NeedSearch[],
): Pick<Needs, 'witnessConstants' | 'constants' | 'alone'> {
  const alone = singles.map((single, constant): ConstantNeed => {
    // What all together cannot do, one alone cannot.
    single.bracket.admit(together.bracket.lower, -Infinity);
    const values = single.witness?.constants;
    const [value, rounded] = [values?.[constant], values && target.rounded(values)[constant]];
    return { name: names[constant], nominal: nominal[constant], ...single.need, value, rounded };
  });
  const known = alone.filter(({ delta }) => delta !== undefined);
  const jointly = together.witness?.constants && target.rounded(together.witness.constants);
  return {
    witnessConstants: jointly && Object.fromEntries(names.map((name, constant) => [name, jointly[constant]])),
    constants: Object.fromEntries(known.map(({ name, value }) => [name, value ?? null])),
    alone,
  };
}
