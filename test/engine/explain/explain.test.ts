import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { explain } from '../../../src/engine/explain/explain.js';
import { intervalChain } from '../../../src/engine/export/interval-chain.js';
import { simulate } from '../../../src/engine/explain/simulate.js';
import { WitnessModel } from '../../../src/engine/explain/witness.js';
import { engineFor, plainRewards, randomCase, tiger } from '../support/cases.js';
import { bounds, corners, iterate, nonStickyValue, range, sum } from '../support/dense.js';

const SOURCES = { rowPlace: () => undefined, nodePlace: () => undefined, ownDelta: () => undefined };
const STEP = 1e-6;

const forRandomCases = (numRuns, check) =>
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 1, max: 40 }),
      (seed, percent) => void check(randomCase(seed), percent / 100.3),
    ),
    { seed: 3, numRuns, endOnFailure: true },
  );

function explainAt(model, variant, delta) {
  const engine = engineFor(model, variant);
  return explain(engine, engine.worstValue(delta, { tolerance: 1e-10 }).witness, delta, SOURCES);
}

describe('sensitivity', () => {
  it('matches finite differences of the dense implementation, row by row', () =>
    forRandomCases(40, (model, delta) => {
      const { rows } = explainAt(model, 'nonsticky', delta);
      const slope = (at, action, state) => {
        const radius = (a, t) => at + (`a${a}` === action && `s${t}` === state ? STEP : 0);
        const options = model.Z.map((table, a) => table.map((_, t) => corners(bounds(model, a, t, radius(a, t)))));
        return (
          Math.abs(iterate(model, (_step, _s, n, t) => options[model.action[n]][t]) - nonStickyValue(model, at)) / STEP
        );
      };
      for (const { action, state, atZero, atDelta } of rows) {
        expect(atZero).toBeCloseTo(slope(0, action, state), 3);
        expect(atDelta).toBeCloseTo(slope(delta, action, state), 3);
      }
    }));

  it('adds up to the slope of the sticky value', () => {
    // Two readings must agree: 0.9² · (p² + (1 − p)²), with p = 0.7 − δ.
    const model = tiger({
      ...{ T: [[[1]], [[1]]], Z: [[[0.7, 0.3]], [[1, 0]]], R: [[[[0, 0]]], [[[1, 1]]]], start: [1], terminal: [false] },
      ...{
        action: [0, 0, 0, 1, 0],
        next: [
          [1, 2],
          [3, 4],
          [4, 3],
          [4, 4],
          [4, 4],
        ],
        discount: 0.9,
      },
    });
    const [row] = explainAt(model, 'sticky', 0.1).rows;
    expect(row.atZero).toBeCloseTo(0.81 * (4 * 0.7 - 2), 6);
    expect(row.atDelta).toBeCloseTo(0.81 * (4 * 0.6 - 2), 6);
    expect(explainAt(model, 'sticky', 0.1).witness.rows[0].cases).toEqual([
      { probabilities: [expect.closeTo(0.6), expect.closeTo(0.4)] },
    ]);
    const { cases } = explainAt(model, 'nonsticky', 0.1).witness.rows[0];
    expect(cases.map(({ when, probabilities }) => [when, probabilities[0]])).toEqual([
      ['at n0, n1', expect.closeTo(0.6)],
      ['at n2', expect.closeTo(0.8)],
    ]);
  });
});

it('names the node of a move that nature cannot mirror at another', () => {
  // Node 1 is harmed by fewer readings of 0 and node 2 by more, but the floor keeps the other reading from falling.
  const model = tiger({
    ...{ T: [[[1]], [[1]], [[1]]], Z: [[[0.5, 0.5]], [[0.9, 0.1]], [[1, 0]]], R: [[[[0, 0]]], [[[0, 0]]], [[[1, 1]]]] },
    ...{
      start: [1],
      terminal: [false],
      action: [0, 1, 1, 2, 0],
      next: [
        [1, 2],
        [3, 4],
        [4, 3],
        [4, 4],
        [4, 4],
      ],
    },
    ...{ floor: 0.1, perturbed: [1] },
  });
  const [{ cases }] = explainAt(model, 'nonsticky', 0.2).witness.rows;
  expect(Object.fromEntries(cases.map(({ when, probabilities }) => [when, probabilities[0]]))).toEqual({
    'at n1': expect.closeTo(0.7),
    'at n2': expect.closeTo(0.9),
  });
});

it.each(['nonsticky', 'sticky'])('leaves alone, as %s nature, a row that can do no harm', (variant) => {
  // Only a faulty part (state 1) that is passed costs anything.
  const stay = [
    [1, 0],
    [0, 1],
  ];
  const model = tiger({
    T: [stay, stay, stay],
    R: plainRewards(
      [
        [0, 0],
        [0, -1],
        [0, 0],
      ],
      2,
    ),
    action: [0, 1, 2],
    next: [
      [1, 2],
      [2, 2],
      [2, 2],
    ],
    horizon: 2,
    discount: 1,
  });
  const { graph, witness } = explainAt(model, variant, 0.1);
  expect(witness.rows.map(({ state }) => state)).toEqual(['s1']);
  expect(graph.nodes[1].worst).toBeCloseTo(0.5 * 0.85 + 0.5 * 0.25, 12);
});

it.each([Infinity, 6])('counts the visits to nodes and edges over %s steps', (horizon) => {
  const { nodes, edges } = explainAt(tiger({ horizon }), 'nonsticky', 0.1).graph;
  for (const model of ['nominal', 'worst']) {
    expect(sum(nodes.map((node) => node[model]))).toBeCloseTo((1 - 0.95 ** horizon) / 0.05, 8);
    nodes.forEach((node, index) => {
      const arrivals = sum(edges.filter(({ to }) => to === index).map((edge) => edge[model]));
      expect(arrivals + Number(node.start)).toBeCloseTo(node[model], 8);
    });
  }
  // After one reading for a side, the next agrees with probability p² + (1 − p)².
  const agreeing = (model) =>
    edges.find(({ from, to }) => from === 1 && to === 3)[model] /
    sum(edges.filter(({ from }) => from === 1).map((edge) => edge[model]));
  expect([agreeing('nominal'), agreeing('worst')]).toEqual([expect.closeTo(0.745, 8), expect.closeTo(0.625, 8)]);
});

it.each(['nonsticky', 'sticky'])('simulates means that agree with the %s values', (variant) => {
  let covered = 0;
  for (const seed of range(40)) {
    const engine = engineFor(randomCase(seed), variant);
    const witness = new WitnessModel(engine, engine.worstValue(0.3).witness);
    for (const [sensor, value] of [
      [undefined, engine.nominalValue],
      [witness, witness.value],
    ]) {
      const { mean, low, high } = simulate(engine.problem, sensor, { episodes: 3000, seed }, engine.budget);
      expect(Math.abs(mean - value)).toBeLessThanOrEqual(high - low + 1e-9);
      if (value >= low - 1e-9 && value <= high + 1e-9) covered++;
    }
  }
  expect(covered).toBeGreaterThanOrEqual(70);
});

it('exports an interval chain whose least reward maps back to the worst value', () =>
  forRandomCases(100, (model, delta) => {
    const { rewards, offsets, targets, lower, upper, sign, offset } = intervalChain(engineFor(model), delta);
    const edgesOf = (state) => range(offsets[state + 1] - offsets[state]).map((index) => offsets[state] + index);
    const options = range(rewards.length).map((state) =>
      corners(edgesOf(state).map((edge) => [lower[edge], upper[edge]])),
    );
    let values = [...rewards].fill(0);
    for (let sweep = 0; sweep < 400; sweep++) {
      const later = values;
      values = later.map((_, state) => {
        const expected = (z) => sum(z.map((p, index) => p * later[targets[offsets[state] + index]]));
        return rewards[state] + Math.min(...options[state].map(expected));
      });
    }
    expect(Math.min(...rewards)).toBeGreaterThanOrEqual(0);
    expect(sign * (values[0] - offset)).toBeCloseTo(nonStickyValue(model, delta), 8);
  }));
