import { expect, test } from 'vitest';
import { CHOICES, LENSES } from '../../e2e/choices.js';
import { eventually, LspClient } from '../lsp-client.js';

const FILE = 'choices.leeway';

test('a rival, a missed threshold and a sweep are answered from their lenses', async () => {
  const client = await LspClient.start({ mode: 'manual' });
  await client.open(FILE, CHOICES);
  for (const [run, answer] of [
    [/^Run$/, LENSES.Choice],
    [/^Run$/, LENSES.Short],
    [/^Run 4 points$/, LENSES.Prices],
  ]) {
    const { command } = (await client.lenses(FILE)).find((lens) => run.test(lens.command.title));
    await client.execute(command.command, ...command.arguments);
    await eventually(() => client.titles(FILE)).toMatch(answer);
  }
  // Only the block that misses can be hardened.
  expect((await client.titles(FILE)).match(/Harden/g)).toHaveLength(1);
});

test('an error in the rival takes the lead from the lens, and leaves the sweep', async () => {
  const client = await LspClient.start();
  await client.open(FILE, CHOICES);
  for (const answer of [LENSES.Choice, LENSES.Prices]) await eventually(() => client.titles(FILE)).toMatch(answer);
  await client.replace(FILE, 'idle -> off', 'idle -> nowhere');
  await eventually(() => client.titles(FILE)).not.toMatch(LENSES.Choice);
  expect(await client.titles(FILE)).toMatch(LENSES.Prices);
});
