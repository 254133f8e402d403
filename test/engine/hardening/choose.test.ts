import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Study } from '../../../src/analysis/study/study.js';
import { farSmaller } from '../../../src/engine/hardening/choose.js';
import { hardenController } from '../../../src/engine/hardening/harden.js';
import { UNATTENDED } from '../../unattended.js';

const sized = (nodes: number, delta: number) => ({ nodes, delta });

test('a far larger controller gives way to the smallest that is within 1% of it', () => {
  const [best, others] = [sized(184, 0.1009), [sized(30, 0.1005), sized(13, 0.1), sized(7, 0.099)]];
  expect(farSmaller(best, others)).toEqual(sized(13, 0.1));
});

test.each([
  ['gains more', sized(184, 0.1011)],
  ['is under five times as large', sized(64, 0.1001)],
])('it stays if it %s', (_, best) => expect(farSmaller(best, [sized(13, 0.1)])).toBeUndefined());

test('one that is small itself stays', () => {
  expect(farSmaller(sized(30, 0.1001), [sized(2, 0.1)])).toBeUndefined();
});

describe('where counting the steps of a horizon gains under 1%', () => {
  async function hardened(options = {}) {
    const request = { file: resolve('examples/crying-baby.leeway'), name: 'Drift', overrides: { horizon: 40 } };
    const { engine, settings } = await Study.open(request, {});
    return hardenController(engine, settings.allowance(), { mostWork: 1e8, ...options }, UNATTENDED);
  }

  test('the result is small, and a requirement or a cap gets the large one', { timeout: 120_000 }, async () => {
    const { nodes, delta, larger } = await hardened();
    expect(larger.nodes).toBeGreaterThanOrEqual(5 * nodes);
    expect(larger.delta / delta).toBeGreaterThan(1);
    expect(larger.delta / delta).toBeLessThanOrEqual(1.01);
    for (const options of [{ required: larger.delta }, { nodes: 1000 }])
      expect(await hardened(options)).toMatchObject({ ...larger, larger: undefined });
  });
});
