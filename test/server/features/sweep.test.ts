import { expect, test } from 'vitest';
import { eventually, LspClient } from '../lsp-client.js';
import { MACHINE } from '../models.js';

const FILE = 'm.leeway';

/** δ = 1.9 − 17 / price, so a price of 8 misses, 9 has 0.01111, and 11 has 0.3545. */
async function opened(lines) {
  const block = ['horizon 2', 'drift transitions', 'value >= 17', ...lines].join('\n  ');
  const client = await LspClient.start({ options: { reportPanel: true } });
  await client.open(FILE, `${MACHINE}robustness Prices of Run {\n  ${block}\n}\n`);
  return client;
}

test('the lens sums a sweep up, and a point that misses is marked and prevents an annotation', async () => {
  const client = await opened(['sweep price in 8..11']);
  await eventually(() => client.titles(FILE)).toContain(
    'holds for price ≥ 9 in 8..11, with δ ≥ 0.01111 · 1 point misses the threshold',
  );
  expect(await client.titles(FILE)).not.toContain('Annotate');
  expect(await client.titles(FILE)).not.toContain('Harden');
  await eventually(() => client.diagnostics(FILE).map(({ message }) => message)).toEqual([
    expect.stringMatching(/^At price = 8: /),
  ]);
  expect(await client.actions(FILE, client.diagnostics(FILE)[0])).toEqual([]);
  await client.execute('leeway.annotate', { uri: client.uri(FILE) });
  expect(client.text(FILE)).not.toContain('@admissible');
});

test('a requirement is judged at every point, and the annotation has the least δ', async () => {
  const client = await opened(['sweep price in [11, 9]', 'require delta >= 0.1']);
  await eventually(() => client.titles(FILE)).toContain(
    'holds for price = 11, with δ ≥ 0.3545 · 1 point fails the require',
  );
  await client.diagnostic(FILE, ({ message }) => message.startsWith('At price = 9: require delta >= 0.1 fails'));
  await client.replace(FILE, 'require delta >= 0.1', '');
  await eventually(() => client.titles(FILE)).toContain('holds for price = 9, 11, with δ ≥ 0.01111');
  await client.click(FILE, 'Annotate');
  await eventually(() => client.text(FILE)).toContain('@admissible(delta: 0.01111');
  await eventually(() => client.titles(FILE)).not.toContain('Annotate');
  await eventually(() => client.codes(FILE)).toEqual([]);
});

test('a large grid waits for a click', async () => {
  const client = await opened(['sweep price in 9..24', 'sweep wear in [0.05, 0.1]']);
  await eventually(() => client.titles(FILE)).toContain('Run 32 points');
  await client.click(FILE, 'Run 32 points');
  await eventually(() => client.titles(FILE)).toContain('holds at all 32 points, with δ ≥ 0.01111');
});

test('the report and the worst value cover every point', async () => {
  const client = await opened(['sweep price in 10..11']);
  const uri = client.uri(FILE);
  const { points } = await client.execute('leeway.evaluate', { uri, delta: 0.1 });
  expect(points.map(({ result }) => result.worstValue)).toEqual([expect.closeTo(18, 6), expect.closeTo(19.8, 6)]);
  await client.connection.sendNotification('leeway/openReport', { uri });
  await eventually(() => client.reports.at(-1)?.data.complete).toBe(true);
  expect(client.reports.at(-1).data.sweeps[0].points).toMatchObject([
    { at: { price: 10 }, result: { delta: expect.closeTo(0.2, 6) } },
    { at: { price: 11 }, result: { delta: expect.closeTo(1.9 - 17 / 11, 6) } },
  ]);
});

test('a sweep shows its progress, and once stopped it counts the points that were not run', async () => {
  const client = await opened(['sweep price in 9..1008']);
  await eventually(() => client.titles(FILE)).toContain('Run 1,000 points');
  const running = client.click(FILE, 'Run 1,000 points');
  await eventually(() => client.titles(FILE)).toMatch(/[1-9]\d* of 1,000 points done/);
  await client.click(FILE, 'Stop');
  await running;
  await eventually(() => client.titles(FILE)).toContain('points were not run');
  expect(await client.titles(FILE)).not.toContain('Annotate');
});
