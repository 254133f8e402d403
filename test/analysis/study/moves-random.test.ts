// Doubt in transitions and the start, from the text of a model to its worst value, against the dense implementation.
import { describe, expect, test } from 'vitest';
import { Study } from '../../../src/analysis/study/study.js';
import { convert } from '../../../src/analysis/tasks/convert/convert.js';
import { attempt } from '../../../src/model/diagnostic.js';
import { randomCase, randomSource, withDoubt } from '../../engine/support/cases.js';
import { nonStickyValue, range, valueUnder } from '../../engine/support/dense.js';
import { openValue, openWorstValue, randomOpenCase } from '../../engine/support/open-ended.js';
import { MAIN, pathOf } from '../../language/check.js';
import { studiesOf, textOf } from './random-text.js';

const ROUNDS = Number(process.env.LEEWAY_ROUNDS ?? 1);
const COPY = pathOf('copy.leeway');

const worstOf = ({ engine }: Study, delta: number) => engine.worstValue(delta, { tolerance: 1e-10 }).outcome.worstValue;

function discountedCase(seed: number) {
  const { random, below } = randomSource(seed + 1);
  const plain = randomCase(seed, { states: 2 + (seed % 3), observations: 2 + (seed % 2) });
  const paid = () => plain.start.map(() => below(3));
  const R = plain.R.map((rows) => rows.map((row) => paid().map((extra, t) => row[t].map((r) => r + extra))));
  const perturbedStates = random() < 0.3 ? plain.start.map((_, s) => s === 0 || random() < 0.5) : undefined;
  return withDoubt({ ...plain, R, perturbedStates }, seed);
}

test('with a horizon or a discount, whole and on demand', async () => {
  for (const seed of range(30 * ROUNDS)) {
    const model = discountedCase(seed);
    const text = textOf(model, seed % 2 === 0);
    for (const study of await studiesOf(text)) {
      expect(study.engine.nominalValue, text).toBeCloseTo(valueUnder(model, model.Z), 8);
      expect(worstOf(study, 0.1), text).toBeCloseTo(nonStickyValue(model, 0.1), 7);
    }
  }
}, 600_000);

test('a flat copy has the same worst value', async () => {
  for (const seed of range(20 * ROUNDS)) {
    const model = discountedCase(seed);
    const text = textOf(model, seed % 2 === 1);
    const { files } = await convert({ file: MAIN, unsaved: { [MAIN]: text }, out: COPY });
    const [copy] = await studiesOf(files[0].text, COPY);
    expect(worstOf(copy, 0.1), text).toBeCloseTo(nonStickyValue(model, 0.1), 7);
  }
}, 600_000);

test('a .pomdp file keeps the rewards of each move', async () => {
  const out = pathOf('copy.pomdp');
  for (const seed of range(20 * ROUNDS)) {
    const ranged = discountedCase(seed);
    const model = { ...ranged, moveRanges: undefined, startRanges: undefined, perturbedStates: undefined, open: false };
    const text = textOf({ ...ranged, perturbedStates: undefined, open: false }, true);
    const { files } = await convert({ file: MAIN, unsaved: { [MAIN]: text }, out });
    const rest = text.slice(text.indexOf('controller C')).replace(/o\[(\d)\]/g, 'o_$1');
    const request = { file: COPY, unsaved: { [out]: files[0].text, [COPY]: `pomdp M from "copy.pomdp"\n${rest}` } };
    // Costs are written as negative rewards.
    const found = (model.cost ? -1 : 1) * worstOf(await Study.open(request), 0.1);
    expect(found, text).toBeCloseTo(nonStickyValue(model, 0.1), 7);
  }
}, 600_000);

describe.each(['goal', 'cost', 'until'])('where a transition can vanish: %s', (kind) => {
  test('the worst value is the least over every corner', async () => {
    for (let seed = 0, compared = 0; compared < 15 * ROUNDS; seed++) {
      const plain = randomOpenCase(seed, kind, { states: 3, nodes: 2, observations: 2 });
      const R = plain.R.map((rows) => rows.map((row) => row.map(([, paid], t) => (t === 0 ? [0, 0] : [paid, paid]))));
      const model = withDoubt({ ...plain, R }, seed);
      const delta = randomSource(seed).pick([0.05, 0.25, 0.5, 1]);
      const nominal = openValue(model, (n, t) => model.Z[model.action[n]][t]);
      const wanted = Number.isFinite(nominal) ? openWorstValue(model, delta, 300) : undefined;
      if (wanted === undefined || wanted === nominal) continue;
      compared++;
      const text = textOf(model, seed % 2 === 0);
      for (const study of await studiesOf(text)) {
        const found = attempt(() => worstOf(study, delta)) as number;
        if (Number.isFinite(wanted)) expect(found, text).toBeCloseTo(wanted, 6);
        else expect(2 * found, text).toBe(wanted);
      }
    }
  }, 600_000);
});
