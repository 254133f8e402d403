import { expect, test } from 'vitest';
import { factored } from '../../language/check.js';
import { check } from './check.js';

// With no miss in n samples, the upper end is 1 − (risk / 2)^(1 / n).
test('the counts of a transition show their ranges, and share the risk with the sensor', () => {
  const rule = "transition go -> ‸counts { stay: 40, (x' = 0): 0 }";
  expect(check(factored(rule)).hinted()).toContain("stay: 40«→ 0.9119..1», (x' = 0): 0 }");
  const both = factored(`${rule} observe go -> counts { mark[0]: 5, mark[1]: 5 }`);
  expect(check(both).hover()).toMatch(/\(x' = 0\): 0 of 40 +0 in 0\.\.0\.1038/);
});

test('rest shows the range that a draw leaves it', () =>
  expect(check(factored("transition go -> (x' = { 0: 0.85 in 0.8..0.9, x: rest })")).hinted()).toContain(
    'rest«= 0.15 in 0.1..0.2»',
  ));
