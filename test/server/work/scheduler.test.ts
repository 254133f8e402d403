import { describe, expect, test } from 'vitest';
import { eventually, LspClient } from '../lsp-client.js';
import { COIN, COIN_MODEL, COIN_POMDP, COIN_QUESTION, ENDLESS } from '../models.js';

const FILE = 'coin.leeway';
const BEFORE = 'δ = 0.2 · value 0.8 → 0.6';
const AFTER = 'δ = 0.3 · value 0.9 → 0.6';

async function showing(title, setup = {}, text = COIN) {
  const client = await LspClient.start(setup);
  await client.open(FILE, text);
  await eventually(() => client.titles(FILE)).toContain(title);
  return client;
}

/** Waits for the check of the present text, after which a search that is due has started. */
async function checkedTitles(client) {
  await eventually(() => client.titles(FILE)).toContain('2 states');
  return client.titles(FILE);
}

describe('when blocks recompute', () => {
  test('on type: the old result goes at once, and the new one comes', async () => {
    const client = await showing(BEFORE);
    await client.replace(FILE, '0.8', '0.9');
    expect(await client.titles(FILE)).not.toContain(BEFORE);
    await eventually(() => client.titles(FILE)).toContain(AFTER);
  });

  test('on save', async () => {
    const client = await showing(BEFORE, { mode: 'onSave' });
    await client.replace(FILE, '0.8', '0.9');
    expect(await checkedTitles(client)).toMatch(/Run \| Annotate \| Harden$/);
    await client.save(FILE);
    await eventually(() => client.titles(FILE)).toContain(AFTER);
  });

  test('manual, until the setting changes', async () => {
    const client = await showing('Run', { mode: 'manual' });
    await client.save(FILE);
    expect(await checkedTitles(client)).toMatch(/Run \| Annotate \| Harden$/);
    await client.configure({ live: { mode: 'onType' } });
    await eventually(() => client.titles(FILE)).toContain(BEFORE);
  });

  test('a search that starts by itself has the short time limit', async () => {
    const client = await showing('time limit reached', { live: { timeout: 0.5 } }, ENDLESS);
    expect(await client.titles(FILE)).toContain('δ in [');
  });

  test('an untrusted folder starts no process until it is trusted', async () => {
    const client = await showing('Run', { options: { trusted: false } });
    await new Promise((resolve) => setTimeout(resolve, 500));
    expect(client.backgroundPid()).toBeUndefined();
    await client.connection.sendNotification('leeway/trustGranted', {});
    await eventually(() => client.titles(FILE)).toContain(BEFORE);
  });

  test('a setting that is not valid is named, and its default used', async () => {
    const client = await showing(BEFORE, { mode: 'sometimes' });
    expect(client.messages).toEqual([expect.stringContaining('leeway.live.mode')]);
  });
});

describe('results are kept by fingerprint', () => {
  test('through a comment, and through a change that is undone', async () => {
    const client = await showing('Run', { mode: 'manual' });
    await client.click(FILE, 'Run');
    await client.replace(FILE, 'pomdp', '// A fair coin.\npomdp');
    expect(await client.titles(FILE)).toContain(BEFORE);
    await client.replace(FILE, '0.8', '0.9');
    expect(await client.titles(FILE)).not.toContain('δ');
    await client.replace(FILE, '0.9', '0.8');
    expect(await client.titles(FILE)).toContain(BEFORE);
  });

  test('a requirement is judged anew', async () => {
    const client = await showing('Run', { mode: 'manual' });
    await client.click(FILE, 'Run');
    await client.replace(FILE, 'horizon 2', 'horizon 2 require delta >= 0.25');
    const failed = await client.diagnostic(FILE, ({ code }) => code === 'block/require-unmet');
    expect(failed.message).toContain('0.2');
    await client.replace(FILE, '>= 0.25', '>= 0.15');
    await checkedTitles(client);
    await eventually(() => client.codes(FILE)).toEqual([]);
  });
});

describe.each([
  ['model.leeway', COIN_MODEL, 'import "model.leeway"', '0.8', '0.9'],
  ['model.pomdp', COIN_POMDP, 'pomdp Coin from "model.pomdp"', '0.8 0.2\n0.2 0.8', '0.9 0.1\n0.1 0.9'],
])('an imported %s', (name, model, clause, before, after) => {
  const text = `${clause}\n${COIN_QUESTION}`;
  const start = () => showing(BEFORE, { files: { [name]: model } }, text);

  test('counts when it changes on disk', async () => {
    const client = await start();
    client.write(name, model.replace(before, after));
    expect(await client.titles(FILE)).not.toContain(BEFORE);
    await eventually(() => client.titles(FILE)).toContain(AFTER);
  });

  test('counts when it is edited, until the edit is discarded', async () => {
    const client = await start();
    await client.open(name);
    await client.replace(name, before, after);
    await eventually(() => client.titles(FILE)).toContain(AFTER);
    await client.close(name);
    await eventually(() => client.titles(FILE)).toContain(BEFORE);
  });

  test('is noticed when it appears, with no request from the client', async () => {
    const client = await LspClient.start();
    await client.open(FILE, text);
    await client.diagnostic(FILE, ({ message }) => message.includes(name));
    client.write(name, model);
    await eventually(() => client.codes(FILE)).toEqual([]);
    await eventually(() => client.titles(FILE)).toContain(BEFORE);
  });
});

test("a rule's sensitivity moves with the rule, and goes when the model changes", async () => {
  const client = await showing('Run', { mode: 'manual' });
  const range = { start: { line: 0, character: 0 }, end: { line: 20, character: 0 } };
  const hintedLines = async () => {
    await client.lenses(FILE);
    const params = { textDocument: { uri: client.uri(FILE) }, range };
    const hints = await client.connection.sendRequest('textDocument/inlayHint', params);
    return hints
      .filter(({ label }) => JSON.stringify(label).includes('δ'))
      .map(({ position }) => position.line)
      .sort((a, b) => a - b);
  };
  await client.click(FILE, 'Run');
  await eventually(hintedLines).toEqual([8, 9]);
  await client.replace(FILE, 'pomdp', '// A fair coin.\npomdp');
  expect(await hintedLines()).toEqual([9, 10]);
  await client.replace(FILE, '0.8', '0.9');
  expect(await hintedLines()).toEqual([]);
});
