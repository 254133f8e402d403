import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { ResultCache } from '../../../server/work/result-cache.js';
import { run } from '../../../src/analysis/tasks/run.js';

it('replaces just the note on the time limit in a real result', async () => {
  const overrides = { timeout: 1e-9, constants: { n: '12' }, allowance: { kind: 'relative', percent: 0.5 } } as const;
  const timedOut = await run({ file: resolve('examples/rock-sample.leeway'), name: 'Discounted', overrides });
  expect(timedOut.shortfall).toBe('timeout');
  const cache = new ResultCache();
  cache.add({ result: { ...timedOut, delta: 0, deltaUpper: 0.9 }, final: false, rulePlaces: [] });
  cache.add({ result: { ...timedOut, delta: 0, deltaUpper: 1, shortfall: 'stopped' }, final: true, rulePlaces: [] });
  const { result, final } = cache.get(timedOut.inputs)!;
  expect([result.deltaUpper, result.shortfall, final]).toEqual([0.9, 'stopped', true]);
  expect(result.notes).toEqual([
    ...timedOut.notes.filter((note) => !note.includes('time limit')),
    expect.stringContaining('stopped'),
  ]);
});
