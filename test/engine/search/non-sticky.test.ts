import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { WitnessModel } from '../../../src/engine/explain/witness.js';
import { engineFor, lossWithinReach, randomCase, witnessRow } from '../support/cases.js';
import { isInBall, iterate, nonStickyValue, range, signOf, valueUnder } from '../support/dense.js';

const share = fc.integer({ min: 1, max: 100 }).map((percent) => percent / 100);
const forRandomCases = (numRuns, check, fixed = {}) =>
  fc.assert(
    fc.property(fc.nat(), share, (seed, fraction) => void check(randomCase(seed, fixed), fraction)),
    { seed: 1, numRuns, endOnFailure: true },
  );

describe('the non-sticky engine on random models', () => {
  const agreesAt = (model, delta) => {
    const { outcome } = engineFor(model).worstValue(delta, { tolerance: 1e-10 });
    const worst = nonStickyValue(model, delta);
    expect(outcome.status).toBe('certified');
    expect(outcome.nominalValue).toBeCloseTo(valueUnder(model, model.Z), 10);
    expect(outcome.worstValue).toBeCloseTo(worst, 7);
    expect(signOf(model) * (worst - outcome.worstValue)).toBeGreaterThan(-1e-13);
  };

  it('agrees with the dense implementation, and errs on the safe side', () => forRandomCases(300, agreesAt));

  it('agrees on components that are too large for elimination', () =>
    forRandomCases(8, agreesAt, { states: 9, nodes: 8, observations: 3, horizon: Infinity, discount: 0.8 }));

  it('never finds a better worst value for a larger δ', () =>
    forRandomCases(100, (model) => {
      const engine = engineFor(model);
      const values = range(21).map((step) => engine.worstValue(step / 20, { tolerance: 1e-11 }).outcome.worstValue);
      values.slice(1).forEach((value, index) => expect(signOf(model) * (value - values[index])).toBeLessThan(1e-9));
    }));

  it('brackets the admissible δ', () =>
    forRandomCases(200, (model, fraction) => {
      const engine = engineFor(model);
      const { outcome } = engine.admissibleDelta(lossWithinReach(engine, fraction));
      const margin = (delta) => signOf(model) * (nonStickyValue(model, delta) - outcome.threshold);
      expect(outcome.status).toBe('certified');
      expect(outcome.deltaUpper - outcome.delta).toBeLessThanOrEqual(1e-7);
      expect(margin(outcome.delta)).toBeGreaterThanOrEqual(0);
      if (outcome.delta < 1) expect(margin(outcome.deltaUpper)).toBeLessThan(0);
    }));

  it('gives a witness that lies in the ball and has the value claimed', () =>
    forRandomCases(200, (model, fraction) => {
      const engine = engineFor(model);
      const { outcome, witness: found } = engine.admissibleDelta(lossWithinReach(engine, 0.9 * fraction));
      const witness = new WitnessModel(engine, found);
      let allInBall = true;
      const value = iterate(model, (step, s, n, t) => {
        const z = witnessRow(model, engine, witness, step, s, n, t);
        allInBall &&= isInBall(model, model.action[n], t, outcome.deltaUpper, z);
        return [z];
      });
      expect(allInBall).toBe(true);
      expect(value).toBeCloseTo(witness.value, 10);
      if (outcome.delta === 1) return;
      expect(value).toBeCloseTo(outcome.witnessValue, 6);
      expect(signOf(model) * (value - outcome.threshold)).toBeLessThan(0);
    }));
});
