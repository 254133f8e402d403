import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { ResultCache } from '../../../server/work/result-cache.js';
import { SHORTFALLS } from '../../../src/analysis/study/notes.js';
import { eventually, LspClient } from '../lsp-client.js';
import { COIN, COIN_MODEL, COIN_POMDP, COIN_QUESTION, ENDLESS } from '../models.js';

const FILE = 'coin.leeway';
const GUESS_PG = '0 0 1 2\n1 1 0 0\n2 2 0 0\n';
const IMPORTING = 'pomdp Coin from "coin.pomdp"\ncontroller Guess for Coin from "guess.pg" start 0\n';

async function opened(text, setup = {}) {
  const client = await LspClient.start(setup);
  await client.open(FILE, text);
  return client;
}

test('three long searches do not hold up a short one, and the one that waits says so', async () => {
  const more = [6, 7].map((loss) => `robustness Loss${loss} of Vote { sticky loss ${loss}% timeout 600 }\n`);
  const client = await opened(ENDLESS + more.join(''), { mode: 'manual' });
  client.execute('leeway.runAll', { uri: client.uri(FILE) }).catch(() => {});
  await eventually(() => client.titles(FILE)).toMatch(/ueued… \| Stop$/);
  await client.open('small.leeway', COIN);
  await client.click('small.leeway', 'Run');
  expect(await client.titles('small.leeway')).toContain('δ = 0.2 ');
  expect((await client.titles(FILE)).match(/earching…|ueued…/g)).toHaveLength(3);
}, 120_000);

test('a block whose check is long does not hold up a small one, and its lenses show the work', async () => {
  const client = await opened(ENDLESS.replace('sticky', 'discount 1 horizon 1000000') + COIN);
  await eventually(() => client.titles(FILE)).toMatch(/Checking….*Searching… \| Stop.*δ = 0\.2 /);
});

test('a block that misses its threshold says so, and the others are annotated', async () => {
  const client = await opened(`${COIN}robustness High of Guess { value >= 0.9 horizon 2 }`);
  await eventually(() => client.titles(FILE)).toMatch(
    /δ = 0\.2 .*\| misses the threshold: 0\.8 < 0\.9 · needs a change of δ = 0\.1(001)? or more \| Harden$/,
  );
  await client.execute('leeway.annotateAll', { uri: client.uri(FILE) });
  expect(client.text(FILE).match(/@admissible.*\nrobustness \w+/g)).toEqual([expect.stringMatching(/Margin$/)]);
  expect(client.messages).toEqual([expect.stringMatching(/^High: No δ/)]);
});

test('a stop keeps the narrower range of an earlier search, and is not called its time limit', () => {
  const cache = new ResultCache();
  const add = (delta, shortfall) => {
    const result = { inputs: 'a', status: 'bounded', delta, deltaUpper: 1, shortfall, notes: [SHORTFALLS[shortfall]] };
    cache.add({ result } as never);
  };
  add(0.5, 'timeout');
  add(0, 'stopped');
  expect(cache.get('a')!.result).toMatchObject({
    delta: 0.5,
    shortfall: 'stopped',
    notes: [expect.stringContaining('stopped')],
  });
});

test('the worst value and a simulation at a given δ', async () => {
  const client = await opened(COIN, { mode: 'manual' });
  const uri = client.uri(FILE);
  await client.execute('leeway.evaluate', { uri, delta: 0.1 });
  const { witness } = await client.execute('leeway.simulate', { uri, delta: 0.1 });
  await client.execute('leeway.evaluate', { uri, delta: 2 });
  expect(witness.mean).toBeCloseTo(0.7, 1);
  expect(client.messages).toEqual([
    'Margin: at δ = 0.1, value 0.8 → 0.7.',
    expect.stringMatching(/^Margin: simulated value .* at δ = 0\.1\..*10,000 episodes.*computed: 0\.8.*computed: 0\.7/),
    expect.stringMatching(/not 2/),
  ]);
  await expect(client.execute('leeway.evaluate', { uri })).rejects.toMatchObject({ code: -32602 });
});

test('a fault that lies in another file marks the path to it', async () => {
  const files = { 'coin.pomdp': COIN_POMDP, 'guess.pg': '0 7 1 2\n', 'm.leeway': COIN_MODEL.replace('rest', '0.1') };
  const client = await opened(IMPORTING, { files });
  const marked = async (name) => {
    const { range } = await client.diagnostic(FILE, ({ message }) => message.includes(name));
    expect(client.diagnostics(FILE)).toMatchObject([{ severity: 1 }]);
    return TextDocument.create('', '', 0, client.text(FILE)).getText(range);
  };
  expect(await marked('guess.pg')).toBe('"guess.pg"');
  await client.replace(FILE, 'guess.pg', 'coin.pomdp');
  expect(await marked('is a model')).toBe('"coin.pomdp"');
  await client.replace(FILE, 'coin.pomdp" start', 'guess.pg" start');
  client.write('coin.pomdp', COIN_POMDP.replace('0.8 0.2', '0.8 0.1'));
  expect(await marked('coin.pomdp')).toBe('"coin.pomdp"');
  await client.replace(FILE, IMPORTING, `import "m.leeway"\n${COIN_QUESTION}`);
  expect(await marked('m.leeway')).toBe('"m.leeway"');
});

test('each fault is told once, and with no flag', async () => {
  const client = await opened('', { files: { 'coin.pomdp': COIN_POMDP, 'guess.pg': GUESS_PG.replace('1 2', '1 -') } });
  const twoBlocks =
    'robustness A of Guess { loss 5% horizon 2 } robustness B of Guess { loss 5% horizon 3 support open }';
  for (const [text, code] of [
    [COIN.replace('value >= 0.59995', ''), 'no-loss'],
    [COIN.replace('discount 1', ''), 'no-discount'],
    [IMPORTING + twoBlocks, 'missing-edge'],
  ]) {
    await client.replace(FILE, client.text(FILE), text);
    await eventually(() => client.titles(FILE)).not.toMatch(/Run|earching|ueued|Checking|…/);
    await eventually(() => client.codes(FILE)).toEqual([expect.stringContaining(code)]);
    expect(JSON.stringify([client.diagnostics(FILE), await client.lenses(FILE)])).not.toMatch(/--[a-z]/);
  }
});

test("the import lens offers the folder's policies, whatever they are called", async () => {
  const vectors = readFileSync('test/fixtures/valve/valve.policy', 'utf8');
  const files = {
    'coin.pomdp': COIN_POMDP,
    'out.txt': vectors,
    'b.pg': GUESS_PG,
    'b.alpha': '0\n1 1\n',
    'notes.txt': 'Hi',
  };
  const client = await LspClient.start({ files, mode: 'manual' });
  let offered;
  client.connection.onRequest('window/showMessageRequest', ({ actions }) => (offered = actions)[1]);
  await client.open('coin.pomdp');
  await client.click('coin.pomdp', 'Start a .leeway file');
  expect(offered.map(({ title }) => title)).toEqual(['b.pg', 'out.txt', 'No policy yet']);
  expect(client.read(FILE)).toMatch(/^controller .* from "out.txt"$/m);
});

test('renaming a file or a folder keeps every path true', async () => {
  const text = [
    'import "lib/m.leeway" // from "coin.pomdp"',
    'pomdp A from /* a */ "./coin.pomdp"',
    'pomdp B { observe any -> counts from "lib/trial.csv" broken',
    'controller C for A from "library.pg"',
  ].join('\n');
  const client = await LspClient.start({ files: { [FILE]: text }, mode: 'manual' });
  const pathsAfter = async (before, after) => {
    const files = [{ oldUri: client.uri(before), newUri: client.uri(after) }];
    const edit = await client.connection.sendRequest('workspace/willRenameFiles', { files });
    const edited = TextDocument.applyEdits(TextDocument.create('', '', 0, text), edit?.documentChanges[0].edits ?? []);
    return edited.match(/".*?"/g)!.join(' ').replaceAll('"', '');
  };
  expect(await pathsAfter('coin.pomdp', 'x/fair.pomdp')).toBe(
    'lib/m.leeway coin.pomdp x/fair.pomdp lib/trial.csv library.pg',
  );
  expect(await pathsAfter('lib', 'src')).toBe('src/m.leeway coin.pomdp ./coin.pomdp src/trial.csv library.pg');
  expect(await pathsAfter(FILE, `lib/${FILE}`)).toBe('m.leeway coin.pomdp ../coin.pomdp trial.csv ../library.pg');
  expect(await pathsAfter(FILE, 'b.leeway')).toBe('lib/m.leeway coin.pomdp ./coin.pomdp lib/trial.csv library.pg');
});

describe('hover', () => {
  test("gives a model's summary, a policy's graph and a block's answer", async () => {
    const files = { 'coin.pomdp': COIN_POMDP, 'guess.pg': GUESS_PG };
    const client = await opened(`${IMPORTING}robustness Margin of Guess { value >= 0.59995 horizon 2 }`, { files });
    const hover = async (text) => (await client.ask('hover', FILE, text)).contents.value;
    await eventually(() => hover('Margin')).toMatch(
      /δ = 0\.2 · value 0\.8 → 0\.6[^]*must be at least 0\.59995[^]*2 steps/,
    );
    await eventually(() => hover('Coin')).toMatch(/2 states[^]*actions look, say_heads, say_tails/);
    expect(await hover('Guess {')).toMatch(/0: look +saw_heads → \w*1\n +saw_tails → \w*2\n\w*1: say_heads +→ \w*0/);
  });
});
