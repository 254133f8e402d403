import { expect, it } from 'vitest';
import { eventually, LspClient } from '../lsp-client.js';
import { TIGER_MODEL } from '../models.js';

it('says the plan after Solve, and why its δ is 1', async () => {
  // With a sensor that is no better than a coin, opening a door never pays.
  const client = await LspClient.start({ files: { 't.leeway': TIGER_MODEL.replace('= 0.85', '= 0.5') } });
  await client.open('t.leeway');
  await client.click('t.leeway', 'Solve');
  expect(client.messages).toEqual([expect.stringContaining('The plan: always listen.')]);
  await eventually(() => client.titles('t.leeway')).toMatch(
    /δ = 1 · .* · the controller does not depend on its sensor/,
  );
});
