import { describe, expect, it } from 'vitest';
import { explain } from '../../../src/engine/explain/explain.js';
import { RootFinder } from '../../../src/engine/search/root-finder.js';
import { leeway } from '../../cli/support.js';
import { engineFor, lossWithinReach, randomCase, randomSource, sensorOf, tiger } from '../support/cases.js';
import { nonStickyValue, range, signOf, valueUnder } from '../support/dense.js';

describe('the root finder', () => {
  const CURVES = {
    'a line': (root) => (x) => root - x,
    'a plateau on the threshold': (root) => (x) => Math.min(0, root - x),
    'a plateau just over it': (root) => (x) => Math.min(1e-9, root - x),
    'a flat far end': (root) => (x) => Math.max(-1e-12, root - x),
    'a tenth power': (root) => (x) => root ** 10 - x ** 10,
    'a cliff': (root) => (x) => (x <= root ? 1e-30 : -1e30),
    'a jump': (root) => (x) => (x <= root ? 1 : -1e-9),
    'an endless cost': (root) => (x) => (x <= root ? 1 / (1 + x) : -Infinity),
    'a triple root': (root) => (x) => (root - x) ** 3,
  };

  function widthsOn(curve) {
    const probeAt = (delta) => ({ delta, gap: curve(delta), standing: curve(delta) < 0 ? 'below' : 'above' });
    const [widths, bracket] = [[1], { above: 0, below: 1 }];
    new RootFinder(probeAt(0)).narrow(1e-7, (delta) => {
      const probe = probeAt(delta);
      bracket[probe.standing] = delta;
      if (widths.push(bracket.below - bracket.above) > 1000) throw new Error('It creeps.');
      return probe;
    });
    return { widths, ...bracket };
  }

  it.each(Object.keys(CURVES))('halves the bracket in any six probes on %s', (name) => {
    const { random } = randomSource(1);
    for (const root of range(200).map(() => random() ** 3)) {
      const { widths, above, below } = widthsOn(CURVES[name](root));
      expect([above <= root + 1e-15, below >= root - 1e-15, below - above <= 1e-7]).toEqual([true, true, true]);
      widths.slice(6).forEach((width, index) => expect(width).toBeLessThanOrEqual(widths[index] * 0.5000001));
    }
  });

  it('still takes few probes on a smooth curve', () => {
    expect(widthsOn((x) => 0.05 - x - 3 * x * x).widths.length).toBeLessThanOrEqual(8);
  });
});

describe('searches that once crept', () => {
  // The plateau's δ is worked out in its file; the others come from a separate, plain implementation.
  it.each([
    ['plateau.leeway', 0.5],
    ['plateau.leeway --sticky', 0.5],
    ['plateau.leeway --loss 1e-9', 0.5],
    ['plateau.leeway --loss 1e-9 --sticky', 0.5],
    ['penalty.leeway', 0.09819086],
    ['penalty.leeway --sticky', 0.09819086],
    ['sticky-creep.leeway', 0.29813376],
  ])('%s', (command, delta) => {
    const [result] = leeway(`run searches/${command} --json`).json.results;
    expect(result.status).toBe('certified');
    expect(result.delta).toBeLessThanOrEqual(delta + 2e-8);
    expect(result.deltaUpper).toBeGreaterThanOrEqual(delta - 2e-8);
    expect(result.boxes ?? 0).toBeLessThan(100);
  });

  it('close in few steps on random sticky models with two rows', () => {
    for (const seed of range(300)) {
      const model = randomCase(seed, {
        states: 1,
        actions: 2,
        observations: 2,
        nodes: 5,
        discount: 0.95,
        horizon: Infinity,
      });
      const allowance = lossWithinReach(engineFor(model), randomSource(seed).random());
      let steps = 0;
      const { outcome } = engineFor(model, 'sticky').admissibleDelta(allowance, { onProgress: () => steps++ });
      expect([seed, outcome.status, steps < 150]).toEqual([seed, 'certified', true]);
    }
  });
});

it.each(['nonsticky', 'sticky'])('a %s witness is worth no more than is claimed, even in a wide bracket', (variant) => {
  for (const seed of range(60)) {
    const model = randomCase(seed, { states: 8, nodes: 7, observations: 2, horizon: Infinity, discount: 0.8 });
    const engine = engineFor(model, variant);
    const { outcome, witness: found } = engine.admissibleDelta(lossWithinReach(engineFor(model), 0.05), {
      tolerance: 0.1,
    });
    if (outcome.witnessValue === undefined) continue;
    const reached = found.point
      ? valueUnder(model, sensorOf(model, engine, found.point))
      : nonStickyValue(model, outcome.deltaUpper);
    expect(signOf(model) * (reached - outcome.witnessValue)).toBeLessThan(1e-13);
  }
});

it.each(['nonsticky', 'sticky'])('%s sensitivity in a wide bracket is taken at its lower end', (variant) => {
  const model = tiger();
  const engine = engineFor(model, variant);
  const sources = { rowPlace: () => undefined, nodePlace: () => undefined, ownDelta: () => undefined };
  const { actions } = explain(engine, engine.worstValue(0.3).witness, 0.05, sources);
  expect(actions[0].atDelta).toBeCloseTo((nonStickyValue(model, 0.05) - nonStickyValue(model, 0.05 + 1e-7)) / 1e-7, 2);
});

it('raises a sticky δ by lifting where the slopes of one box are out of reach', () => {
  const model = randomCase(3, {
    states: 150,
    actions: 2,
    nodes: 12,
    observations: 2,
    horizon: Infinity,
    perturbed: undefined,
  });
  const engine = engineFor(model, 'sticky');
  const nonSticky = engineFor(model).worstValue(0.1).outcome.worstValue;
  const { outcome } = engine.worstValue(0.1, { mostWork: 3e8 });
  expect(signOf(model) * (outcome.worstValue - nonSticky)).toBeGreaterThan(1e-6);
});

it('does not call a loss nothing because the value is large', () => {
  expect(leeway('run searches/note.leeway --json').json.results[0].notes).toEqual([
    expect.stringMatching(/worst possible loss is at most 5(\.001)?, and the threshold leaves room for a loss of 6/),
  ]);
});
