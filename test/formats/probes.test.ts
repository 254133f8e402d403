import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { evaluate, expectRefusal, fixtureModel, FIXTURES } from './support.js';

// With discount 1/2, a state that is never left is worth twice its reward: 2, 4 and 8 in the base model.
const BASE = 14 / 3;
const VALUES = {
  'base.pomdp': BASE,
  'big-int.pomdp': 1e10,
  'bom.pomdp': BASE,
  'cost.pomdp': BASE,
  'cost-two-actions.pomdp': 2,
  'crlf.pomdp': BASE,
  'digit-names.pomdp': BASE,
  'exponent.pomdp': BASE,
  'extra-colon.pomdp': BASE,
  'keyword-name.pomdp': BASE,
  'late-wildcard.pomdp': 6,
  'leading-dot.pomdp': BASE,
  'no-discount.pomdp': BASE,
  'no-values.pomdp': BASE,
  'obs-identity.pomdp': BASE,
  'reset.pomdp': 6,
  'reward-matrix-zero.pomdp': 20 / 3,
  'reward-next-obs.pomdp': 6,
  'reward-row-zero.pomdp': 20 / 3,
  'spaced-minus.pomdp': -2,
  'start-before-states.pomdp': BASE,
  'start-exclude.pomdp': 6,
  'start-include.pomdp': 5,
  'start-index.pomdp': 8,
  'start-name.pomdp': 4,
  'start-two-names.pomdp': 3,
  'start-uniform.pomdp': BASE,
  'sum-off-5e-6.pomdp': BASE,
  'trailing-dot.pomdp': BASE,
  'fullyobs-1.pomdpx': 55.5,
  'no-declaration.pomdpx': 55.5,
  'obs-uniform.pomdpx': 55.5,
  'order-all-observed.pomdpx': 55.5,
  'order-hidden.pomdpx': 55.5,
  'order-mixed.pomdpx': 55.5,
  'sum-off-5e-6.pomdpx': 55.5,
  'sum-off-5e-7.pomdpx': 55.5,
};
const REFUSED = {
  'reward-short.pomdp': /^8 format\/syntax: .*6 numbers/,
  'sum-off-1e-4.pomdp': /^8 format\/distribution: .*'go'.*'a' sum to 0.9999,/,
};
const WARNED = ['no-values.pomdp', 'fullyobs-1.pomdpx'];

test('every probe has an expectation', () => {
  const probes = readdirSync(join(FIXTURES, 'probes')).filter((name) => name.includes('.pomdp'));
  expect(Object.keys({ ...VALUES, ...REFUSED }).sort()).toEqual(probes.sort());
});

test.each(Object.entries(VALUES))('%s is worth %d', (name, value) => {
  const { pomdp, diagnostics } = fixtureModel(`probes/${name}`);
  expect(pomdp.discount).toBe(name === 'no-discount.pomdp' ? undefined : 0.5);
  expect(pomdp.objective).toBe(name.startsWith('cost') ? 'cost' : 'reward');
  expect(evaluate({ ...pomdp, discount: 0.5 }) / value).toBeCloseTo(1, 12);
  expect(diagnostics.map(({ code }) => code)).toEqual(WARNED.includes(name) ? ['format/assumed'] : []);
});

test.each(Object.entries(REFUSED))('%s is refused', (name, pattern) => {
  expectRefusal(() => fixtureModel(`probes/${name}`), pattern);
});
