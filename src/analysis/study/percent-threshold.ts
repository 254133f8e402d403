import { refuse } from '../../model/diagnostic.js';
import { hasGoal } from '../../model/goal.js';
import type { Settings } from '../../model/problem.js';
import { percentageWithoutGoal, type GivenAllowance } from '../../model/settings.js';
import { BAD_REQUEST } from '../rules.js';

/** A threshold that was given as a percentage is a chance, so it needs a goal. From here on it is a plain number. */
export function withPlainThreshold(values: Settings): Settings {
  const given: GivenAllowance | undefined = values.allowance;
  if (given?.kind !== 'threshold' || !given.isPercentage) return values;
  if (!hasGoal(values)) refuse(BAD_REQUEST, percentageWithoutGoal(given.value));
  return { ...values, allowance: { kind: 'threshold', value: given.value } };
}
