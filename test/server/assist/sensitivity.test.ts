import { expect, test } from 'vitest';
import { summariseRates } from '../../../server/assist/sensitivity.js';

test.each([
  [30, 15, 'loses 15 per δ in Drift'],
  [30, 0, 'at first loses 30 per δ in Drift'],
  [0, 0, 'loses 0 per δ in Drift'],
])('the hint for a sensitivity of %d at 0, and %d at the admissible δ', (atZero, atDelta, hint) => {
  expect(summariseRates([{ block: 'Drift', objective: 'reward', atZero, atDelta }])).toBe(hint);
});
