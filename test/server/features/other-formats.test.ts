import { existsSync, linkSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lensesOf } from '../../../server/features/lenses.js';
import { check, read } from '../../../src/checker/checker.js';
import { eventually, LspClient } from '../lsp-client.js';
import { COIN, COIN_POMDP } from '../models.js';

const fixture = (name) => readFileSync(`test/fixtures/paper/${name}`, 'utf8');
const SOLVED = { 'tiger.95.pomdp': fixture('tiger.pomdp'), 'tiger.95.pg': fixture('tiger.pg') };

describe('a .pomdp file', () => {
  test('has the diagnostics of its reader, on the unsaved text', async () => {
    const client = await LspClient.start({ files: { 'coin.pomdp': COIN_POMDP } });
    await client.open('coin.pomdp');
    await eventually(() => client.titles('coin.pomdp')).toContain('2 states · 3 actions');
    await client.replace('coin.pomdp', 'R: say_tails', 'R: say_edge');
    const { range } = await client.diagnostic('coin.pomdp', ({ message }) => message.includes('say_edge'));
    expect(range.start.line).toBe(11);
  });

  test.each(['untitled:Untitled-1', 'coin.txt'])('is known by its language in %s', async (name) => {
    const client = await LspClient.start();
    await client.open(name, COIN_POMDP, 'pomdp');
    await eventually(() => client.titles(name)).toContain('2 states · 3 actions');
    await client.replace(name, 'R: say_tails', 'R: say_edge');
    const { range } = await client.diagnostic(name, ({ message }) => message.includes('say_edge'));
    expect(range.start.line).toBe(11);
  });

  test('starts a .leeway file that runs with the policy beside it', async () => {
    const client = await LspClient.start({ files: SOLVED });
    await client.open('tiger.95.pomdp');
    expect(await client.click('tiger.95.pomdp', 'Start a .leeway file')).toBe(client.uri('tiger.95.leeway'));
    await client.open('tiger.95.leeway');
    await eventually(() => client.titles('tiger.95.leeway')).toMatch(/δ = [\d.]+ · value 19.37/);
  });

  test('starts a file without errors where there is no policy, and replaces none', async () => {
    const client = await LspClient.start({ files: { '4x3.pomdp': COIN_POMDP, '4x3.leeway': '// Mine.' } });
    await client.open('4x3.pomdp');
    await client.click('4x3.pomdp', 'Start a .leeway file');
    expect(client.read('4x3.leeway')).toBe('// Mine.');
    await client.open('4x3-2.leeway');
    await eventually(() => client.titles('4x3-2.leeway')).toContain('2 states');
    expect(client.codes('4x3-2.leeway')).toEqual([]);
  });
});

describe('converting', () => {
  async function converted(text, out, subject, files = {}) {
    const client = await LspClient.start({ files, mode: 'manual' });
    await client.open('source.leeway', text);
    await client.execute('leeway.convert', { uri: client.uri('source.leeway'), out: client.uri(out), subject });
    return client;
  }

  test('a model to .pomdp', async () => {
    const client = await converted(COIN, 'out.pomdp', 'model');
    await client.open('out.pomdp');
    await eventually(() => client.titles('out.pomdp')).toContain('2 states · 3 actions · 2 observations');
  });

  test('an imported controller to text that has the same value', async () => {
    const text = 'pomdp Tiger from "tiger.95.pomdp"\ncontroller Solved for Tiger from "tiger.95.pg"';
    const client = await converted(text, 'out.leeway', 'controller', SOLVED);
    expect(client.read('out.leeway')).toContain('node ');
    await client.open('out.leeway');
    await eventually(() => client.titles('out.leeway')).toContain('nominal value 19.37');
  });

  test('a sticky witness to a model whose sensor is right 0.8 − δ of the time', async () => {
    const client = await converted(COIN.replace('horizon 2', 'horizon 2 sticky'), 'witness.leeway', 'witness');
    expect(client.read('witness.leeway')).toMatch(/saw_heads: 0\.5999/);
  });

  test('a block to its certificate, or to the reason why it has none', async () => {
    const client = await converted(COIN, 'proof.json', 'certificate');
    const certificate = read(client.read('proof.json'));
    check(certificate);
    expect(Number(certificate.claim.delta)).toBeCloseTo(0.8 - 0.59995, 6);
    await client.open('tie.leeway', COIN.replace('value >= 0.59995', 'loss 0'));
    const request = { uri: client.uri('tie.leeway'), out: client.uri('tie.json'), subject: 'certificate' };
    await client.execute('leeway.convert', request);
    expect(client.messages.at(-1)).toContain('rests on a tie');
    expect(existsSync(join(client.folder, 'tie.json'))).toBe(false);
  });

  test('files beside the chosen one are not replaced without leave', async () => {
    const client = await converted(COIN, 'chain.tra', 'chain', { 'chain.lab': 'Mine.' });
    expect(client.read('chain.lab')).toBe('Mine.');
    expect(existsSync(join(client.folder, 'chain.tra'))).toBe(false);
    client.answer = 'Replace';
    await client.execute('leeway.convert', {
      uri: client.uri('source.leeway'),
      out: client.uri('chain.tra'),
      subject: 'chain',
    });
    expect(client.read('chain.lab')).toContain('init');
  });

  test.each([
    ['a symbolic link', symlinkSync],
    ['a hard link', linkSync],
  ])('to %s that leads to its source, or to a file that it imports, is refused', async (_, link) => {
    const files = { 'source.leeway': 'pomdp Coin from "coin.pomdp"', 'coin.pomdp': COIN_POMDP };
    const client = await LspClient.start({ files, mode: 'manual' });
    await client.open('source.leeway');
    for (const [name, text] of Object.entries(files)) {
      link(join(client.folder, name), join(client.folder, `other-${name}`));
      await client.execute('leeway.convert', { uri: client.uri('source.leeway'), out: client.uri(`other-${name}`) });
      expect(client.messages.pop()).toMatch(/being converted/);
      expect(client.read(name)).toBe(text);
    }
  });

  test.each([
    ['its own source', 'source.leeway', /being converted/],
    ['an unknown format', 'out.xyz', /\.xyz|format/],
    ['a folder that does not exist', 'missing/out.pomdp', /out\.pomdp/],
  ])('to %s is refused', async (_, out, reason) => {
    const client = await converted(COIN, out, 'model');
    expect(client.messages).toEqual([expect.stringMatching(reason)]);
    expect(existsSync(join(client.folder, out))).toBe(false);
  });
});

test('a .leeway file runs with a model and a policy whose names mislead', async () => {
  const client = await LspClient.start({
    files: {
      'valve.txt': readFileSync('test/fixtures/valve/valve.pomdp', 'utf8'),
      'policy.out': readFileSync('test/fixtures/valve/valve.policy', 'utf8'),
      'a.leeway': 'pomdp M from "valve.txt"\ncontroller C for M from "policy.out"\nrobustness R of C { loss 5% }',
    },
  });
  await client.open('a.leeway');
  await eventually(() => client.titles('a.leeway')).toContain('δ = 0.01218');
});

test('a lens shows that a controller is being made, and offers to stop that', () => {
  const outline = { models: [], controllers: [{ name: 'C', place: { file: 'a' } }], blocks: [] };
  const snapshot = { uri: 'file:///a', declared: {}, outline, blocks: [] };
  const lenses = lensesOf(snapshot as never, { editor: { trusted: true }, activity: 'Making a controller' } as never);
  expect(lenses.map(({ command }) => command)).toMatchObject([
    { title: 'Making a controller' },
    { title: 'Stop', arguments: [{ uri: 'file:///a' }] },
  ]);
});
