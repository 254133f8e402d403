import { expect, test } from 'vitest';
import { formatSource } from '../../../src/language/format/format.js';
import { DEFAULT_LIMITS } from '../../../src/model/limits.js';
import { check, DOOR, MAIN, POLICY } from './check.js';

const inBlock = (lines) => `${DOOR}${POLICY}robustness R of Peek {\n  ${lines}\n}\n`;

test('drift and a range after vary are completed, but no range after a constant', () => {
  expect(check(inBlock('drift sensor, ‸')).labels()).toEqual(['sensor', 'transitions']);
  expect(check(inBlock('vary p ‸')).labels()).toContain('in');
  expect(check('pomdp M {\n  const p = 0.5 ‸\n}').labels()).not.toContain('in');
});

test('their words have a hover', () => {
  expect(check(inBlock('dr‸ift sensor')).hover()).toMatch(/may be off/);
  expect(check(inBlock('drift trans‸itions')).hover()).toMatch(/probability of a transition/);
});

test('a ranged constant is renamed', () => {
  expect(check(inBlock('vary ‸p in 0..1')).rename('q')['main.leeway']).toContain('vary q in 0..1');
});

test('they are laid out', () => {
  expect(
    formatSource(MAIN, 'robustness R of C{drift sensor ,transitions vary p in - 5 .. - 1,q in 0 ..1}', DEFAULT_LIMITS),
  ).toBe('robustness R of C {\n  drift sensor, transitions\n  vary p in -5..-1, q in 0..1\n}\n');
});
