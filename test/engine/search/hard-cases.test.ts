import { describe, expect, it } from 'vitest';
import { Cancelled, DEFAULT_LIMITS } from '../../../src/model/limits.js';
import { engineFor, handCase, plainRewards, randomCase, tiger } from '../support/cases.js';
import { range } from '../support/dense.js';

const loss = (amount) => ({ kind: 'absolute', amount });
const deltaOf = (model, allowance, variant) => engineFor(model, variant).admissibleDelta(allowance).outcome;

/** One state. Node 0 reads `row` and goes to `targets`; node k + 1 pays `pays[k]` once; the last node idles. */
function oneReading(row, targets, pays, changes = {}) {
  const idle = pays.length + 1;
  return handCase({
    T: range(idle).map(() => [[1]]),
    Z: range(idle).map(() => [row]),
    rewards: [[0], ...pays.map((pay) => [pay])],
    start: [1],
    action: [...range(idle), 0],
    next: [targets, ...range(idle).map(() => row.map(() => idle))],
    discount: 0.5,
    ...changes,
  });
}

function expectBracket({ status, delta, deltaUpper }, truth) {
  expect(status).toBe('certified');
  expect(delta).toBeLessThanOrEqual(truth + 1e-12);
  expect(deltaUpper).toBeGreaterThanOrEqual(truth - 1e-12);
  expect(deltaUpper - delta).toBeLessThanOrEqual(1e-7);
}

describe.each(['nonsticky', 'sticky'])('%s', (variant) => {
  it('admits everything at no loss when the readings lead to nodes of equal worth', () => {
    expectBracket(deltaOf(oneReading([0.3, 0.7], [1, 2], [0.1, 0.1]), loss(0), variant), 1);
  });

  it('admits everything at no loss when the value is 0 by cancellation', () => {
    const next = [
      [1, 2],
      [3, 3],
      [4, 4],
      [0, 0],
      [0, 0],
    ];
    const model = tiger({
      R: plainRewards(
        [
          [0, 0],
          [-0.1, 0.1],
          [0.1, -0.1],
        ],
        2,
      ),
      next,
    });
    // The tiger moves at every step, so nothing that is heard tells where it will be.
    model.T[0] = model.T[1];
    expectBracket(deltaOf(model, loss(0), variant), 1);
  });

  it('admits nothing at no loss when a reading matters, however little', () => {
    expect(deltaOf(oneReading([0.3, 0.7], [1, 2], [1, 1 + 1e-9]), loss(0), variant).delta).toBe(0);
  });

  it('admits everything when the threshold is the very worst that can happen', () => {
    const restsOnTie = (value) =>
      deltaOf(oneReading([0.3, 0.7], [1, 2], [1, 3]), { kind: 'threshold', value }, variant).restsOnTie;
    expect([0.4, 0.5, 0.6].map(restsOnTie)).toEqual([false, true, false]);
    expectBracket(deltaOf(oneReading([0.3, 0.7], [1, 2], [1, 3]), { kind: 'threshold', value: 0.5 }, variant), 1);
  });

  it('admits a threshold that equals the nominal value, at δ = 0', () => {
    expectBracket(deltaOf(oneReading([0.5, 0.5], [1, 2], [1, 3]), { kind: 'threshold', value: 1 }, variant), 0);
  });

  it('is not blurred by a huge penalty that is hardly ever met', () => {
    // The value is 0.5 · (2.4 − 2δ) less a constant.
    const model = oneReading([0.3, 0.7], [1, 2], [1, 3]);
    model.T = model.T.map(() => [
      [1, 0],
      [0, 1],
    ]);
    model.Z = model.Z.map(([row]) => [row, [1, 0]]);
    model.R = plainRewards(
      [
        [0, -1e13],
        [1, 0],
        [3, 0],
      ],
      2,
    );
    Object.assign(model, { start: [1 - 1e-14, 1e-14], terminal: [false, false] });
    expectBracket(deltaOf(model, loss(0.1), variant), 0.1);
    expectBracket(deltaOf({ ...model, horizon: 9 }, loss(0.1), variant), 0.1);
  });

  it('gives a wider, true bracket where the rewards drown the loss', () => {
    const outcome = deltaOf(oneReading([0.3, 0.7], [1, 2], [1e11 + 1, 1e11 + 3]), loss(0.1), variant);
    expect(outcome).toMatchObject({ status: 'bounded', shortfall: 'precision' });
    expect(outcome.delta).toBeGreaterThan(0.05);
    expect(outcome.delta).toBeLessThan(0.1);
    expect(outcome.deltaUpper).toBeGreaterThan(0.1);
  });

  it('does not call a tie where rounding is large beside the threshold', () => {
    // With the reading shut off from δ = 0.1 on, the value is 0.5 · 4, just under the threshold.
    const outcome = deltaOf(oneReading([0.9, 0.1], [1, 2], [4, 1e13]), { kind: 'threshold', value: 2.00001 }, variant);
    expect(outcome.delta).toBeLessThan(0.1);
  });

  it('does not call a tie where rounding is large beside the loss', () => {
    // The rewards of 1e12 cancel, which leaves 0.02 · (0.5 − δ).
    const model = oneReading([0.5, 0.5], [1, 2], [0, 0.02], { discount: 1, horizon: 2 });
    model.R = plainRewards([[1e12], [-1e12], [0.02 - 1e12]], 2);
    expect(deltaOf(model, loss(0.005), variant).delta).toBeLessThan(0.26);
  });

  it('does not take a curve that starts flat for a plateau, even at a coarse tolerance', () => {
    // Only 30 false readings in a row lose anything, so the loss is of the order of δ³⁰.
    const model = handCase({
      ...{ T: [[[1]], [[1]]], Z: [[[1, 0]], [[1, 0]]], rewards: [[1], [0]], start: [1], discount: 0.9, open: true },
      action: range(31).map((node) => Number(node === 30)),
      next: range(31).map((node) => (node < 30 ? [0, node + 1] : [30, 30])),
    });
    expect(engineFor(model, variant).admissibleDelta(loss(0), { tolerance: 0.1 }).outcome.delta).toBe(0);
  });

  it('collects only the first reward at discount 0', () => {
    expect(deltaOf(tiger({ discount: 0 }), loss(0), variant)).toMatchObject({ nominalValue: -1, delta: 1 });
  });

  it('is worth nothing when every run starts in a terminal state', () => {
    expect(deltaOf(tiger({ terminal: [true, true] }), loss(0), variant)).toMatchObject({
      nominalValue: 0,
      delta: 1,
      pairs: 0,
    });
  });

  it('is true wherever it is stopped', () => {
    const model = randomCase(5, {
      states: 12,
      nodes: 12,
      observations: 2,
      horizon: Infinity,
      discount: 0.99,
      perturbed: undefined,
    });
    const final = deltaOf(model, loss(1), variant);
    const seen = new Set();
    for (let patience = 0; patience < 25; patience++) {
      let left = Infinity;
      const engine = engineFor(model, variant, { limits: DEFAULT_LIMITS, isCancelled: () => left-- <= 0 });
      left = patience;
      const { outcome } = engine.admissibleDelta(loss(1));
      expect(outcome.delta).toBeLessThanOrEqual(final.deltaUpper);
      expect(outcome.deltaUpper).toBeGreaterThanOrEqual(final.delta);
      seen.add(outcome.shortfall);
    }
    expect(seen).toContain('stopped');
  });

  it('reports brackets that only narrow', () => {
    const brackets = [];
    const model = {
      ...oneReading([0.7, 0.3], [1, 2], [1]),
      action: [0, 0, 0, 1, 0],
      next: [
        [1, 2],
        [3, 4],
        [4, 3],
        [4, 4],
        [4, 4],
      ],
    };
    engineFor(model, variant).admissibleDelta(loss(0.015), { onProgress: (sofar) => brackets.push(sofar()) });
    expect(brackets.length).toBeGreaterThan(3);
    expect(brackets.map(({ delta }) => delta)).toEqual(brackets.map(({ delta }) => delta).sort((a, b) => a - b));
    expect(brackets.map(({ deltaUpper }) => deltaUpper)).toEqual(
      brackets.map(({ deltaUpper }) => deltaUpper).sort((a, b) => b - a),
    );
    expect([brackets[0].status, brackets.at(-1).status]).toEqual(['bounded', 'certified']);
  });
});

it('returns the far end of a plateau that lies on the threshold', () => {
  // Nature can shut the way to node 2 from δ = 0.1 on, for a value of 0.5 · 1. Node 2 is worth 0.5 · (4 − 8δ) for a while,
  // which falls under 1 at δ = 0.25, and then nature opens the way again.
  const model = handCase({
    T: range(4).map(() => [[1]]),
    Z: [[[0.9, 0.1]], [[1, 0]], [[0.5, 0.5]], [[1, 0]]],
    rewards: [[0], [1], [0], [8]],
    start: [1],
    action: [0, 1, 2, 3, 0],
    next: [
      [1, 2],
      [4, 4],
      [3, 4],
      [4, 4],
      [4, 4],
    ],
    discount: 0.5,
  });
  expectBracket(deltaOf(model, { kind: 'threshold', value: 0.5 }), 0.25);
});

it('admits a sticky threshold that is the very least, inside the ball', () => {
  // Two readings must agree: 0.25 · (p² + (1 − p)²), which is least at p = 0.5.
  const next = [
    [1, 2],
    [3, 4],
    [4, 3],
    [4, 4],
    [4, 4],
  ];
  const model = { ...oneReading([0.7, 0.3], [1, 2], [1]), action: [0, 0, 0, 1, 0], next };
  const at = (value) => deltaOf(model, { kind: 'threshold', value }, 'sticky');
  expect(at(0.125)).toMatchObject({ delta: 1, restsOnTie: true });
  expect(at(0.1249)).toMatchObject({ delta: 1, restsOnTie: false });
  expectBracket(at(0.13), 0.1);
});

it('solves one long cycle at a discount near 1', () => {
  const length = 300;
  const discount = 0.99999;
  const model = handCase({
    T: [[[1]], [[1]]],
    Z: [[[0.5, 0.5]], [[1, 0]]],
    rewards: [[0], [1]],
    start: [1],
    action: range(length).map((node) => Number(node === length - 1)),
    next: range(length).map((node) => [(node + 1) % length, node]),
    discount,
  });
  // Each of the 299 steps forward is taken with probability p, and so discounts by γp / (1 − γ(1 − p)).
  const lap = ((discount * 0.4) / (1 - discount * 0.6)) ** (length - 1);
  const { outcome } = engineFor(model).worstValue(0.1);
  expect(outcome.status).toBe('certified');
  expect(outcome.worstValue / (lap / (1 - discount * lap))).toBeCloseTo(1, 6);
});

it('has nothing to show when cancelled before the nominal value', () => {
  expect(() => engineFor(tiger(), 'nonsticky', { limits: DEFAULT_LIMITS, isCancelled: () => true })).toThrow(Cancelled);
});

it('says when a reward lets nature see the previous state', () => {
  const model = tiger();
  model.R[1][0] = [
    [5, 0],
    [5, 0],
  ];
  model.R[1][1] = [
    [0, 5],
    [0, 5],
  ];
  expect(deltaOf(model, loss(1)).natureSeesPreviousState).toBe(true);
  model.R[1][1] = model.R[1][0];
  expect(deltaOf(model, loss(1)).natureSeesPreviousState).toBe(false);
});
