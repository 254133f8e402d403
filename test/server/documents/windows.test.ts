import { describe, expect, test } from 'vitest';
import { eventually, LspClient } from '../lsp-client.js';
import { COIN_MODEL, COIN_POMDP, COIN_QUESTION } from '../models.js';

const FILES = {
  'work/model.leeway': COIN_MODEL,
  'work/sub/user.leeway': `import "../MODEL.leeway"\n${COIN_QUESTION}`,
  'work/dressed.leeway': 'pomdp Coin from "Coin.pomdp"\n',
  'work/coin.pomdp': COIN_POMDP,
};

// As VS Code spells a drive, and as Neovim does.
describe.each(['file:///c%3A', 'file:///C:'])('on Windows, with URIs that start %s', (drive) => {
  const [model, user] = [`${drive}/Work/Model.leeway`, `${drive}/Work/sub/user.leeway`];
  const start = () =>
    LspClient.start({ files: FILES, launcher: ['test/cli/windows.cjs'], roots: () => ({ rootUri: `${drive}/WORK` }) });

  test('results follow the unsaved text of an import, and are annotated', async () => {
    const client = await start();
    await client.open(user, FILES['work/sub/user.leeway']);
    await eventually(() => client.titles(user)).toContain('δ = 0.2 ');
    await client.open(model, COIN_MODEL.replace('0.8', '0.9'));
    await eventually(() => client.titles(model)).toContain('2 states');
    await eventually(() => client.titles(user)).toContain('δ = 0.3 ');
    await client.click(user, 'Annotate');
    expect(client.text(user)).toContain('@admissible(delta: 0.3');
    expect(await client.ask('definition', user, 'look')).toMatchObject([{ uri: model }]);
    await client.replace(model, 'heads: 1', 'heads: 1 / 0');
    await client.diagnostic(model, ({ severity }) => severity === 1);
  });

  test('a rename edits each file once', async () => {
    const client = await start();
    await client.open(model, COIN_MODEL);
    const { documentChanges } = await client.ask('rename', model, 'look', { newName: 'peek' });
    expect(documentChanges.map(({ textDocument }) => textDocument)).toEqual([
      { uri: model, version: 1 },
      { uri: expect.stringMatching(/sub\/user\.leeway$/), version: null },
    ]);
  });

  test('an export replaces neither its source nor what that imports', async () => {
    const client = await start();
    const uri = `${drive}/work/dressed.leeway`;
    await client.open(uri, FILES['work/dressed.leeway']);
    for (const name of ['dressed.leeway', 'coin.pomdp']) {
      await client.execute('leeway.convert', { uri, out: `file:///C%3A/WORK/${name.toUpperCase()}` });
      expect(client.messages.pop()).toMatch(/being converted/);
      expect(client.read(`work/${name}`)).toBe(FILES[`work/${name}`]);
    }
    await client.execute('leeway.convert', { uri, out: `${drive}/work/new.pomdp` });
    expect(client.read('work/new.pomdp')).toContain('saw_heads');
  });
});
