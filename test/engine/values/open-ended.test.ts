import { describe, expect, it } from 'vitest';
import { explain } from '../../../src/engine/explain/explain.js';
import { intervalChain } from '../../../src/engine/export/interval-chain.js';
import { simulate } from '../../../src/engine/explain/simulate.js';
import { WitnessModel } from '../../../src/engine/explain/witness.js';
import { InputError } from '../../../src/model/diagnostic.js';
import { chainValue } from '../support/chain.js';
import { engineFor, handCase, randomSource, sensorOf, witnessRow } from '../support/cases.js';
import { bounds, corners, isInBall, range, signOf } from '../support/dense.js';
import { openValue, openWorstValue, randomOpenCase } from '../support/open-ended.js';

const ROUNDS = Number(process.env.LEEWAY_ROUNDS ?? 1);
const DELTAS = [0.03, 0.1, 0.2, 0.25, 0.37, 0.5, 1];
const SOURCES = { rowPlace: () => undefined, nodePlace: () => undefined, ownDelta: () => undefined };
const nominalOf = (model) => openValue(model, (n, t) => model.Z[model.action[n]][t]);
const codeOf = (work) => {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics[0].code;
    throw error;
  }
};
const expectClose = (got, wanted, label) =>
  Number.isFinite(wanted) ? expect(got, label).toBeCloseTo(wanted, 6) : expect(2 * got, label).toBe(wanted);

/** The seeds' models that have a nominal value, and a sensor that matters. */
function* cases(kind, count, fixed) {
  for (let seed = 0, found = 0; found < count * ROUNDS; seed++) {
    const model = randomOpenCase(seed, kind, fixed);
    if (!Number.isFinite(nominalOf(model)) || engineFor(model).product.rows.count === 0) continue;
    found++;
    yield { model, label: `seed ${seed}`, ...randomSource(seed + 1) };
  }
}

/** What the plain implementation makes of the engine's non-sticky witness, which must lie in the ball. */
function replay(model, engine, found) {
  const witness = new WitnessModel(engine, found);
  return openValue(model, (n, t) => {
    const s = model.T[model.action[n]].findIndex((row) => row[t] > 0);
    const z = witnessRow(model, engine, witness, 0, s, n, t);
    expect(isInBall(model, model.action[n], t, found.delta, z)).toBe(true);
    return z;
  });
}

describe.each(['goal', 'cost', 'reward', 'both', 'until'])('random models with traps: %s', (kind) => {
  const readsPreviousState = (model) => model.R.some((table) => table.some((row) => row.some((r) => r[1] !== r[0])));

  it('have the nominal value of the plain implementation, or are refused', () => {
    for (const seed of range(300 * ROUNDS)) {
      const model = randomOpenCase(seed, kind);
      const [got, wanted] = [codeOf(() => engineFor(model).nominalValue), nominalOf(model)];
      if (Number.isFinite(wanted)) expect(got, `seed ${seed}`).toBeCloseTo(wanted, 8);
      else expect(got, `seed ${seed}`).toBe(model.until ? 'robustness/never-arrives' : 'block/needs-horizon');
    }
  });

  it('have its worst value, and a witness that reaches it', () => {
    let jumps = 0;
    for (const { model, label, pick } of cases(kind, 150)) {
      const delta = pick(DELTAS);
      const wanted = openWorstValue(model, delta);
      const engine = engineFor(model);
      if (wanted === undefined) continue;
      const found = codeOf(() => engine.worstValue(delta, { tolerance: 1e-9 }));
      // Where a reward reads the observation, the engine's nature also sees the previous state, and may do worse.
      if (readsPreviousState(model) && engine.product.natureSeesPreviousState) {
        if (found.outcome)
          expect(signOf(model) * found.outcome.worstValue, label).toBeLessThanOrEqual(
            Math.max(signOf(model) * wanted + 1e-12, -Number.MAX_VALUE),
          );
        continue;
      }
      if (Number.isNaN(wanted)) {
        expect(found, label).toBe('robustness/no-clear-value');
        continue;
      }
      expect(found.outcome.status, label).toBe('certified');
      expectClose(found.outcome.worstValue, wanted, label);
      expect(signOf(model) * found.outcome.worstValue, label).toBeLessThanOrEqual(
        Math.max(signOf(model) * wanted + 1e-13, -Number.MAX_VALUE),
      );
      if (!readsPreviousState(model)) expectClose(replay(model, engine, found.witness), wanted, label);
      if (new WitnessModel(engine, found.witness).isTrap) jumps++;
      expect(JSON.stringify(explain(engine, found.witness, delta, SOURCES).rows), label).not.toContain('null');
    }
    expect(jumps).toBeGreaterThan(5);
  });

  it('have a δ that it confirms', () => {
    for (const { model, label, random } of cases(kind, 100)) {
      const engine = engineFor(model);
      if (openWorstValue(model, 0.6, 200) === undefined || engine.product.natureSeesPreviousState) continue;
      const amount = 0.001 + random() * (kind === 'goal' ? 0.3 : 3);
      const { outcome } = codeOf(() => engine.admissibleDelta({ kind: 'absolute', amount }));
      if (!outcome) {
        expect([kind, DELTAS.some((delta) => Number.isNaN(openWorstValue(model, delta, 1e4)))], label).toEqual([
          'both',
          true,
        ]);
        continue;
      }
      const margin = (delta) => signOf(model) * (openWorstValue(model, delta, 1e5) - engine.nominalValue) + amount;
      // Just before several observations in a row vanish, a run takes more steps than floating point can follow.
      expect(outcome.deltaUpper - outcome.delta, label).toBeLessThanOrEqual(
        outcome.shortfall === 'precision' ? 1e-3 : 1e-7,
      );
      expect(margin(outcome.delta), label).toBeGreaterThan(-1e-7);
      if (outcome.delta < 1) expect(margin(outcome.deltaUpper), label).toBeLessThan(1e-9);
    }
  });

  it('have a sticky δ that no sample breaks, and a witness that does', () => {
    let [certified, all] = [0, 0];
    for (const { model, label, random, pick } of cases(kind, 100)) {
      const engine = engineFor(model, 'sticky');
      const amount = 0.001 + random() * (kind === 'goal' ? 0.3 : 3);
      let polls = 0;
      engine.budget.context = { ...engine.budget.context, isCancelled: () => polls++ > 300 };
      const { outcome, witness: found } = codeOf(() => engine.admissibleDelta({ kind: 'absolute', amount }));
      if (!outcome) {
        expect(kind, label).toBe('both');
        continue;
      }
      all++;
      if (outcome.status === 'certified') certified++;
      const margin = (Z) =>
        signOf(model) * (openValue(model, (n, t) => Z[model.action[n]][t]) - engine.nominalValue) + amount;
      const options = model.Z.map((rows, a) => rows.map((_, t) => corners(bounds(model, a, t, outcome.delta))));
      for (const index of range(40)) {
        const between = (first, second, share) => first.map((p, o) => p + share * (second[o] - p));
        const Z = options.map((rows) => rows.map((row) => between(pick(row), pick(row), (index % 2) * random())));
        expect(margin(Z), label).toBeGreaterThan(-1e-7);
      }
      if (outcome.witnessValue === undefined) continue;
      const witness = sensorOf(model, engine, found.point);
      witness.forEach((rows, a) =>
        rows.forEach((z, t) => expect(isInBall(model, a, t, outcome.deltaUpper, z)).toBe(true)),
      );
      // Plain elimination loses digits where an observation has all but vanished.
      expect(margin(witness), label).toBeLessThan(witness.flat(2).some((p) => p > 0 && p < 1e-6) ? 1e-5 : 1e-9);
    }
    expect(certified / all).toBeGreaterThan(0.95);
  });
});

it('agrees on components that are too large for elimination', () => {
  for (const { model, label } of cases('goal', 10, { states: 14, nodes: 6, observations: 3 })) {
    const engine = engineFor(model);
    const { outcome, witness: found } = engine.worstValue(0.15);
    const longRun = engineFor({ ...model, horizon: 20_000 }).worstValue(0.15).outcome.worstValue;
    expect(outcome.status, label).toBe('certified');
    expect(outcome.worstValue, label).toBeCloseTo(replay(model, engine, found), 6);
    expect(outcome.worstValue, label).toBeCloseTo(longRun, 4);
  }
});

describe.each(['nonsticky', 'sticky'])('%s', (variant) => {
  /** Looks until it has seen the signal so many times in a row, and then docks, which goes wrong one time in twenty. */
  const waiting = (signals, changes) =>
    handCase({
      // prettier-ignore
      T: [[[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[0, 0.95, 0.05], [0, 1, 0], [0, 0, 1]]],
      Z: range(2).map(() => range(3).map(() => [0.25, 0.75])),
      rewards: [
        [1, 0, 0],
        [0, 0, 0],
      ],
      start: [1, 0, 0],
      terminal: [false, true, true],
      action: range(signals + 1).map((node) => Number(node === signals)),
      next: range(signals + 1).map((node) => [Math.min(node + 1, signals), 0]),
      discount: 1,
      ...changes,
    });
  const deltaOf = (model, allowance) => engineFor(model, variant).admissibleDelta(allowance).outcome;
  const expectBracket = ({ status, delta, deltaUpper }, truth) =>
    expect([status, delta <= truth, deltaUpper >= truth - 1e-15]).toEqual(['certified', true, true]);

  it.each([1, 3, 40])('finds the jump after %i signals, however long the wait just before it', (signals) => {
    const model = waiting(signals, { reach: [false, true, false] });
    for (const value of [0.9, 0.95]) {
      const outcome = deltaOf(model, { kind: 'threshold', value });
      expectBracket(outcome, 0.25);
      expect([outcome.delta < 0.25, outcome.witnessValue]).toEqual([true, expect.closeTo(0, 12)]);
    }
  });

  it('takes an endless cost for a witness', () => {
    const outcome = deltaOf(waiting(1, { cost: true }), { kind: 'threshold', value: 1e9 });
    expectBracket(outcome, 0.25 - 1e-9);
    expect(outcome.witnessValue).toBe(Number.MAX_VALUE);
  });

  it('finds δ under a region where the cost is beyond floating point', () => {
    // Ten signals in a row take (p⁻¹⁰ − 1) / (1 − p) looks.
    const cost = (p) => (p ** -10 - 1) / (1 - p);
    expectBracket(deltaOf(waiting(10, { cost: true }), { kind: 'threshold', value: cost(0.23) }), 0.02);
  });

  it('does not wait for ever where waiting pays', () => {
    // The reward is 1 / (0.25 + δ).
    expectBracket(deltaOf(waiting(1), { kind: 'threshold', value: 1.25 }), 0.55);
  });

  it('refuses a nominal value that floating point cannot find', () => {
    expect(codeOf(() => engineFor(waiting(40, { cost: true }), variant))).toBe('robustness/runs-too-long');
  });
});

describe.each(['goal', 'cost', 'reward', 'both', 'until'])('beyond the search: %s', (kind) => {
  it('the interval chain has the worst value', () => {
    let compared = 0;
    for (const { model, label } of cases(kind, 40, { open: false })) {
      const [engine, wanted] = [engineFor(model), openWorstValue(model, 0.05)];
      const chain = codeOf(() => intervalChain(engine, 0.05));
      if (['both', 'until'].includes(kind) && chain === 'export/no-interval-chain') continue;
      expect([Math.min(...chain.rewards), chain.withoutZeros], label).toEqual([0, undefined]);
      const got = chainValue(chain);
      if (got === undefined || wanted === undefined || engine.product.natureSeesPreviousState) continue;
      expect(got, label).toBeCloseTo(wanted, 6);
      compared++;
    }
    expect(compared).toBeGreaterThan(10);
  });

  it('simulated means agree with the witness, trapped runs included', () => {
    for (const { model, label, pick } of cases(kind, 25)) {
      const engine = engineFor(model);
      const { witness: found } = codeOf(() => engine.worstValue(pick(DELTAS)));
      if (!found) continue;
      const witness = new WitnessModel(engine, found);
      const { mean, low, high } = simulate(engine.problem, witness, { episodes: 2000, seed: 1 }, engine.budget);
      if (Math.abs(witness.value) < Number.MAX_VALUE)
        expect(Math.abs(mean - witness.value), label).toBeLessThan(high - low + 1e-9);
      else expect(mean, label).toBe(witness.value);
    }
  });
});
