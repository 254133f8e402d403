import { expect, test } from 'vitest';
import { eventually, LspClient } from '../lsp-client.js';
import { COIN, COIN_MODEL, COIN_QUESTION } from '../models.js';

const BALLAST = `// ${'ballast '.repeat(12)}\n`.repeat(3000);
const READING = 'Reading a large file';

test('a large file gets its lenses, diagnostics, fixes and annotation from the background', async () => {
  const client = await LspClient.start();
  await client.open('large.leeway', BALLAST + COIN);
  await eventually(() => client.titles('large.leeway')).toMatch(/^Solve \| 2 states.*δ = 0\.2 /);
  await client.click('large.leeway', 'Annotate');
  expect(client.text('large.leeway').slice(BALLAST.length)).toMatch(/\n@admissible\(delta: 0\.2.*\)\nrobustness/);

  await client.replace('large.leeway', 'start first', 'start firts');
  const diagnostic = await client.diagnostic('large.leeway', ({ message }) => message.includes('firts'));
  await client.perform((await client.actions('large.leeway', diagnostic))[0]);
  await client.replace('large.leeway', '0.8', '0.9');
  await eventually(() => client.titles('large.leeway')).toContain('δ = 0.3 ');
  expect(client.codes('large.leeway')).toEqual([expect.stringContaining('stale')]);
});

test('while the background is held up, the server answers for other files and shows no old δ', async () => {
  const client = await LspClient.start();
  await client.open('large.leeway', BALLAST + COIN);
  await eventually(() => client.titles('large.leeway')).toContain('δ = 0.2 ');
  await client.connection.sendNotification('leeway/openReport', { uri: client.uri('large.leeway') });
  await eventually(() => client.reports.at(-1)?.data.complete).toBe(true);
  await client.withBackgroundPaused(async () => {
    await client.replace('large.leeway', '0.8', '0.9');
    expect(await client.titles('large.leeway')).toMatch(new RegExp(`^${READING}[^|]*$`));
    await eventually(() => client.reports.at(-1).notice).toContain('being read');
    expect(await client.ask('hover', 'large.leeway', 'accuracy')).toBeNull();
    await client.open('small.leeway', COIN.replace('start first', 'start firts'));
    await client.diagnostic('small.leeway', ({ message }) => message.includes('firts'));
  });
  await eventually(() => client.titles('large.leeway')).toContain('δ = 0.3 ');
});

test('a file that imports a large one follows it, on the disk and in the editor', async () => {
  const client = await LspClient.start({ files: { 'large.leeway': BALLAST + COIN_MODEL } });
  await client.open('user.leeway', `import "large.leeway"\n${COIN_QUESTION}`);
  await eventually(() => client.titles('user.leeway')).toContain('δ = 0.2 ');
  expect(client.codes('user.leeway')).toEqual([]);
  expect(await client.ask('hover', 'user.leeway', 'first')).not.toBeNull();
  client.write('large.leeway', BALLAST + COIN_MODEL.replace('0.8', '0.9'));
  await eventually(() => client.titles('user.leeway')).toContain('δ = 0.3 ');
  await client.open('large.leeway');
  await client.replace('large.leeway', '0.9', '0.7');
  await eventually(() => client.titles('user.leeway')).toContain('δ = 0.1 ');
});

test.each([
  ['a large table', COIN.replace(/observe look when heads.*\n.*/, 'observe look -> counts from "m.csv"\n')],
  ['a large import', `import "large.leeway" ${COIN}`],
])('in a file with %s, no lens moves while the user types', async (_, text) => {
  const table = ',saw_heads,saw_tails\nheads,40,0\ntails,0,40\n' + '# a remark\n'.repeat(6000);
  const client = await LspClient.start({ files: { 'm.csv': table, 'large.leeway': BALLAST }, mode: 'manual' });
  const [file, headings] = ['user.leeway', [0, 15, 22]];
  await client.open(file, text);
  await eventually(() => client.titles(file)).toContain('Solve');
  expect(await client.lensLines(file)).toEqual(headings);

  await client.withBackgroundPaused(async () => {
    await client.replace(file, text.slice(text.lastIndexOf('Guess')), '');
    expect(await client.titles(file)).toMatch(new RegExp(`^${READING}[^|]* \\| … \\| …$`));
    expect(await client.lensLines(file)).toEqual(headings);
  });
  await eventually(() => client.titles(file)).toMatch(/^Solve.*Correct the errors to run$/);
  expect(await client.lensLines(file)).toEqual(headings);
});

test('a file that shrinks has all its help again', async () => {
  const client = await LspClient.start({ mode: 'manual' });
  await client.open('large.leeway', BALLAST + COIN);
  await expect(client.ask('rename', 'large.leeway', 'look', { newName: 'peek' })).rejects.toThrow(/250,000 characters/);
  await client.replace('large.leeway', BALLAST, '');
  expect(await client.ask('hover', 'large.leeway', 'accuracy')).not.toBeNull();
});

test('a rename that might miss uses in a large importer is refused', async () => {
  const files = { 'model.leeway': COIN_MODEL, 'large.leeway': `${BALLAST}import "model.leeway"\n${COIN_QUESTION}` };
  const client = await LspClient.start({ files, mode: 'manual' });
  await client.open('model.leeway');
  await expect(client.ask('rename', 'model.leeway', 'look', { newName: 'peek' })).rejects.toThrow(/large\.leeway/);
  expect(await client.ask('rename', 'model.leeway', 'accuracy', { newName: 'p' })).not.toBeNull();
  await client.open('unrelated.leeway', COIN);
  expect(await client.ask('rename', 'unrelated.leeway', 'look', { newName: 'peek' })).not.toBeNull();
});
