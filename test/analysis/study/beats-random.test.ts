// The lead over a rival, from the text of a model, against the dense implementation on a grid of fixed models.
import { describe, expect, test } from 'vitest';
import type { Study } from '../../../src/analysis/study/study.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { bothValues } from '../../../src/engine/explain/both-values.js';
import { WitnessModel } from '../../../src/engine/explain/witness.js';
import { tableOf } from '../../../src/engine/product/product.js';
import { stateName } from '../../../src/model/pomdp.js';
import { randomCase, randomSource } from '../../engine/support/cases.js';
import { bounds, moveBounds, range, signOf, startBounds, valueUnder } from '../../engine/support/dense.js';
import { openValue, randomOpenCase } from '../../engine/support/open-ended.js';
import { MAIN } from '../../language/check.js';
import { studiesOf, textOf } from './random-text.js';

const ROUNDS = Number(process.env.LEEWAY_ROUNDS ?? 1);
const STEPS = 4;

function withRival(model, seed: number) {
  const { below } = randomSource(seed + 3);
  return { ...model, rival: { action: [below(2), 0], next: range(2).map(() => [below(2), below(2)]) } };
}

function rivalText({ rival }): string {
  const edges = (n) => rival.next[n].map((m, o) => `o[${o}] -> n${m}`).join();
  return `\ncontroller D for M { start n0 ${rival.action.map((a, n) => `node n${n}: a${a} { ${edges(n)} }`).join(' ')} }`;
}

function valuesOf(model): { own: number; rival: number } {
  const isOpen = model.discount === 1 && model.horizon === Infinity;
  const value = (m) => (isOpen ? openValue(m, (n, t) => m.Z[m.action[n]][t]) : valueUnder(m, m.Z));
  return { own: value(model), rival: value({ ...model, ...model.rival }) };
}

function leadOf(model): number {
  const { own, rival } = valuesOf(model);
  return signOf(model) * (own - rival);
}

/** Each row with its limits. At most two entries of a row can move in these cases. */
function rowsOf(model, delta: number) {
  const ofActions = (table, limits) =>
    model[table].flatMap((rows, a) =>
      rows.map((_, s) => ({ of: (m) => m[table][a][s], limits: limits(model, a, s, delta) })),
    );
  return [...ofActions('Z', bounds), ...ofActions('T', moveBounds), { of: (m) => m.start, limits: startBounds(model) }];
}

function leastOnGrid(model, delta: number): number {
  const copy = structuredClone(model);
  const least = ([row, ...others]): number => {
    if (!row) return leadOf(copy);
    const [first, second] = range(row.limits.length).filter((at) => row.limits[at][1] > 0);
    if (second === undefined || row.limits.every(([low, high]) => low === high)) return least(others);
    const low = Math.max(row.limits[first][0], 1 - row.limits[second][1]);
    const high = Math.min(row.limits[first][1], 1 - row.limits[second][0]);
    const at = (step: number): number => {
      row.of(copy)[first] = low + ((high - low) * step) / STEPS;
      row.of(copy)[second] = 1 - row.of(copy)[first];
      return least(others);
    };
    return Math.min(...range(STEPS + 1).map(at));
  };
  return least(rowsOf(model, delta));
}

/** The dense model that a witness stands for, which must lie in its ball. */
function modelOf(model, { engine: { product, problem } }: Study, { point = product.rows.nominal, delta }) {
  const { rows } = product;
  const copy = structuredClone(model);
  const numberOf = (state: number): number => Number(/\d+/.exec(stateName(problem.pomdp, state)));
  for (const row of range(rows.count)) {
    const [table, s, a] = [tableOf(rows, row), numberOf(rows.modelRow[row] >> 1), rows.modelRow[row] % 2];
    const dense = table === 'initial' ? copy.start : copy[table === 'sensor' ? 'Z' : 'T'][a][s];
    for (let entry = rows.offsets[row]; entry < rows.offsets[row + 1]; entry++)
      dense[table === 'sensor' ? rows.outcomes[entry] : numberOf(rows.outcomes[entry])] = point[entry];
  }
  for (const { of, limits } of rowsOf(model, delta))
    expect(limits.every(([low, high], at) => of(copy)[at] > low - 1e-9 && of(copy)[at] < high + 1e-9)).toBe(true);
  return copy;
}

function caseOf(kind: string, seed: number) {
  const { random, pick } = randomSource(seed + 5);
  const sizes = { actions: 2, observations: 2, nodes: 2, perturbed: [0], floor: 0, open: false };
  const plain =
    kind === 'discounted'
      ? randomCase(seed, { ...sizes, states: 2, zeros: 0, discount: pick([0.3, 0.5]), horizon: Infinity })
      : kind === 'finite'
        ? randomCase(seed, { ...sizes, states: 2, zeros: 0, discount: pick([0, 0.9, 1]), horizon: pick([1, 2, 4]) })
        : randomOpenCase(seed, kind, { ...sizes, states: 3 });
  const hasTwoStates = plain.start.length === 2;
  const other = hasTwoStates ? 1 : pick([1, 2]);
  const start = plain.start.map((_, s) => (s === 0 ? 0.6 : s === other ? 0.4 : 0));
  const startRanges = random() < 0.5 ? start.map((p) => (p > 0 ? [p - 0.05, p + 0.05] : [0, 0])) : undefined;
  const drift = [hasTwoStates ? pick(['sensor', 'transitions']) : 'sensor'];
  return withRival({ ...plain, start, startRanges, drift }, seed);
}

describe.each(['discounted', 'finite', 'goal', 'cost', 'until'])('%s', (kind) => {
  test('no model on the grid has less of a lead than is proved, and the witness has what it claims', async () => {
    for (let seed = 0, compared = 0; compared < 8 * ROUNDS; seed++) {
      const model = caseOf(kind, seed);
      const nominal = leadOf(model);
      const least = Number.isFinite(nominal) ? leastOnGrid(model, 0.08) : NaN;
      if (!Number.isFinite(least) || least > nominal - 1e-4) continue;
      compared++;
      const threshold = (2 * least + leastOnGrid(model, 0)) / 3 - 1e-6;
      const text = textOf(model, seed % 2 === 0, `beats D value >= ${threshold}`) + rivalText(model);
      for (const study of await studiesOf(text)) {
        const { engine } = study;
        expect(engine.nominalValue, text).toBeCloseTo(nominal, 8);
        const { outcome, witness } = engine.worstValue(0.08, { tolerance: 1e-7 });
        expect(outcome.worstValue, text).toBeLessThanOrEqual(least + 1e-9);
        expect(outcome.worstValue, text).toBeCloseTo(leadOf(modelOf(model, study, witness)), 5);
        const both = bothValues(engine, new WitnessModel(engine, witness));
        const { own, rival } = valuesOf(modelOf(model, study, witness));
        expect(both, text).toEqual({ own: expect.closeTo(own, 8), rival: expect.closeTo(rival, 8) });

        const found = study.admissibleDelta();
        expect(found.outcome.status, text).toBe('certified');
        expect(leastOnGrid(model, found.outcome.delta), text).toBeGreaterThanOrEqual(threshold - 1e-9);
        if (found.outcome.delta < 1)
          expect(leadOf(modelOf(model, study, found.witness)), text).not.toBeGreaterThan(threshold + 1e-9);
      }
    }
  }, 600_000);
});

test('varied constants in the start, the moves, the sensor and the rewards', async () => {
  for (let seed = 0, compared = 0; compared < 8 * ROUNDS; seed++) {
    const { pick } = randomSource(seed);
    const fixed = { states: 2, actions: 2, observations: 2, nodes: 2, zeros: 0, ends: false, readsObservation: false };
    const plain = withRival(randomCase(seed, { ...fixed, discount: 0.5, horizon: pick([3, Infinity]) }), seed);
    const variesStart = seed % 2 === 0;
    const at = (p: number, price: number) => ({
      ...plain,
      start: variesStart ? [p, 1 - p] : plain.start,
      T: plain.T.with(1, plain.T[1].with(0, [p * p, 1 - p * p])),
      Z: plain.Z.with(0, plain.Z[0].with(1, [p, 1 - p])),
      R: plain.R.with(
        0,
        plain.R[0].map((rows) => rows.map((row) => row.map((r) => r + price))),
      ),
    });
    const steps = range(9).map((step) => step / 4 - 1);
    const leads = (delta: number): number[] =>
      steps.flatMap((x) => steps.map((y) => leadOf(at(0.5 + 0.3 * delta * x, 2 + delta * y))));
    const [nominal, least] = [leadOf(at(0.5, 2)), Math.min(...leads(1))];
    if (least > nominal - 1e-3) continue;
    compared++;
    const threshold = (nominal + least) / 2;
    const [model] = textOf({ ...plain, drift: [] }, true).split(' robustness');
    const text =
      model
        .replace('pomdp M {', `pomdp M { const p = 0.5 const price = 2 ${plain.cost ? 'cost' : 'reward'} a0: price`)
        .replace(/^initial .*/m, (line) => (variesStart ? 'initial { s[0]: p, s[1]: rest }' : line))
        .replace(/^(transition a1 when s\[0\] ->).*/m, '$1 { s[0]: p * p, s[1]: rest }')
        .replace(/^(observe a0 when s\[1\] ->).*/m, '$1 { o[0]: p, o[1]: rest }') +
      `${rivalText(plain)} robustness B of C { beats D vary p in 0.2..0.8, price in 1..3 value >= ${threshold} }`;
    const overrides = { horizon: plain.horizon < Infinity ? plain.horizon : undefined };
    const result = await run({ file: MAIN, unsaved: { [MAIN]: text }, overrides, explain: true });
    const worst = at(result.worstConstants.p, result.worstConstants.price);
    expect([result.status, result.nominalValue], text).toEqual(['certified', expect.closeTo(nominal, 8)]);
    expect(Math.min(...leads(result.delta)), text).toBeGreaterThanOrEqual(threshold - 1e-9);
    expect(leadOf(worst), text).toBeCloseTo(threshold, 5);
    const { own, rival } = valuesOf(worst);
    expect(result.explanation.witness.values).toEqual({ own: expect.closeTo(own, 8), rival: expect.closeTo(rival, 8) });
    // The lead is linear in the price.
    const ends = [1, 3].map((price) => leadOf(at(0.5, price)));
    expect(result.constantRanges[1].swing, text).toMatchObject({
      least: expect.closeTo(Math.min(...ends), 5),
      greatest: expect.closeTo(Math.max(...ends), 5),
    });
  }
}, 600_000);
