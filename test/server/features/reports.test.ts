import { expect, test } from 'vitest';
import { eventually, LspClient } from '../lsp-client.js';
import { COIN, TIGER } from '../models.js';

const FILE = 'model.leeway';

async function reported(text, selection = {}, mode = 'manual') {
  const client = await LspClient.start({ mode, options: { reportPanel: true } });
  await client.open(FILE, text);
  await client.connection.sendNotification('leeway/openReport', { uri: client.uri(FILE), ...selection });
  await eventually(() => client.reports.at(-1)?.data.complete).toBe(true);
  return client;
}

const results = (client) => client.reports.at(-1).data.entries.map(({ result }) => result);

test('a report on a file fills in, block by block', async () => {
  const client = await reported(TIGER);
  expect(results(client).map(({ name }) => name)).toEqual(['Drift', 'Miscalibration']);
  expect(client.reports.some(({ data }) => data.entries.length > 0 && !data.complete)).toBe(true);
});

test('a report on one block has both variants on request', async () => {
  const client = await reported(TIGER, { name: 'Miscalibration', bothVariants: true });
  expect(
    results(client)
      .map(({ variant }) => variant)
      .sort(),
  ).toEqual(['nonsticky', 'sticky']);
});

test('a report for older text says so, until the change is undone', async () => {
  const client = await reported(COIN);
  await client.replace(FILE, '0.8', '0.9');
  await eventually(() => client.reports.at(-1).notice).toContain('changed');
  await client.replace(FILE, '0.9', '0.8');
  await eventually(() => client.reports.at(-1).notice).toBeUndefined();
});

test('with live results, a report follows the text', async () => {
  const client = await reported(COIN, {}, 'onType');
  await client.replace(FILE, '0.8', '0.9');
  await eventually(() => results(client)[0]?.delta).toBeCloseTo(0.30005, 6);
  expect(client.reports.at(-1).notice).toBeUndefined();
});

test("with live results, a report's places follow a change of layout", async () => {
  const client = await reported(COIN, {}, 'onType');
  const startLine = () =>
    results(client)[0]?.explanation?.graph.nodes.find(({ start }) => start).place.range.start.line;
  const before = COIN.split('\n').findIndex((line) => line.includes('node first'));
  expect(startLine()).toBe(before);
  await client.replace(FILE, 'start first', 'start first\n');
  await eventually(startLine).toBe(before + 1);
});
