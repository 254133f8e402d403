import { expect, it } from 'vitest';
import { Budget } from '../../src/engine/budget.js';
import { buildProduct } from '../../src/engine/product/build.js';
import { Cancelled } from '../../src/model/limits.js';
import { UNATTENDED } from '../unattended.js';
import { tiger, toProblem } from './support/cases.js';

const STEP = 1e5;

function workForEver(budget) {
  for (;;) budget.spend(STEP);
}

it('charges every budget around it, also from the builder of a product', () => {
  const outer = new Budget(UNATTENDED);
  const inner = new Budget(new Budget(outer));
  outer.spend(1);
  inner.spend(10);
  expect([outer.work, inner.work]).toEqual([11, 10]);
  buildProduct(toProblem(tiger()), inner);
  expect(inner.work).toBeGreaterThan(10);
  expect(outer.work).toBe(inner.work + 1);
});

it('lets an outer ration end an inner one, and keeps it in force after an inner one ends', () => {
  const budget = new Budget(UNATTENDED);
  const reached = [];
  budget.ration(10 * STEP, () => {
    budget.ration(2 * STEP, () => workForEver(budget));
    reached.push(budget.work);
    budget.ration(100 * STEP, () => workForEver(budget));
    reached.push(budget.work);
  });
  expect([reached, budget.work]).toEqual([[3 * STEP], 11 * STEP]);
  expect(() => budget.spend(STEP)).not.toThrow();
});

it('shows an outer time limit to an inner search as a stop, and reports it where it was set', () => {
  const outer = new Budget(UNATTENDED);
  const inner = new Budget(outer);
  let innerEnd;
  const outerEnd = outer.limit(0, () => (innerEnd = inner.limit(Infinity, () => workForEver(inner))));
  expect([innerEnd, outerEnd]).toEqual(['stopped', 'timeout']);
});

it("tells a caller's stop from a time limit, and finishes what must not be interrupted", () => {
  const budget = new Budget({ ...UNATTENDED, isCancelled: () => true });
  expect(budget.limit(0, () => workForEver(budget))).toBe('stopped');
  expect(() => budget.ration(0, () => workForEver(budget))).toThrow(Cancelled);
  expect(() => budget.uninterrupted(() => new Budget(budget).spend(STEP))).not.toThrow();
  expect(() => budget.spend(STEP)).toThrow(Cancelled);
});
