import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { CAPABILITIES, eventually, LspClient } from '../lsp-client.js';
import { COIN, COIN_MODEL, TIGER_MODEL } from '../models.js';

/** No solve closes the gap on it. */
const HARD = `${readFileSync('examples/patrol.leeway', 'utf8').split('\n}\n')[0]}\n}\n`;

async function opened(name, text, options = {}) {
  const client = await LspClient.start({ files: { [name]: text }, mode: 'manual', ...options });
  await client.open(name);
  await eventually(() => client.titles(name)).toContain('Solve');
  return client;
}

describe('the Solve lens', () => {
  it('adds a controller and a block in one edit, and runs the block', async () => {
    const model = TIGER_MODEL.replaceAll('\n', '\r\n');
    const client = await opened('t.leeway', model);
    expect(await client.click('t.leeway', 'Solve')).toBe(client.uri('t.leeway'));
    expect(client.appliedEdits).toHaveLength(1);
    expect(client.text('t.leeway').startsWith(`${model}\r\n// As solved: 5 nodes`)).toBe(true);
    expect(client.text('t.leeway')).not.toMatch(/[^\r]\n|timeout/);
    expect(client.messages).toEqual([expect.stringMatching(/^Solved: 5 nodes · value 19\.37 · no policy beats 19\.3/)]);
    await eventually(() => client.titles('t.leeway')).toMatch(/δ = 0\.003\d+ · value 19\.37/);
    expect(client.codes('t.leeway')).toEqual([]);
  });

  it("takes the model's own horizon, without a question", async () => {
    const client = await opened('c.leeway', COIN_MODEL.replace('{', '{\n  horizon 2'));
    await client.click('c.leeway', 'Solve');
    // Guessing twice without a look is right once on average.
    expect(client.messages.at(-1)).toContain('1 node · value 1 ·');
    expect(client.text('c.leeway')).toContain('robustness Drift of Solved {\n  loss 5%\n}');
  });

  it('says so where the block that it adds cannot run', async () => {
    const belt = readFileSync('examples/waste-sorting.leeway', 'utf8');
    const files = { 'belt.leeway': belt, 'waste-sorting.csv': readFileSync('examples/waste-sorting.csv', 'utf8') };
    const client = await opened('belt.leeway', belt, { files });
    await client.click('belt.leeway', 'Solve');
    expect(client.messages).toEqual([expect.stringContaining("The new block 'Drift' fails when it is run. No δ is")]);
  });

  it("offers a block's settings where they change the objective", async () => {
    const client = await opened('c.leeway', COIN);
    await client.click('c.leeway', 'Solve');
    expect(client.appliedEdits).toEqual([]);
    client.answer = 'Margin';
    await client.click('c.leeway', 'Solve');
    // Guessing twice without a look is right once on average.
    expect(client.messages.at(-1)).toContain('1 node · value 1 ·');
    expect(client.text('c.leeway')).toContain('robustness Drift of Solved {\n  value >= 0.59995\n  horizon 2\n}');
  });

  describe('on a model without rewards', () => {
    const ledge = (endings) => `pomdp Ledge {
      states start, home, fallen, lost  actions walk, run  observations none  initial start
      transition walk when start -> { home: 0.9, fallen: 0.04, lost: 0.06 }
      transition run when start -> { home: 0.7, fallen: 0.3 }
      transition any -> stay
      observe any -> none
      ${endings}
    }\n`;

    it.each([
      ['terminal when (fallen or home) terminal when lost', 'reach home', 'reach home\n  avoid fallen or lost', 0.9],
      ['terminal when home', 'reach home', '{\n  reach home\n  loss', 0.9],
      ['terminal when fallen', 'avoid fallen', '{\n  avoid fallen\n  loss', 0.96],
      [
        'terminal when if home then false else lost terminal when home or fallen',
        'reach fallen',
        'avoid (if home then false else lost) or home',
        0.3,
      ],
    ])('asks for the goal: %s', async (endings, answer, lines, chance) => {
      const client = await opened('l.leeway', ledge(endings));
      await client.click('l.leeway', 'Solve');
      expect(client.appliedEdits).toEqual([]);
      client.answer = answer;
      await client.click('l.leeway', 'Solve');
      expect(client.messages.at(-1)).toContain(`· chance ${chance} ·`);
      expect(client.text('l.leeway')).toContain(lines);
    });

    it('takes the goal of its one block without asking', async () => {
      const block = 'controller C for Ledge { start n node n: run -> n } robustness R of C { reach home value >= 0.5 }';
      const client = await opened('l.leeway', ledge('') + block);
      await client.click('l.leeway', 'Solve');
      expect(client.messages.at(-1)).toContain('· chance 0.9 ·');
    });

    it('says what to write where no run ends', async () => {
      const client = await opened('l.leeway', ledge(''));
      await client.click('l.leeway', 'Solve');
      expect(client.messages).toEqual([expect.stringContaining("a 'terminal when' line")]);
      expect(client.appliedEdits).toEqual([]);
    });
  });

  it('says why a model has no best value, and changes nothing', async () => {
    const client = await opened('c.leeway', COIN_MODEL);
    await client.click('c.leeway', 'Solve');
    expect(client.messages).toEqual([expect.stringContaining('can collect rewards for ever')]);
    expect(client.appliedEdits).toEqual([]);
  });

  it("starts a new file for another tool's model, and replaces none", async () => {
    const client = await opened('tiger.pomdp', readFileSync('test/fixtures/paper/tiger.pomdp', 'utf8'));
    client.write('tiger.leeway', 'mine');
    expect(await client.click('tiger.pomdp', 'Solve')).toBe(client.uri('tiger-2.leeway'));
    await client.open('tiger-2.leeway');
    await eventually(() => client.titles('tiger-2.leeway')).toContain('5 nodes · nominal value 19.37');
    expect(client.read('tiger.leeway')).toBe('mine');
  });

  it.each([
    [
      'a large controller',
      `${TIGER_MODEL}controller C for Tiger { start n  node n: listen -> n }\nrobustness Long of C { horizon 20  loss 1 }\n`.replaceAll(
        /\b(listen|left|right)\b/g,
        `$1${'_x'.repeat(60)}`,
      ),
      CAPABILITIES,
    ],
    ['an editor that takes no edits', TIGER_MODEL, {}],
  ])('writes a file of its own for %s', async (_, text, capabilities) => {
    const client = await opened('t.leeway', text, { capabilities });
    client.answer = 'Long';
    expect(await client.click('t.leeway', 'Solve')).toBe(client.uri('t-solve.leeway'));
    expect(client.text('t.leeway')).toBe(text);
    await client.open('t-solve.leeway');
    await eventually(() => client.titles('t-solve.leeway')).toContain('δ = ');
  });

  it('shows its progress, and Stop keeps the best so far, after what was typed meanwhile', async () => {
    const client = await opened('p.leeway', HARD);
    const solved = client.click('p.leeway', 'Solve');
    await eventually(() => client.titles('p.leeway')).toMatch(/^Stop \| .* no policy beats .* solving…/);
    await client.replace('p.leeway', 'pomdp ', '// typed\npomdp ');
    await client.click('p.leeway', 'Stop');
    expect(await solved).toBe(client.uri('p.leeway'));
    expect(client.messages.at(-1)).toContain('was stopped');
    expect(client.text('p.leeway')).toMatch(
      /\/\/ typed\n[^]*\n}\n\n\/\/ As solved.*\n(\/\/ The plan.*\n)?controller Solved/,
    );
  });
});
