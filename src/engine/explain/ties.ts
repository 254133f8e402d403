import { attempt, InputError } from '../../model/diagnostic.js';
import { variantOf } from '../../model/uncertainty.js';
import type { Engine } from '../engine.js';
import { LocalSearch } from '../search/sticky/local-search.js';
import { familyOf } from '../search/sticky/family-of.js';
import { createSolver } from '../values/create-solver.js';
import { Evaluator } from '../values/evaluator.js';
import type { Occurrences } from '../values/occurrences.js';
import { WitnessModel } from './witness.js';

/** Far enough for a solver to tell tied choices apart, and so near that the rates there are those at δ. */
export const NON_STICKY_LEAD = 1e-8;
/** Branch and bound needs a wider gap between tied models. The model that it finds is then taken back to δ. */
const STICKY_LEAD = 1e-5;
const STICKY_SEARCH = { tolerance: 1e-9, mostWork: 1e7 };

/**
 * Several models may be the worst at `delta`. The worst value then falls as fast as the one that is still worst in a
 * slightly larger ball, which this finds. Nothing where there can be no tie.
 */
export function worstJustBeyond(engine: Engine, occurrences: Occurrences, delta: number): WitnessModel | undefined {
  const { problem, product, budget } = engine;
  const isOneModel = delta === 0 && product.rows.least === product.rows.nominal;
  if (isOneModel || delta >= 1 || (product.choices.count === 0 && !product.variedRewards)) return undefined;
  if (variantOf(problem.uncertainty) !== 'sticky') return new WitnessModel(engine, { delta: delta + NON_STICKY_LEAD });
  // Beyond δ the value may be unclear, which is no fault of the result.
  const beyond = attempt(() => engine.worstValue(Math.min(delta + STICKY_LEAD, 1), STICKY_SEARCH));
  if (beyond instanceof InputError) return undefined;
  const family = familyOf(problem.uncertainty, product, occurrences, budget);
  const search = new LocalSearch(family, occurrences, new Evaluator(createSolver(product, budget, true)));
  const { point } = search.descend(family.space.ball(delta), family.locate(beyond.witness));
  return new WitnessModel(engine, { delta, ...family.describe(point, delta) });
}
