import type { NominalModel } from './nominal-model.js';
import { NonSticky } from './non-sticky.js';
import type { Search } from './search.js';
import type { Bounds } from './sticky/box-judge.js';
import { StickySearch } from './sticky/sticky-search.js';

/** The kind of uncertainty decides how to search. */
export function chooseSearch(nominal: NominalModel, bounds: Bounds): Search {
  const { uncertainty } = nominal.problem;
  // The balls of rows say nothing of varied constants, so there is no relaxation to start from.
  if (uncertainty.kind === 'constants') return new StickySearch(nominal, bounds);
  const relaxation = new NonSticky(nominal, uncertainty.drift.floor);
  return uncertainty.variant === 'nonsticky' ? relaxation : new StickySearch(nominal, bounds, { relaxation });
}
