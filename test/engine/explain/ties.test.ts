import { describe, expect, it } from 'vitest';
import { Engine } from '../../../src/engine/engine.js';
import { explain } from '../../../src/engine/explain/explain.js';
import { UNATTENDED } from '../../unattended.js';
import { engineFor, handCase, plainRewards, randomCase, randomSource, toProblem } from '../support/cases.js';
import { nonStickyValue, range, signOf, sum } from '../support/dense.js';
import { openWorstValue, randomOpenCase } from '../support/open-ended.js';

const SOURCES = { rowPlace: () => undefined, nodePlace: () => undefined, ownDelta: () => undefined };
const STEP = 1e-5;

function slopesOf(engine, delta) {
  const { rows } = explain(engine, engine.worstValue(delta, { tolerance: 1e-10 }).witness, delta, SOURCES);
  return [sum(rows.map(({ atZero }) => atZero)), sum(rows.map(({ atDelta }) => atDelta))];
}

/** One-sided and of second order. Nothing where the value jumps or bends sharply. */
function finiteDifference(valueAt, delta) {
  const [here, near, far] = [0, 1, 2].map((steps) => valueAt(delta + steps * STEP));
  const isSmooth = Math.abs(here - 2 * near + far) < 1e-7;
  return isSmooth ? (3 * here - 4 * near + far) / (2 * STEP) : undefined;
}

/** Every row has ranges, and a zero that may open. That does no harm at δ = 0, so what leads to it ties with what does not. */
function withRanges(model, rowOf, widthOf) {
  const Z = model.Z.map((rows) => rows.map(rowOf));
  const widened = (row, width) => row.map((z) => (z > 0 ? [z - width, z + width] : [0, 0]));
  const ranges = Z.map((rows) => rows.map((row) => widened(row, widthOf())));
  return { ...model, Z, ranges, open: true, floor: 0, perturbed: undefined };
}

const KINDS = {
  rewards(seed) {
    const { pick } = randomSource(seed);
    const sizes = { states: pick([1, 2]), actions: 2, observations: 3, nodes: 4 };
    const base = randomCase(seed, { ...sizes, ends: false, horizon: pick([3, 4, Infinity]), cost: true });
    // Only the last observation leads to the last node, which alone costs anything.
    const next = range(4).map(() => [pick([0, 1, 2]), pick([0, 1, 2]), pick([0, 3, 3])]);
    const R = plainRewards(
      range(2).map((action) => base.start.map(() => action)),
      3,
    );
    const model = { ...base, R, next, action: [0, 0, 0, 1] };
    return [
      withRanges(
        model,
        () => [0.5, 0.5, 0],
        () => 0.25,
      ),
      nonStickyValue,
    ];
  },
  goals(seed) {
    const { pick } = randomSource(seed + 7);
    const model = randomOpenCase(seed, 'goal', { observations: 3, states: 3, nodes: 2 });
    const rows = [
      [0.5, 0.5, 0],
      [0, 0.5, 0.5],
      [0.5, 0, 0.5],
      [0.25, 0.5, 0.25],
    ];
    return [
      withRanges(
        model,
        () => pick(rows),
        () => pick([0.125, 0.25]),
      ),
      openWorstValue,
    ];
  },
};

describe.each(['nonsticky', 'sticky'])('the %s sensitivity, where the worst sensors tie,', (variant) => {
  it('is the slope of (0.25 − 2δ) / (0.25 − δ) for a wait that any rate ends well', () => {
    const [stay, win, lose] = [0, 1, 2].map((to) => range(3).map(() => range(3).map((t) => Number(t === to))));
    const everywhere = (row) => range(3).map(() => range(3).map(() => row));
    const model = handCase({
      ...{
        T: [stay, win, lose],
        Z: everywhere([0.5, 0.5, 0]),
        rewards: range(3).map(() => [0, 0, 0]),
        start: [1, 0, 0],
      },
      ...{
        ranges: everywhere([
          [0.25, 0.75],
          [0.25, 0.75],
          [0, 0],
        ]),
        open: true,
        discount: 1,
      },
      ...{
        action: [0, 1, 2],
        next: [
          [1, 0, 2],
          [1, 1, 1],
          [2, 2, 2],
        ],
        reach: [0, 1, 0],
        avoid: [0, 0, 1],
      },
    });
    // The chance of winning is go / (go + glitch), and at worst go = 0.25 − δ and glitch = δ.
    expect(slopesOf(engineFor(model, variant), 0.01)).toEqual([expect.closeTo(4, 6), expect.closeTo(4, 6)]);
  });

  it.each(Object.keys(KINDS))('matches finite differences with random %s', (kind) => {
    let compared = 0;
    for (const seed of range(kind === 'goals' ? 600 : 40)) {
      const [model, plainValue] = KINDS[kind](seed);
      // The sticky value has no plain form. Its search is held to a grid elsewhere, and shares no code with the rates.
      const stickyValue = (at) => {
        const { outcome } = engineFor(model, variant).worstValue(at, { tolerance: 1e-11, mostWork: 3e6 });
        return Math.abs(outcome.witnessValue - outcome.worstValue) < 1e-9 ? outcome.witnessValue : NaN;
      };
      const valueAt = (at) => signOf(model) * (variant === 'sticky' ? stickyValue(at) : plainValue(model, at));
      const wanted = [0, 0.125].map((at) => finiteDifference(valueAt, at));
      if (wanted.every((slope) => slope === undefined)) continue;
      slopesOf(engineFor(model, variant), 0.125).forEach((slope, at) => {
        if (wanted[at] === undefined) return;
        expect(slope, `seed ${seed}, ${at}`).toBeCloseTo(wanted[at], 3);
        compared += Number(wanted[at] > 0.01);
      });
    }
    expect(compared).toBeGreaterThan(20);
  });
});

describe('of two separate minima, the steeper counts', () => {
  // Three readings that all say 0 cost 1, and a first two that say 1 cost c.
  // So z³ + c · (1 − z)² is the same at z = 0.1 and z = 0.8 for this c, but its slopes differ.
  const c = (0.8 ** 3 - 0.1 ** 3) / (0.9 ** 2 - 0.2 ** 2);
  const each = (row) => range(3).map(() => [row]);
  const modelAt = (nominal) =>
    handCase({
      ...{
        T: each([1]),
        Z: each([nominal, 1 - nominal]),
        ranges: each([
          [0.1, 0.8],
          [0.2, 0.9],
        ]),
        start: [1],
      },
      ...{ rewards: [[0], [-1], [-c]], action: [0, 0, 0, 0, 1, 2, 0], discount: 1, horizon: 4 },
      next: [
        [1, 3],
        [2, 6],
        [4, 6],
        [6, 5],
        [6, 6],
        [6, 6],
        [6, 6],
      ],
    });
  const steeper = Math.max(3 * 0.8 ** 2 - 2 * c * 0.2, 2 * c * 0.9 - 3 * 0.1 ** 2);

  it.each([0.2, 0.7])('within sticky ranges around %s', (nominal) => {
    expect(slopesOf(engineFor(modelAt(nominal), 'sticky'), 0.05)[0]).toBeCloseTo(steeper, 8);
  });

  it('for a varied constant', () => {
    const probabilities = ['constant', 'complement'].map((kind) => ({ kind, position: 0 }));
    const varied = {
      names: ['z'],
      nominal: [0.45],
      rows: [{ outcomes: [0, 1], probabilities }],
      rowOf: { sensor: new Int32Array(3) },
    };
    const engine = new Engine({ ...toProblem(modelAt(0.45)), uncertainty: { kind: 'constants', varied } }, UNATTENDED);
    expect(slopesOf(engine, 0.35)[1]).toBeCloseTo(steeper, 8);
  });
});
