import { describe, expect, test } from 'vitest';
import { eventually, isAlive, LspClient } from '../lsp-client.js';
import { COIN, ENDLESS, TIGER } from '../models.js';

const FILE = 'model.leeway';

async function opened(text, setup = {}) {
  const client = await LspClient.start({ mode: 'manual', ...setup });
  await client.open(FILE, text);
  return client;
}

/** Starts the search that does not end, and waits for its first bracket. */
async function searching(title = 'Run') {
  const client = await opened(ENDLESS);
  const command = client.click(FILE, title);
  command.catch(() => {});
  await eventually(() => client.titles(FILE)).toMatch(/δ in \[.*searching… \| Stop/);
  return { client, command };
}

describe('running', () => {
  test("a click on the lens gives the paper's δ for Tiger, from text that was never saved", async () => {
    const client = await opened(TIGER);
    expect(await client.titles(FILE)).not.toContain('δ');
    await client.click(FILE, 'Run');
    expect(await client.titles(FILE)).toContain(
      'δ = 0.01486 · value 19.37 → 14.53 | Annotate | Harden | Run | Annotate | Harden',
    );
  });

  test("lenses give the model's size and the controller's value", async () => {
    const client = await opened(TIGER);
    await eventually(() => client.titles(FILE)).toContain(
      '2 states · 3 actions · 2 observations | 5 nodes · nominal value 19.37',
    );
  });

  test('run all runs every block', async () => {
    const client = await opened(TIGER);
    await client.execute('leeway.runAll', { uri: client.uri(FILE) });
    expect((await client.titles(FILE)).match(/δ = /g)).toHaveLength(2);
  });

  test('the block is the one at the cursor, or else the one that the user names', async () => {
    const client = await opened(TIGER);
    const line = TIGER.split('\n').findIndex((text) => text.includes('horizon 21'));
    await client.execute('leeway.run', { uri: client.uri(FILE), line });
    expect(await client.titles(FILE)).toMatch(/Run \| Annotate \| Harden \| δ = /);
    client.answer = 'Drift';
    await client.execute('leeway.run', { uri: client.uri(FILE), line: 3 });
    expect(await client.titles(FILE)).toContain('δ = 0.01486');
  });

  test('an untitled document runs, in a client with no capabilities that passes no flag', async () => {
    const client = await LspClient.start({ capabilities: {}, serverArguments: [] });
    await client.open('untitled:Untitled-1', COIN);
    await eventually(() => client.titles('untitled:Untitled-1')).toContain('δ = 0.2 · value 0.8 → 0.6');
  });

  test('a file with errors is not run, and the user is told why', async () => {
    const client = await opened(COIN.replace('start first', 'start nowhere'));
    await client.execute('leeway.runAll', { uri: client.uri(FILE) });
    expect(client.messages).toEqual([expect.stringContaining('Correct the errors')]);
  });

  test('malformed arguments and unknown commands are protocol errors', async () => {
    const client = await opened(COIN);
    await expect(client.execute('leeway.run', { uri: 7 })).rejects.toMatchObject({ code: -32602 });
    await expect(client.execute('leeway.fly')).rejects.toMatchObject({ code: -32602 });
  });
});

describe('annotating', () => {
  test('it is one edit that adds one line, and keeps CRLF and wide characters', async () => {
    const text = COIN.replace('robustness', '/* 🪙 */\nrobustness').replaceAll('\n', '\r\n');
    const client = await opened(text);
    await client.click(FILE, 'Annotate');
    expect(client.appliedEdits).toHaveLength(1);
    const [line, delta] = /@admissible\(delta: ([\d.]+), inputs: "\w+"\)\r\n(?=robustness)/.exec(client.text(FILE))!;
    expect(Number(delta)).toBeLessThanOrEqual(0.20005);
    expect(Number(delta)).toBeCloseTo(0.20005, 5);
    expect(client.text(FILE).replace(line, '')).toBe(text);
    expect(await client.titles(FILE)).not.toContain('Annotate');
  });

  test('all blocks are annotated in one edit', async () => {
    const client = await opened(TIGER);
    await client.execute('leeway.annotateAll', { uri: client.uri(FILE) });
    expect(client.appliedEdits).toHaveLength(1);
    expect(client.text(FILE).match(/@admissible/g)).toHaveLength(2);
  });

  test('nothing is written when the model changes during the search', async () => {
    const { client, command } = await searching('Annotate');
    await client.replace(FILE, 'discount 0.99', 'discount 0.98');
    await command;
    expect(client.appliedEdits).toEqual([]);
    expect(client.messages).toEqual([expect.stringContaining('the text changed')]);
  });

  test('nothing is written when the search is stopped', async () => {
    const { client, command } = await searching('Annotate');
    await client.execute('leeway.stop');
    await command;
    expect(client.appliedEdits).toEqual([]);
  });
});

describe('stopping', () => {
  test('the lens stops a search, and keeps its bracket', async () => {
    const { client, command } = await searching();
    await client.click(FILE, 'Stop');
    await command;
    expect(await client.titles(FILE)).toMatch(/δ in \[[\d.]+, [\d.]+\] .* stopped/);
  });

  test('so does cancelling its progress', async () => {
    const { client, command } = await searching();
    await client.connection.sendNotification('window/workDoneProgress/cancel', { token: client.progressTokens[0] });
    await command;
    expect(await client.titles(FILE)).toContain('stopped');
  });

  test('a search outlasts a comment and a passing error, and other files are served meanwhile', async () => {
    const { client } = await searching();
    await client.replace(FILE, 'robustness', '/ robustness');
    await client.diagnostic(FILE, ({ severity }) => severity === 1);
    await client.open('coin.leeway', COIN);
    await client.click('coin.leeway', 'Run');
    expect(await client.titles('coin.leeway')).toContain('δ = 0.2 ');
    await client.replace(FILE, '/ robustness', '// A note.\nrobustness');
    expect(await client.titles(FILE)).toContain('searching… | Stop');
  });
});

describe('the background process', () => {
  test('when it dies the user is told once, and the next run works', async () => {
    const { client, command } = await searching();
    process.kill(client.backgroundPid()!, 'SIGKILL');
    await command;
    expect(client.messages).toEqual([expect.stringContaining('background')]);
    expect(await client.titles(FILE)).toContain('Run');
    await client.open('coin.leeway', COIN);
    await client.click('coin.leeway', 'Run');
    expect(await client.titles('coin.leeway')).toContain('δ = 0.2 ');
  });

  test.each([
    ['is killed', (client) => client.server.kill('SIGKILL')],
    ['loses its client', (client) => client.server.stdin.end()],
    [
      'is shut down',
      async ({ connection }) => {
        await connection.sendRequest('shutdown');
        await connection.sendNotification('exit');
      },
    ],
  ])('it ends in the middle of a search when the server %s', async (_, end) => {
    const { client } = await searching();
    const pid = client.backgroundPid();
    expect(isAlive(pid)).toBe(true);
    await end(client);
    await eventually(() => isAlive(pid)).toBe(false);
  });
});
