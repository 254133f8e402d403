import type { Uncertainty } from '../../../model/uncertainty.js';
import type { Budget } from '../../budget.js';
import type { Product } from '../../product/product.js';
import type { Occurrences } from '../../values/occurrences.js';
import type { Ray } from '../varied/constant-space.js';
import { VariedConstants } from '../varied/varied-constants.js';
import type { Family } from './family.js';
import { FreeRows } from './free-rows.js';

/** The fixed models among which sticky nature picks one. */
export function familyOf(
  uncertainty: Uncertainty,
  product: Product,
  occurrences: Occurrences,
  budget: Budget,
  ray?: Ray,
): Family {
  return uncertainty.kind === 'constants'
    ? new VariedConstants(uncertainty.varied, product, occurrences, ray, budget)
    : new FreeRows(product, uncertainty.drift.floor, occurrences);
}
