// Without a discount, one cycle may be at its rounding limit while another can still be refined.
import { expect, it } from 'vitest';
import { UNATTENDED } from '../../unattended.js';
import { engineFor, handCase, randomSource } from '../support/cases.js';
import { range, sum } from '../support/dense.js';

/** Stops a search that goes round in circles, by counting its polls. */
function limited() {
  let polls = 0;
  return { ...UNATTENDED, isCancelled: () => polls++ > 100 };
}

/** A row of states, each left with its own chance. An alarm has probability 0.1 and costs 1. */
function stages(leaving) {
  const states = range(leaving.length + 1);
  const move = (s, t) => (t === s ? 1 - (leaving[s] ?? 0) : t === s + 1 ? leaving[s] : 0);
  return handCase({
    T: [states.map((s) => states.map((t) => move(s, t)))],
    Z: [states.map(() => [0.9, 0.1])],
    R: [states.map(() => states.map((t) => [0, t < leaving.length ? 1 : 0]))],
    start: states.map((s) => Number(s === 0)),
    terminal: states.map((s) => s === leaving.length),
    ...{ action: [0], next: [[0, 0]], discount: 1, cost: true },
  });
}

it.each(['nonsticky', 'sticky'])('closes on cycles of very different lengths: %s', (variant) => {
  for (const seed of range(150)) {
    const { random, below } = randomSource(seed);
    const leaving = seed === 0 ? [1e-4, 0.5] : range(2 + below(4)).map(() => 10 ** (-6 * random()));
    const engine = engineFor(stages(leaving), variant, limited());
    // The cost is (0.1 + δ) times the observed steps, so a rise of 10% comes at δ = 0.01.
    const { outcome } = engine.admissibleDelta({ kind: 'relative', percent: 10 });
    expect(outcome.nominalValue / (0.1 * (sum(leaving.map((p) => 1 / p)) - 1)), `seed ${seed}`).toBeCloseTo(1, 8);
    expect([outcome.status, outcome.delta <= 0.01, outcome.deltaUpper >= 0.01], `seed ${seed}`).toEqual([
      'certified',
      true,
      true,
    ]);
  }
});

it.each([1e-7, 1e-9])('certifies a goal whose runs end with a chance of %d at each step', (rare) => {
  const retiring = [0, 0.499, 0.001, 0.5];
  const rest = [retiring, [0, 0, 1, 0], [0, 0, 0, 1]];
  const model = handCase({
    T: [
      [[1 - 2 * rare, rare, rare, 0], ...rest],
      [[1 - rare, rare, 0, 0], ...rest],
    ],
    Z: range(2).map(() => range(4).map(() => [0.5, 0.5])),
    rewards: range(2).map(() => [0, 0, 0, 0]),
    ...{ start: [1, 0, 0, 0], avoid: [false, false, true, false], action: [0, 1], discount: 1 },
    next: [
      [0, 1],
      [0, 0],
    ],
  });
  // An alarm, of probability p, is followed by a step that cannot fail. A round retires with a chance of r, or fails.
  const chance = (p) => {
    const r = rare + (1 - 2 * rare) * p * rare;
    return (r / (r + rare)) * (0.5 / 0.501);
  };
  const { outcome } = engineFor(model, 'nonsticky', limited()).admissibleDelta({
    kind: 'threshold',
    value: chance(0.47),
  });
  expect([outcome.status, outcome.delta <= 0.03, outcome.deltaUpper >= 0.03]).toEqual(['certified', true, true]);
});
