import type { Rule } from '../model/diagnostic.js';

export const THRESHOLD_OUT_OF_REACH: Rule = {
  code: 'robustness/threshold-out-of-reach',
  severity: 'error',
  description:
    'The controller misses the threshold even with the nominal sensor, so no δ is admissible, not even 0. Relax the threshold, or improve the controller.',
};

export const VALUE_OVERFLOW: Rule = {
  code: 'robustness/overflow',
  severity: 'error',
  description: 'The value is too large for floating point. Scale the rewards down.',
};
