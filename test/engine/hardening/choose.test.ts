import { expect, test } from 'vitest';
import { farSmaller } from '../../../src/engine/hardening/choose.js';

const sized = (nodes: number, delta: number) => ({ nodes, delta });

test('a far larger controller gives way to the smallest that is within 1% of it', () => {
  const [best, others] = [sized(184, 0.1009), [sized(30, 0.1005), sized(13, 0.1), sized(7, 0.099)]];
  expect(farSmaller(best, others)).toEqual(sized(13, 0.1));
});

test.each([
  ['gains more', sized(184, 0.1011)],
  ['is under five times as large', sized(64, 0.1001)],
])('it stays if it %s', (_, best) => expect(farSmaller(best, [sized(13, 0.1)])).toBeUndefined());

test('one that is small itself stays', () => {
  expect(farSmaller(sized(30, 0.1001), [sized(2, 0.1)])).toBeUndefined();
});
