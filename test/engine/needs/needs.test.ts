import { describe, expect, test } from 'vitest';
import { Mirror } from '../../../src/engine/needs/mirror.js';
import { findNeeds } from '../../../src/engine/needs/needs.js';
import { UNATTENDED } from '../../unattended.js';
import { engineFor, modelAt, randomCase, randomSource, tiger } from '../support/cases.js';
import { bounds, isInBall, range, signOf, valueUnder } from '../support/dense.js';
import { openValue, randomOpenCase } from '../support/open-ended.js';

const ROUNDS = Number(process.env.LEEWAY_ROUNDS ?? 1);
const STEPS = 4;

const valueOf = (model, Z) =>
  model.horizon === Infinity && model.discount === 1
    ? openValue(model, (n, t) => Z[model.action[n]][t])
    : valueUnder(model, Z);

/** The best value, times the model's sign, over a grid of the ball. Only action 0 moves, and it has two observations. */
function bestOnGrid(model, delta) {
  let sensors = [[]];
  for (const state of range(model.start.length)) {
    const [[low, high], [otherLow, otherHigh]] = bounds(model, 0, state, delta);
    const [from, to] = [Math.max(low, 1 - otherHigh), Math.min(high, 1 - otherLow)];
    const firsts = to - from < 1e-15 ? [from] : range(STEPS + 1).map((step) => from + ((to - from) * step) / STEPS);
    sensors = sensors.flatMap((rows) => firsts.map((p) => [...rows, [p, 1 - p]]));
  }
  return Math.max(...sensors.map((rows) => signOf(model) * valueOf(model, model.Z.with(0, rows))));
}

/** The search is stopped after some `looks` of its budget, which unlike a time limit repeats. */
function needsOf(model, threshold, { variant = 'nonsticky', looks = Infinity, timeout = Infinity } = {}) {
  let looksLeft = Infinity;
  const engine = engineFor(model, variant, { ...UNATTENDED, isCancelled: () => looksLeft-- <= 0 });
  const mirror = new Mirror(engine);
  looksLeft = looks;
  return { engine, ...findNeeds(mirror, threshold, { timeout }) };
}

function expectTrue(model, threshold, { engine, outcome, witness }) {
  const wanted = signOf(model) * threshold;
  if (outcome.deltaLower > 0) expect(bestOnGrid(model, outcome.deltaLower)).toBeLessThan(wanted);
  if (outcome.delta === null) expect(signOf(model) * outcome.bestValue).toBeGreaterThan(bestOnGrid(model, 1) - 1e-9);
  if (typeof outcome.delta !== 'number') return;
  const { Z } = modelAt(model, engine, witness.point);
  expect(Z[0].every((row, state) => isInBall(model, 0, state, outcome.delta, row))).toBe(true);
  expect(signOf(model) * valueOf(model, Z)).toBeGreaterThan(wanted - 1e-11);
}

const SMALL = { observations: 2, perturbed: [0] };
const KINDS = {
  rewards: (seed) => randomCase(seed, { ...SMALL, states: 2, cost: false, discount: 0.5 }),
  costs: (seed) => randomCase(seed, { ...SMALL, states: 2, cost: true, discount: 0.5 }),
  goals: (seed) => randomOpenCase(seed, 'goal', { ...SMALL, states: 4 }),
  'costs without a horizon': (seed) => randomOpenCase(seed, 'cost', { ...SMALL, states: 3 }),
  'rewards without a horizon': (seed) => randomOpenCase(seed, 'reward', { ...SMALL, states: 3 }),
  'totals until a target': (seed) => randomOpenCase(seed, 'until', { ...SMALL, states: 3 }),
};

describe('what a missed threshold needs', () => {
  test.each(Object.keys(KINDS))('agrees with a grid, for %s', (kind) => {
    const seen = { met: 0, none: 0, open: 0 };
    for (let seed = 1; seen.met + seen.none + seen.open < 12 * ROUNDS; seed++) {
      const model = KINDS[kind](seed);
      const nominal = signOf(model) * valueOf(model, model.Z);
      if (!Number.isFinite(nominal)) continue;
      const room = Math.min(bestOnGrid(model, 1) - nominal, 10);
      if (!(room > 1e-3)) continue;
      const { pick } = randomSource(seed);
      const share = pick([0.1, 0.5, 0.9, 1.5]);
      const threshold = signOf(model) * (nominal + share * room);
      const found = needsOf(model, threshold, { variant: pick(['sticky', 'nonsticky']), looks: 600 });
      expectTrue(model, threshold, found);
      const { status, delta, deltaLower } = found.outcome;
      if (share < 1) expect(delta, `seed ${seed}`).toBeTypeOf('number');
      if (status === 'certified' && delta !== null) expect(delta - deltaLower).toBeLessThanOrEqual(1e-7);
      seen[status === 'bounded' ? 'open' : delta === null ? 'none' : 'met']++;
    }
    expect(seen.met).toBeGreaterThanOrEqual(6 * ROUNDS);
    expect(seen.open).toBeLessThanOrEqual(2 * ROUNDS);
  });

  test('stays true when it is cut short, and says so', () => {
    const shortfalls = range(12 * ROUNDS).map((seed) => {
      const model = randomCase(seed, { ...SMALL, states: 3, nodes: 12, horizon: 12, zeros: 0, cost: false });
      const threshold = (valueOf(model, model.Z) + bestOnGrid(model, 1)) / 2 + 1e-6;
      const found = needsOf(model, threshold, { looks: seed % 6 });
      expectTrue(model, threshold, found);
      expect(found.outcome.shortfall).toBe(found.outcome.status === 'bounded' ? 'stopped' : undefined);
      return found.outcome.shortfall;
    });
    expect(shortfalls).toContain('stopped');
  });

  test('claims nothing without time', () => {
    expect(needsOf(tiger(), 1000, { timeout: 0 }).outcome).toEqual({
      status: 'bounded',
      shortfall: 'timeout',
      deltaLower: 0,
    });
  });
});
