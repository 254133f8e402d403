import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { URI } from 'vscode-uri';
import { DEFAULT_LIMITS } from '../../../src/model/limits.js';
import { eventually, LspClient } from '../lsp-client.js';
import { COIN, COIN_MODEL, COIN_POMDP, COIN_QUESTION } from '../models.js';

const FILE = 'coin.leeway';
const isError = ({ severity }) => severity === 1;

async function opened(text, setup = {}) {
  const client = await LspClient.start(setup);
  await client.open(FILE, text);
  return client;
}

describe('quick fixes', () => {
  test.each([
    ['a misspelt name', 'start first', 'start firts'],
    ['a row that sums to 0.9', 'saw_tails: rest', 'saw_tails: 0.1'],
    ['a missing edge, which is found in the background', ', saw_tails -> down', ''],
  ])('mend %s', async (_, right, wrong) => {
    const client = await opened(COIN.replace(right, wrong).replace('value >= 0.59995', 'loss 25%'));
    const diagnostic = await client.diagnostic(FILE, isError);
    const [action] = await client.actions(FILE, diagnostic);
    expect(action).toMatchObject({ kind: 'quickfix', diagnostics: [{ code: diagnostic.code }] });
    await client.perform(action);
    await eventually(() => client.titles(FILE)).toContain('δ = ');
    expect(client.diagnostics(FILE).filter(isError)).toEqual([]);
  });

  test('are for one version of the text, and are not offered for a problem that has gone', async () => {
    const client = await opened(COIN.replace(', saw_tails -> down', ''));
    const diagnostic = await client.diagnostic(FILE, isError);
    const [{ edit }] = await client.actions(FILE, diagnostic);
    await client.replace(FILE, 'saw_heads -> up', 'saw_heads -> up, else -> down');
    expect(await client.apply(edit)).toBe(false);
    expect(await client.actions(FILE, diagnostic)).toEqual([]);
  });
});

describe('diagnostics', () => {
  test('one that both the fast and the background checks find is shown once', async () => {
    const client = await opened(COIN.replace('discount 1', 'const spare = 1 discount 1'));
    await eventually(() => client.titles(FILE)).toContain('δ = ');
    expect(client.diagnostics(FILE)).toMatchObject([{ message: expect.stringContaining('spare'), tags: [1] }]);
  });

  test('each links to its heading in the installed docs', async () => {
    const client = await opened(COIN.replace('start first', 'start firts'));
    const { code, codeDescription } = await client.diagnostic(FILE, isError);
    const { fsPath, fragment } = URI.parse(codeDescription.href);
    expect(readFileSync(fsPath, 'utf8').split('\n')[Number(fragment.slice(1)) - 1]).toContain(code);
  });

  test('an error in an imported file is shown there, until the importing file is closed', async () => {
    const files = { 'model.leeway': COIN_MODEL.replace('saw_tails: rest', 'saw_tails: 0.1') };
    const client = await opened(`import "model.leeway"\n${COIN_QUESTION}`, { files });
    expect((await client.diagnostic('model.leeway', isError)).range.start.line).toBe(8);
    await client.close(FILE);
    await eventually(() => client.codes('model.leeway')).toEqual([]);
  });

  test('a name cannot put a link in a message', async () => {
    const client = await opened(COIN);
    await client.execute('leeway.run', { uri: client.uri(FILE), name: '[here](command:leeway.stop)' });
    expect(client.messages).toEqual([expect.stringContaining('[here] (command:leeway.stop)')]);
  });
});

describe('an annotation that is out of date', () => {
  async function stale() {
    const client = await opened(COIN, { mode: 'manual' });
    await client.click(FILE, 'Annotate');
    await client.replace(FILE, '0.8', '0.9');
    const diagnostic = await client.diagnostic(FILE, ({ code }) => code === 'annotation/stale');
    return { client, actions: await client.actions(FILE, diagnostic) };
  }

  test('can be recomputed', async () => {
    const { client, actions } = await stale();
    await client.perform(actions.find(({ title }) => /recompute/i.test(title)));
    expect(client.text(FILE).match(/delta: 0\.\d\d\d/g)).toEqual(['delta: 0.300']);
    await eventually(() => client.titles(FILE)).toContain('2 states');
    await eventually(() => client.codes(FILE)).toEqual([]);
  });

  test('can be removed', async () => {
    const { client, actions } = await stale();
    await client.perform(actions.find(({ title }) => /remove/i.test(title)));
    expect(client.text(FILE)).toBe(COIN.replace('0.8', '0.9'));
  });
});

describe('limits', () => {
  test.each([
    ['2^60 states', COIN_MODEL.replace(/states.*/, 'var heads: bool var tails: bool var good[60]: bool')],
    ['100,000 open brackets', COIN.replace('0.8', '('.repeat(100_000))],
    ['100,000 negations', COIN.replace('0.8', '- '.repeat(100_000) + '1')],
    ['a horizon of 1e12', COIN.replace('horizon 2', 'horizon 1e12')],
    ['4,000,000,000 imported states', `pomdp Coin from "huge.pomdp"\n${COIN_QUESTION}`],
  ])('the server refuses %s, and goes on', async (_, text) => {
    const client = await opened(text, { files: { 'huge.pomdp': COIN_POMDP.replace('heads tails', '4000000000') } });
    await eventually(() => client.diagnostics(FILE)?.[0]?.message).toMatch(
      /past the limit|more than Leeway can number/,
    );
    await client.replace(FILE, text, COIN);
    await eventually(() => client.titles(FILE)).toContain('δ = 0.2 ');
    expect(client.messages).toEqual([]);
  });

  test('the server refuses XML entities that expand without end', async () => {
    const entities = Array.from({ length: 30 }, (_, level) => `<!ENTITY e${level + 1} "&e${level};&e${level};">`);
    const client = await LspClient.start();
    await client.open('bomb.pomdpx', `<!DOCTYPE pomdpx [<!ENTITY e0 "ha">${entities.join('')}]><pomdpx>&e30;</pomdpx>`);
    expect((await client.diagnostic('bomb.pomdpx', isError)).message).toMatch(/entit|DOCTYPE/i);
  });

  test.each([
    ['fileSize', 100],
    ['nesting', 2],
    ['states', 1],
    ['pairs', 2],
    ['horizon', 1],
  ])('the setting leeway.limits.%s is honoured, and can be raised', async (name, limit) => {
    const client = await opened(COIN.replace('0.8', '(((0.8)))'), { limits: { [name]: limit } });
    await client.diagnostic(FILE, ({ message }) => message.includes(`leeway.limits.${name}`));
    await client.configure({ limits: DEFAULT_LIMITS });
    await eventually(() => client.titles(FILE)).toContain('δ = 0.2 ');
    await eventually(() => client.codes(FILE)).toEqual([]);
  });
});
