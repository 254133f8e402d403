import { expect, test } from 'vitest';
import { formatSource } from '../../../src/language/format/format.js';
import { DEFAULT_LIMITS } from '../../../src/model/limits.js';
import { check, DOOR, MAIN, POLICY } from './check.js';

const WAIT = 'controller Wait for Door {\n  const k = 1\n  start n[0]\n  node n[i in 0..k]: look -> n[k]\n}\n';
const inBlock = (lines) => `${DOOR}${POLICY}${WAIT}robustness R of Peek {\n  ${lines}\n}\n`;

test("a rival, its own constants and a swept constant are completed, and 'sweep' may come again", () => {
  expect(check(inBlock('beats ‸')).labels()).toEqual(['Peek', 'Wait']);
  expect(check(inBlock('beats Wait(‸')).labels()).toEqual(['k']);
  expect(check(inBlock('sweep ‸')).labels()).toEqual(['p']);
  expect(check(inBlock('sweep p in [0.5]\n  ‸')).labels()).toContain('sweep p in 1..5');
});

test('their words have a hover, and a rival leads to its declaration', () => {
  expect(check(inBlock('be‸ats Wait')).hover()).toMatch(/better than a rival/);
  expect(check(inBlock('sw‸eep p in [0.5]')).hover()).toMatch(/each value of a constant/);
  expect(check(inBlock('beats W‸ait')).definition()).toEqual([expect.stringContaining('Wait')]);
});

test('renaming reaches them', () => {
  const renamed = (lines) => check(inBlock(lines)).rename('q')['main.leeway'];
  expect(renamed('beats W‸ait(k = 2)')).toMatch(/controller q for[^]*beats q\(k = 2\)/);
  expect(renamed('beats Wait(‸k = 2)')).toMatch(/const q = 1[^]*beats Wait\(q = 2\)/);
  expect(renamed('loss 1 sweep ‸p in [0.5]')).toMatch(/const q = 0.85[^]*sweep q in/);
});

test('they are laid out', () => {
  const text = 'robustness R of C{beats D ( a=1 ,b= -2 ) sweep p in[ - 1 ,2 ] sweep q in 1 .. 5}';
  expect(formatSource(MAIN, text, DEFAULT_LIMITS)).toBe(
    'robustness R of C {\n  beats D(a = 1, b = -2)\n  sweep p in [-1, 2]\n  sweep q in 1..5\n}\n',
  );
});
