import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { ErrorCodes } from 'vscode-languageserver-protocol';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CAPABILITIES, eventually, LspClient } from '../lsp-client.js';
import { COIN, COIN_POMDP } from '../models.js';

const FILE = 'coin.leeway';
const MISSPELT = COIN.replace('start first', 'start firts');
const STALE = COIN.replace('robustness', '@admissible(delta: 0.1, inputs: "00000000")\nrobustness');
const START = { line: 0, character: 0 };
const ANY_PARAMETERS = {
  range: { start: START, end: { line: 99, character: 0 } },
  context: { includeDeclaration: true },
  options: { tabSize: 2, insertSpaces: true },
  newName: 'other',
};
const REQUESTS = `completion hover inlayHint definition references documentHighlight prepareRename rename documentSymbol
  foldingRange semanticTokens/full formatting rangeFormatting`.split(/\s+/);

async function opened(capabilities, text = COIN, mode = 'manual') {
  const client = await LspClient.start({ capabilities, mode, files: { [FILE]: text } });
  await client.open(FILE);
  return client;
}

test('every request about a document that is not Leeway, or not open, is answered with null', async () => {
  const client = await LspClient.start({ mode: 'manual' });
  await client.open('coin.pomdp', COIN_POMDP);
  await client.open('coin.pomdpx', '<pomdpx/>');
  await client.open('untitled:Untitled-1', COIN_POMDP, 'pomdp');
  for (const name of ['coin.pomdp', 'coin.pomdpx', 'untitled:Untitled-1', 'absent.leeway']) {
    for (const method of REQUESTS) {
      const params = { textDocument: { uri: client.uri(name) }, position: START, ...ANY_PARAMETERS };
      expect(await client.connection.sendRequest(`textDocument/${method}`, params), `${method} ${name}`).toBeNull();
    }
  }
});

test('a request on the heels of a change is answered for the new text', async () => {
  const client = await opened(CAPABILITIES);
  void client.replace(FILE, 'pomdp Coin {', '\n\npomdp   Coin {');
  const edits = await client.ask('formatting', FILE, '', ANY_PARAMETERS);
  expect(TextDocument.applyEdits(TextDocument.create('', '', 0, client.text(FILE)), edits)).toBe(COIN);
});

describe('the order of messages', () => {
  test('a request before initialize is refused', async () => {
    const client = new LspClient({}, ['--stdio']);
    await expect(client.lenses(FILE)).rejects.toMatchObject({ code: ErrorCodes.ServerNotInitialized });
  });

  test('a second initialize is refused, as is every request after shutdown', async () => {
    const client = await opened(CAPABILITIES);
    const { connection } = client;
    const refusal = { code: ErrorCodes.InvalidRequest };
    await expect(connection.sendRequest('initialize', { capabilities: {} })).rejects.toMatchObject(refusal);
    expect(await connection.sendRequest('shutdown')).toBeNull();
    for (const method of [...REQUESTS, 'codeLens', 'codeAction']) {
      await expect(client.ask(method, FILE, '', ANY_PARAMETERS)).rejects.toMatchObject(refusal);
    }
    await expect(client.execute('leeway.runAll', { uri: client.uri(FILE) })).rejects.toMatchObject(refusal);
    await expect(connection.sendRequest('shutdown')).rejects.toMatchObject(refusal);
    void connection.sendNotification('exit');
    expect(await once(client.server, 'exit')).toEqual([0, null]);
  });
});

describe('a client that declares nothing', () => {
  test('gets locations, flat symbols, plain text, the first kinds and unversioned edits', async () => {
    const client = await opened({});
    const uri = client.uri(FILE);
    expect(client.offered.capabilities).toMatchObject({ renameProvider: true, codeActionProvider: true });
    const range = { start: { line: 1, character: 8 }, end: { line: 1, character: 16 } };
    expect(await client.ask('definition', FILE, 'accuracy,')).toEqual([{ uri, range }]);

    const symbols = await client.ask('documentSymbol', FILE);
    expect(symbols.find(({ name }) => name === 'up')).toMatchObject({ containerName: 'Guess', location: { uri } });
    const { items } = await client.ask('completion', FILE, 'accuracy,');
    expect([...symbols, ...items].filter(({ kind, children }) => kind > 18 || children)).toEqual([]);
    expect(items.find(({ label }) => label === 'if').documentation).toEqual({
      kind: 'plaintext',
      value: 'if C then A else B chooses between two values, outcomes, actions or nodes.',
    });
    expect((await client.ask('hover', FILE, 'accuracy =')).contents).toEqual({
      kind: 'plaintext',
      value: 'const accuracy = 0.8',
    });
    expect(Object.keys((await client.ask('rename', FILE, 'accuracy', ANY_PARAMETERS)).changes)).toEqual([uri]);
  });

  test("keeps the user's own backticks and stars in plain text", async () => {
    const client = await opened({}, COIN.replace('discount', 'const `a **b**` = 2 * 3\n  discount'));
    const { contents } = await client.ask('hover', FILE, 'a **b');
    expect(contents.value).toBe('const `a **b**` = 2 * 3\n\nIts value is 6.');
  });

  test('is offered nothing that needs an edit from the server, and is told why', async () => {
    const client = await opened({}, STALE, 'onType');
    await eventually(() => client.titles(FILE)).toContain('δ = 0.2');
    expect(await client.titles(FILE)).not.toContain('Annotate');
    const diagnostic = await client.diagnostic(FILE, ({ message }) => message.includes('out of date'));
    expect(diagnostic).not.toHaveProperty('codeDescription');
    expect(await client.actions(FILE, diagnostic)).toEqual([]);
    await client.execute('leeway.annotateAll', { uri: client.uri(FILE) });
    expect(client.messages).toEqual([expect.stringContaining('The leeway command can annotate')]);
    expect(client.appliedEdits).toEqual([]);
  });
});

test('a client that declares them gets links, nested symbols, Markdown and versioned edits', async () => {
  const client = await opened({
    ...CAPABILITIES,
    textDocument: {
      definition: { linkSupport: true },
      documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [23] } },
      hover: { contentFormat: ['markdown'] },
      completion: { completionItem: { documentationFormat: ['markdown'] } },
      rename: { prepareSupport: true },
    },
  });
  const uri = client.uri(FILE);
  expect(client.offered.capabilities.renameProvider).toEqual({ prepareProvider: true });
  expect(await client.ask('definition', FILE, 'accuracy,')).toMatchObject([{ targetUri: uri }]);
  expect((await client.ask('documentSymbol', FILE))[1].children[0]).toMatchObject({ name: 'first', kind: 23 });
  expect((await client.ask('hover', FILE, 'accuracy =')).contents.value).toBe('```leeway\nconst accuracy = 0.8\n```');
  const { items } = await client.ask('completion', FILE, 'accuracy,');
  expect(items.find(({ label }) => label === 'if').documentation.kind).toBe('markdown');
  await client.replace(FILE, '0.8', '0.9');
  const { documentChanges } = await client.ask('rename', FILE, 'accuracy', ANY_PARAMETERS);
  expect(documentChanges).toMatchObject([{ textDocument: { uri, version: 2 } }]);
});

test('a client without code-action literals gets its fixes as commands, which older text cannot use', async () => {
  const client = await opened({ workspace: { applyEdit: true } }, MISSPELT);
  const [fix] = await client.actions(FILE, await client.diagnostic(FILE, ({ severity }) => severity === 1));
  expect(client.offered.capabilities.executeCommandProvider.commands).toContain(fix.command);
  await client.execute(fix.command, ...fix.arguments);
  expect(client.text(FILE)).toBe(COIN);
  await client.execute(fix.command, ...fix.arguments);
  expect(client.messages).toEqual([expect.stringContaining('has changed')]);
  expect(client.appliedEdits).toHaveLength(1);
});

test('a template is found by its first word alone, so it is gone by the end of a typed line', async () => {
  const client = await opened(CAPABILITIES, 'pomdp M {\n  d\n}');
  const { items } = await client.ask('completion', FILE, '\n}');
  expect(items.find(({ label }) => label === 'discount 0.95').filterText).toBe('discount');
  expect(items.filter(({ filterText, commitCharacters }) => filterText.includes(' ') || commitCharacters)).toEqual([]);
});
