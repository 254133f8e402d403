import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { expect, test } from 'vitest';
import { programOf } from '../../src/language/open-program.js';
import { createLeewayServices } from '../../src/language/services.js';
import { uriOf } from '../../src/language/syntax/places.js';
import { hasErrors } from '../../src/model/diagnostic.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import type { SparseRows } from '../../src/model/sparse.js';
import { UNATTENDED } from '../unattended.js';
import { applyEdits, allOf, MAIN, readerOf } from './check.js';
import { mutate, SEEDS } from './mutations.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 600);
const CONTEXT = { ...UNATTENDED, limits: { ...DEFAULT_LIMITS, states: 5000, entries: 500_000 } };

function expectDistributions({ offsets, values }: SparseRows) {
  for (let row = 0; row + 1 < offsets.length; row++) {
    const entries = values.slice(offsets[row], offsets[row + 1]);
    if (entries.length > 0) expect(entries.reduce((sum, value) => sum + value)).toBeCloseTo(1, 12);
  }
}

test('a mutated file gives sound tables or located diagnostics, never an exception', { timeout: 0 }, async () => {
  const random = xoroshiro128plus(2026);
  const pick = <T>(items: readonly T[]) => items[uniformInt(random, 0, items.length - 1)];
  const { workspace } = createLeewayServices(readerOf({}), CONTEXT.limits).shared;
  let compiled = 0;
  for (let round = 0; round < ROUNDS; round++) {
    let text = pick(SEEDS);
    for (let count = pick([1, 1, 1, 2, 4]); count > 0; count--) text = mutate(text, pick);
    try {
      workspace.LangiumDocuments.deleteDocument(uriOf(MAIN));
      const document = workspace.LangiumDocuments.createDocument(uriOf(MAIN), text);
      await workspace.DocumentBuilder.build([document], { validation: true });
      expect(document.references.map(({ error }) => error?.message).join()).not.toContain('An error occurred');
      const program = programOf(document);
      const diagnostics = allOf(program, CONTEXT);
      for (const { place, message, fixes = [] } of diagnostics) {
        expect([place?.range !== undefined, /\[object|undefined|NaN/.test(message)]).toEqual([true, false]);
        for (const { edits } of fixes) expect(applyEdits(text, edits)).not.toBe(text);
      }
      for (const model of hasErrors(diagnostics) ? [] : program.models) {
        const { initial, transitions, sensor, rewards } = model.compile({}, CONTEXT).pomdp;
        [initial, transitions, sensor].forEach(expectDistributions);
        expect(rewards.every(Number.isFinite)).toBe(true);
        compiled++;
      }
    } catch (cause) {
      throw new Error(`Round ${round} failed on:\n${text}`, { cause });
    }
  }
  expect(compiled).toBeGreaterThan(ROUNDS / 20);
});
