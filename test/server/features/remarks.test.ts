import { expect, it } from 'vitest';
import { fixture, TIGER } from '../../cli/support.js';
import { eventually, LspClient } from '../lsp-client.js';

async function opened(text) {
  const client = await LspClient.start({ files: { 't.leeway': text } });
  await client.open('t.leeway');
  return client;
}

it('says in the lens what the zeros hide', async () => {
  const client = await opened(fixture('misleads/zeros.leeway'));
  await eventually(() => client.titles('t.leeway')).toContain(
    'δ = 0.5029 · cost 694.1 → 763.6 · δ = 0.02147 with support open',
  );
});

it('marks an annotation that the result contradicts, and updates it', async () => {
  const client = await opened(TIGER);
  await client.execute('leeway.annotate', { uri: client.uri('t.leeway'), name: 'Drift' });
  const annotated = client.text('t.leeway');
  await client.replace('t.leeway', /delta: [\d.]+/.exec(annotated)![0], 'delta: 0.0001');
  const diagnostic = await client.diagnostic('t.leeway', ({ code }) => code === 'annotation/contradicted');
  await client.execute('leeway.run', { uri: client.uri('t.leeway'), name: 'Drift' });
  const [update] = await client.actions('t.leeway', diagnostic);
  expect(update.title).toBe('Update the annotation');
  await client.perform(update);
  expect(client.text('t.leeway')).toBe(annotated);
  await eventually(() => client.codes('t.leeway')).toEqual([]);
  expect(JSON.stringify(await client.lenses('t.leeway'))).not.toContain('The annotation says');
});
