// Hardening where transitions and the start can move, against the dense implementation.
import { expect, test } from 'vitest';
import { hardenController } from '../../../src/engine/hardening/harden.js';
import { UNATTENDED } from '../../unattended.js';
import { engineFor, randomCase, withDoubt } from '../support/cases.js';
import { nonStickyValue, range, signOf } from '../support/dense.js';

const ROUNDS = Number(process.env.LEEWAY_ROUNDS ?? 1);

/** Every controller of two nodes, for two actions and two observations. */
const SMALL = range(64).map((bits) => {
  const bit = (place) => (bits >> place) & 1;
  return { action: [bit(0), bit(1)], next: [0, 1].map((node) => [bit(2 + node), bit(4 + node)]) };
});

test('the new controller tolerates its δ, and no small one tolerates the ceiling', () => {
  let ceilings = 0;
  for (const seed of range(12 * ROUNDS)) {
    const plain = randomCase(seed, { states: 3, actions: 2, observations: 2, horizon: 3 });
    const R = plain.R.map((rows) => rows.map((row) => row.map((paid, t) => paid.map((reward) => reward + 3 * t))));
    const model = withDoubt({ ...plain, R }, seed);
    const value = nonStickyValue(model, 0.05) - 1e-3 * signOf(model);
    const margin = (controller, delta) => signOf(model) * (nonStickyValue({ ...model, ...controller }, delta) - value);
    const found = hardenController(engineFor(model), { kind: 'threshold', value }, { mostWork: 2e7 }, UNATTENDED);
    if (found.controller) {
      const { actions, next, start } = found.controller;
      // The dense implementation starts in node 0.
      const order = [start, ...actions.keys()];
      const edges = order.map((node) => [0, 1].map((observation) => next[2 * node + observation] + 1));
      const dense = { action: order.map((node) => actions[node]), next: edges };
      expect(margin(dense, found.delta), `seed ${seed}`).toBeGreaterThan(-1e-9);
    }
    if (!found.ceilingSensor) continue;
    ceilings++;
    expect(found.deltaCeiling).toBeGreaterThan(found.delta!);
    expect(Math.max(...SMALL.map((small) => margin(small, found.deltaCeiling))), `seed ${seed}`).toBeLessThan(0);
  }
  expect(ceilings).toBeGreaterThan(2 * ROUNDS);
}, 600_000);
