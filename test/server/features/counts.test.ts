import { expect, test } from 'vitest';
import { eventually, LspClient } from '../lsp-client.js';
import { COIN } from '../models.js';

const TEXT = COIN.replace(/observe look when heads.*\n.*/, 'observe look -> counts from "m.csv"');
const csv = (samples) => `,saw_heads,saw_tails\nheads,${samples},0\ntails,0,${samples}\n`;

test('the editor follows a file of counts, and marks its faulty cell', async () => {
  const client = await LspClient.start({ files: { 'coin.leeway': TEXT, 'm.csv': csv(40) } });
  await client.open('coin.leeway');
  // The least chance is 0.0125^(1 / samples).
  await eventually(() => client.titles('coin.leeway')).toContain(
    'δ = 0.2962 beyond the 95% confidence ranges · value 1 → 0.6',
  );
  client.write('m.csv', csv(400));
  await eventually(() => client.titles('coin.leeway')).toContain('δ = 0.3891 beyond');

  client.write('m.csv', csv('0.5'));
  const { range } = await client.diagnostic('m.csv', ({ code }) => code === 'counts/not-a-count');
  expect(range).toEqual({ start: { line: 1, character: 6 }, end: { line: 1, character: 9 } });
  await eventually(() => client.codes('coin.leeway')).toEqual(['import/has-errors']);

  client.write('m.csv', csv(40));
  await eventually(() => client.codes('m.csv')).toEqual([]);
  await eventually(() => client.titles('coin.leeway')).toContain('δ = 0.2962 beyond');
});

test('a large table is read only in the background', async () => {
  const large = (samples) => csv(samples) + '# a remark\n'.repeat(6000);
  const client = await LspClient.start({ files: { 'coin.leeway': TEXT, 'm.csv': large(40) } });
  await client.open('coin.leeway');
  await eventually(() => client.titles('coin.leeway')).toContain('δ = 0.2962 beyond');
  await client.withBackgroundPaused(async () => {
    client.write('m.csv', large('0.5'));
    await eventually(() => client.titles('coin.leeway')).toMatch(/^Reading a large file/);
    expect(await client.ask('hover', 'coin.leeway', 'observe')).not.toBeNull();
    expect(await client.ask('rename', 'coin.leeway', 'look', { newName: 'peek' })).not.toBeNull();
    expect(client.codes('coin.leeway')).not.toContain('import/has-errors');
  });
  await client.diagnostic('m.csv', ({ code }) => code === 'counts/not-a-count');
  await eventually(() => client.codes('coin.leeway')).toContain('import/has-errors');

  client.write('m.csv', csv(400));
  await eventually(() => client.titles('coin.leeway')).toContain('δ = 0.3891 beyond');
});

test('a long log is counted in the background, where its groups are compared', async () => {
  const rows = (site, misses) =>
    `heads,saw_heads,${site}\ntails,saw_tails,${site}\n`.repeat(2000) + `heads,saw_tails,${site}\n`.repeat(misses);
  const log = `actual,predicted,site\n${rows('lab', 0)}${rows('field', 100)}`;
  const client = await LspClient.start({ files: { 'coin.leeway': TEXT, 'm.csv': log } });
  await client.open('coin.leeway');
  const { message } = await client.diagnostic('coin.leeway', ({ code }) => code === 'counts/pooled');
  expect(message).toContain(`'where site = "field"'`);

  client.write('m.csv', `actual,predicted,site\n${rows('lab', 0)}${rows('field', 0)}`);
  await eventually(() => client.codes('coin.leeway')).not.toContain('counts/pooled');
});

test.each([
  ['a result', TEXT],
  ['a sweep', TEXT.replace('0.59995', '0.59995 sweep accuracy in [0.7, 0.8]')],
])('the lens of %s has a caveat until the user decides how to count the groups', async (_, text) => {
  const rows = (site) => `heads,saw_heads,${site}\ntails,saw_tails,${site}\n`.repeat(200);
  const log = `actual,predicted,site\n${rows('lab')}${rows('field')}${'heads,saw_tails,field\n'.repeat(40)}`;
  const client = await LspClient.start({ files: { 'coin.leeway': text, 'm.csv': log } });
  await client.open('coin.leeway');
  await eventually(() => client.titles('coin.leeway')).toMatch(/δ [=≥] 0\.\d+[^|]* but see the warning on the table/);
  await client.replace('coin.leeway', '"m.csv"', '"m.csv" where site = any');
  await eventually(() => client.titles('coin.leeway')).toMatch(/δ [=≥] 0\.\d+.*Annotate/);
  expect(await client.titles('coin.leeway')).not.toContain('warning');
});
