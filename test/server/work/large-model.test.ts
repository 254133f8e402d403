import { expect, it } from 'vitest';
import { guessing } from '../../guessing.js';
import { eventually, LspClient } from '../lsp-client.js';

it('gives a block its δ where the model is too large to check whole', async () => {
  const client = await LspClient.start({ files: { 'vast.leeway': guessing(1e9) } });
  await client.open('vast.leeway');
  await eventually(() => client.titles('vast.leeway')).toMatch(/δ = 0\.(2|1999)/);
  expect(await client.titles('vast.leeway')).not.toMatch(/\d states ·/);
});
