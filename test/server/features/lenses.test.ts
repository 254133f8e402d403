import { expect, test } from 'vitest';
import { eventually, LspClient } from '../lsp-client.js';
import { COIN, COIN_POMDP, COIN_QUESTION } from '../models.js';

const FILE = 'coin.leeway';
const [MARGIN, WIDE] = ['δ = 0.2 · value 0.8 → 0.6', 'δ = 0.3 · value 0.8 → 0.5'];
const WAITING = 'Correct the errors to run';
const SECOND = 'robustness Wide of Guess {\n  value >= 0.49995\n  horizon 2\n}\n';

async function showingBoth(text, files = {}) {
  const client = await LspClient.start({ files });
  await client.open(FILE, text + SECOND);
  await eventually(() => client.titles(FILE)).toMatch(new RegExp(`${MARGIN}.*${WIDE}`));
  return client;
}

const verdictsOf = async (client) =>
  (await client.titles(FILE)).split(' | ').filter((title) => title.includes('δ') || title === WAITING);

test('a mistake moves no lens, and takes away each δ that depends on it', async () => {
  const client = await showingBoth(COIN);
  const lines = await client.lensLines(FILE);
  expect(lines).toEqual([0, 15, 22, 26]);
  for (const [right, wrong, verdicts] of [
    ['  initial uniform', '  initial uniform ?', [WAITING, WAITING]],
    ['stay', '{ stay', [WAITING, WAITING]],
    ['heads: 1', 'heads: unknown', [WAITING, WAITING]],
    ['Coin {', 'Coin', [WAITING, WAITING]],
    ['tails: 1\n}', 'tails: 1\n ', [WAITING, WAITING]],
    ['up: say_heads ->', 'up: say_heads -', [WAITING, WAITING]],
    ['Guess for', 'Guess fo', [WAITING, WAITING]],
    ['0.59995', '0.59995 stiky', [WAITING, WIDE]],
    ['0.59995', '0.59995 value >= 0.7', [WAITING, WIDE]],
    ['Margin of', 'Margin "of', [WAITING, WIDE]],
    ['0.49995', '0.49995%%', [MARGIN, WAITING]],
    ['}\n\nrobustness', '}\nrob\nrobustness', [MARGIN, WIDE]],
  ]) {
    await client.replace(FILE, right, wrong);
    expect([wrong, await client.lensLines(FILE), await verdictsOf(client)]).toEqual([wrong, lines, verdicts]);
    await client.replace(FILE, wrong, right);
  }
  expect(await verdictsOf(client)).toEqual([MARGIN, WIDE]);
});

test('a broken line that would have changed the model leaves no δ, though the rest is as it was', async () => {
  const client = await showingBoth(COIN);
  await client.replace(FILE, '  initial', '  reward look 5\n  initial');
  expect(await verdictsOf(client)).toEqual([WAITING, WAITING]);
});

test.each([
  ['coin.pomdp', COIN_POMDP, 'pomdp Coin from "coin.pomdp"', '0.8 0.2', '0.9 0.1'],
  ['model.leeway', COIN.replace(COIN_QUESTION, ''), 'import "model.leeway"', '0.8', '0.9'],
  ['model.leeway', COIN.replace(COIN_QUESTION, ''), 'import "model.leeway"', '  initial', '  reward look 5\n  initial'],
])('a δ beside a mistake goes when %s changes (%#)', async (name, model, clause, before, after) => {
  const client = await showingBoth(`${clause}\n${COIN_QUESTION}`, { [name]: model });
  await client.replace(FILE, '0.49995', '0.49995%%');
  expect(await verdictsOf(client)).toEqual([MARGIN, WAITING]);
  client.write(name, model.replace(before, after));
  expect(await verdictsOf(client)).toEqual([WAITING, WAITING]);
});

test('the tooltip of a result states what was allowed', async () => {
  const client = await showingBoth(COIN);
  const { command } = (await client.lenses(FILE)).find((lens) => lens.command.title === MARGIN);
  expect(command.tooltip).toMatch(/^δ = 0.2 · value 0.8 → 0.6\nThe value must be at least 0.59995\.\n/);
});

test('the tooltip gives the worst value and the range of a varied constant', async () => {
  const client = await LspClient.start();
  await client.open(FILE, COIN.replace('0.59995', '0.59995 vary accuracy'));
  const tooltips = async () => (await client.lenses(FILE)).map(({ command }) => command.tooltip).join();
  await eventually(tooltips).toMatch(
    /most harmful values found are accuracy 0.8 → 0.5999\.\nThe threshold is met for accuracy from 0.6 to 1\./,
  );
});
