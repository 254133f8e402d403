import { getEventListeners } from 'node:events';
import { expect, it } from 'vitest';
import { withAnySignal } from '../../../server/work/any-signal.js';
import { TIGER } from '../../cli/support.js';
import { eventually, LspClient } from '../lsp-client.js';

it('aborts with any of the signals, and leaves no listener on them', async () => {
  const [first, second] = [new AbortController(), new AbortController()];
  const seen = await withAnySignal([first.signal, undefined, second.signal], async (signal) => {
    const before = signal.aborted;
    second.abort();
    return [before, signal.aborted];
  });
  expect(seen).toEqual([false, true]);
  expect(getEventListeners(first.signal, 'abort')).toEqual([]);
  expect(await withAnySignal([first.signal, second.signal], async ({ aborted }) => aborted)).toBe(true);
});

it('serves without AbortSignal.any, which Node 20.0 lacks', async () => {
  const launcher = [
    '--import',
    'data:text/javascript,delete AbortSignal.any;process.env.NODE_OPTIONS="--import=data:text/javascript,delete(AbortSignal.any)"',
  ];
  const client = await LspClient.start({ files: { 't.leeway': TIGER }, launcher });
  await client.open('t.leeway');
  await eventually(() => client.titles('t.leeway')).toMatch(/2 states.*δ = 0\.\d/);
});
