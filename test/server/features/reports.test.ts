import { expect, test } from 'vitest';
import { eventually, LspClient } from '../lsp-client.js';
import { COIN, COIN_MODEL, TIGER } from '../models.js';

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

test('a report follows its block through a new name, typed key by key, and not to a neighbour', async () => {
  const client = await reported(`${COIN}robustness Other of Guess { loss 5% horizon 2 }`, { name: 'Margin' }, 'onType');
  await client.replace(FILE, 'Margin', '');
  await eventually(() => client.reports.at(-1).notice).toContain('errors');
  await client.replace(FILE, 'robustness  of', 'robustness G of');
  await client.replace(FILE, 'G of', 'Gap of');
  await eventually(() => results(client)[0]?.name).toBe('Gap');
  expect(client.reports.at(-1)).toMatchObject({ selection: { name: 'Gap' }, data: { title: 'Gap' } });
  await client.replace(FILE, /robustness Gap[^}]*}/.exec(client.text(FILE))![0], '');
  await eventually(() => client.reports.at(-1).notice).toContain('no such');
});

test('a report follows an untitled document into its file, and that file through a rename', async () => {
  const client = await LspClient.start({ mode: 'manual' });
  const isWhole = () => client.reports.at(-1)?.data.complete && !client.reports.at(-1).notice;
  await client.open('untitled:Untitled-1', COIN);
  await client.connection.sendNotification('leeway/openReport', { uri: 'untitled:Untitled-1' });
  await eventually(isWhole).toBe(true);
  await client.open(FILE, `${COIN}\n`);
  await client.close('untitled:Untitled-1');
  await eventually(() => isWhole() && results(client)[0].file).toMatch(/model\.leeway$/);

  await client.close(FILE);
  const files = [{ oldUri: client.uri(FILE), newUri: client.uri('new.leeway') }];
  await client.connection.sendNotification('workspace/didRenameFiles', { files });
  await client.open('new.leeway', COIN);
  await eventually(() => isWhole() && results(client)[0].file).toMatch(/new\.leeway$/);
});

test('on a file with no block a report says how to get one, and fills in when there is one', async () => {
  const client = await LspClient.start({ mode: 'manual' });
  await client.open(FILE, COIN_MODEL);
  await client.connection.sendNotification('leeway/openReport', { uri: client.uri(FILE) });
  await eventually(() => client.reports.at(-1)?.notice).toMatch(/has none yet.*Solve/);
  await client.replace(FILE, COIN_MODEL, COIN);
  await eventually(() => results(client)[0]?.delta).toBeCloseTo(0.20005, 6);
});

test('a report that a window restores in an untrusted folder starts no search', async () => {
  const client = await LspClient.start({ options: { trusted: false } });
  await client.open(FILE, COIN);
  await client.connection.sendNotification('leeway/openReport', { uri: client.uri(FILE), restored: true });
  await eventually(() => client.reports.at(-1)?.notice).toContain('Show the report again');
  expect(client.backgroundPid()).toBeUndefined();
});

test('a report is saved as a page, and under no other kind of name', async () => {
  const client = await LspClient.start({ mode: 'manual' });
  await client.open(FILE, COIN);
  for (const out of [FILE, 'coin.html'])
    await client.execute('leeway.writeReport', { uri: client.uri(FILE), out: client.uri(out) });
  expect(client.messages).toEqual([expect.stringContaining('must end in .html'), 'Wrote coin.html.']);
  const data = JSON.parse(/id="report-data">(.*?)<\/script>/.exec(client.read('coin.html'))![1]);
  expect(data.entries[0].result.delta).toBeCloseTo(0.20005, 6);
});
