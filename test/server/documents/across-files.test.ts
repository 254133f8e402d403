import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { URI } from 'vscode-uri';
import { eventually, LspClient } from '../lsp-client.js';
import { COIN, COIN_MODEL, COIN_QUESTION } from '../models.js';

const MODEL = 'model.leeway';
const importer = (path) => `import "${path}"\n${COIN_QUESTION}`;

async function withModel(files = {}, roots?) {
  const client = await LspClient.start({ files: { [MODEL]: COIN_MODEL, ...files }, roots, mode: 'manual' });
  await client.open(MODEL);
  return client;
}

async function renamedFiles(client, name = MODEL) {
  const { documentChanges } = await client.ask('rename', name, 'look', { newName: 'peek' });
  return documentChanges.map(({ textDocument }) => textDocument.uri.replace(`${client.uri('')}/`, '')).sort();
}

describe('a rename reaches an importer', () => {
  test.each(['out', '.hidden', 'a/b'])('under %s', async (folder) => {
    const name = `${folder}/user.leeway`;
    const client = await withModel({ [name]: importer(folder.replace(/[^/]+/g, '..') + `/${MODEL}`) });
    expect(await renamedFiles(client)).toEqual([MODEL, name].sort());
  });

  test.each([
    ['rootUri', (uri) => ({ rootUri: uri })],
    ['rootPath', (uri) => ({ rootPath: URI.parse(uri).fsPath })],
  ])('in a client that gives only %s', async (_, roots) => {
    const client = await withModel({ 'sub/user.leeway': importer(`../${MODEL}`) }, roots);
    expect(await renamedFiles(client)).toEqual([MODEL, 'sub/user.leeway']);
  });

  test('beside the file, where there is no folder', async () => {
    const client = await withModel({ 'user.leeway': importer(MODEL) }, () => ({}));
    expect(await renamedFiles(client)).toEqual([MODEL, 'user.leeway']);
  });

  test('in a folder that is added later', async () => {
    const client = await withModel({ 'sub/user.leeway': importer(`../${MODEL}`) }, () => ({ workspaceFolders: [] }));
    expect(await renamedFiles(client)).toEqual([MODEL]);
    const event = { added: [{ uri: client.uri('sub'), name: 'sub' }], removed: [] };
    await client.connection.sendNotification('workspace/didChangeWorkspaceFolders', { event });
    expect(await renamedFiles(client)).toEqual([MODEL, 'sub/user.leeway']);
  });

  test('as it is on the disk now, with no word from the client', async () => {
    const client = await withModel({ 'later.leeway': '', 'gone.leeway': importer(MODEL) });
    expect(await renamedFiles(client)).toEqual(['gone.leeway', MODEL]);
    client.write('sub/new.leeway', importer(`../${MODEL}`));
    client.write('later.leeway', importer(MODEL));
    rmSync(join(client.folder, 'gone.leeway'));
    expect(await renamedFiles(client)).toEqual(['later.leeway', MODEL, 'sub/new.leeway']);
    const uses = await client.ask('references', MODEL, 'look', { context: { includeDeclaration: false } });
    expect(uses.map(({ uri }) => uri)).toContain(client.uri('sub/new.leeway'));
  });
});

describe('a file with two names', () => {
  async function withLink() {
    const client = await withModel({ 'user.leeway': importer('link.leeway') });
    symlinkSync(MODEL, join(client.folder, 'link.leeway'));
    await client.open('user.leeway');
    return client;
  }

  test('is read from its unsaved text', async () => {
    const client = await withLink();
    await client.configure({ live: { mode: 'onType', delay: 10 } });
    await eventually(() => client.titles('user.leeway')).toContain('δ = 0.2 ');
    await client.replace(MODEL, '0.8', '0.9');
    await eventually(() => client.titles('user.leeway')).toContain('δ = 0.3 ');
  });

  test('is renamed in once, from either side', async () => {
    const client = await withLink();
    expect(await renamedFiles(client)).toEqual([MODEL, 'user.leeway']);
    expect(await renamedFiles(client, 'user.leeway')).toEqual([MODEL, 'user.leeway']);
  });
});

test('a URI comes back as the client spells it', async () => {
  const client = await LspClient.start();
  const uri = `${client.uri('')}/%63oin+é.leeway`;
  await client.open(uri, COIN.replace('heads: 1', 'heads: 1 / 0'));
  await client.diagnostic(uri, ({ severity }) => severity === 1);
  await client.replace(uri, '1 / 0', '1');
  expect(await client.ask('definition', uri, 'accuracy,')).toMatchObject([{ uri }]);
  await client.execute('leeway.annotateAll', { uri });
  expect(client.text(uri)).toContain('@admissible(delta: 0.2');
});
