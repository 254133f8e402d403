import { expect, it } from 'vitest';
import { Clock } from '../../src/engine/clock.js';
import { buildProduct } from '../../src/engine/product/build.js';
import { Cancelled } from '../../src/model/limits.js';
import { UNATTENDED } from '../unattended.js';
import { tiger, toProblem } from './support/cases.js';

const STEP = 1e5;

function workForEver(clock) {
  for (;;) clock.spend(STEP);
}

it('charges every clock around it, also from the builder of a product', () => {
  const outer = new Clock(UNATTENDED);
  const inner = new Clock(new Clock(outer));
  outer.spend(1);
  inner.spend(10);
  expect([outer.work, inner.work]).toEqual([11, 10]);
  buildProduct(toProblem(tiger()), inner);
  expect(inner.work).toBeGreaterThan(10);
  expect(outer.work).toBe(inner.work + 1);
});

it('lets an outer ration end an inner one, and keeps it in force after an inner one ends', () => {
  const clock = new Clock(UNATTENDED);
  const reached = [];
  clock.ration(10 * STEP, () => {
    clock.ration(2 * STEP, () => workForEver(clock));
    reached.push(clock.work);
    clock.ration(100 * STEP, () => workForEver(clock));
    reached.push(clock.work);
  });
  expect([reached, clock.work]).toEqual([[3 * STEP], 11 * STEP]);
  expect(() => clock.spend(STEP)).not.toThrow();
});

it('shows an outer time limit to an inner search as a stop, and reports it where it was set', () => {
  const outer = new Clock(UNATTENDED);
  const inner = new Clock(outer);
  let innerEnd;
  const outerEnd = outer.limit(0, () => (innerEnd = inner.limit(Infinity, () => workForEver(inner))));
  expect([innerEnd, outerEnd]).toEqual(['stopped', 'timeout']);
});

it("tells a caller's stop from a time limit, and finishes what must not be interrupted", () => {
  const clock = new Clock({ ...UNATTENDED, isCancelled: () => true });
  expect(clock.limit(0, () => workForEver(clock))).toBe('stopped');
  expect(() => clock.ration(0, () => workForEver(clock))).toThrow(Cancelled);
  expect(() => clock.uninterrupted(() => new Clock(clock).spend(STEP))).not.toThrow();
  expect(() => clock.spend(STEP)).toThrow(Cancelled);
});
