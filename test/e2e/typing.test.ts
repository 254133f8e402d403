import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useVsCode } from './use-vscode.js';

const TUTORIAL = [...readFileSync('docs/tutorial.md', 'utf8').matchAll(/^```leeway pump\.leeway\n(.*?)^```/gms)]
  .map(([, text]) => text)
  .join('');

/** Each line ends in a word or a number that some suggestion would lengthen or replace. */
const TEMPTING = `pomdp M {
  discount 0.9
  states upper, up
  actions go
  var n: 0..3
  initial up
  transition go -> (n' = min(n, 1))
  terminal when up // or up
}
`;
const TEMPTING_POMDP = 'states: upper up\nstart: up\nT: * : up\n';
const ONE_STATE = 'pomdp M { states here actions wait, walk observations beep }\n';

const vscode = useVsCode({
  files: {
    'ready.leeway': ONE_STATE,
    'pump.leeway': '',
    'tempting.leeway': '',
    'tempting.pomdp': '',
    'quick.leeway': '',
    'chosen.leeway': ONE_STATE,
  },
});

/** Until the server is up there are no suggestions, and nothing could go wrong. */
async function openWithServer(name) {
  await vscode.open('ready.leeway');
  await vscode.lens(/./).waitFor();
  await vscode.open(name);
}

test("the tutorial's model, controller and block are saved as they were typed", { timeout: 600_000 }, async () => {
  await openWithServer('pump.leeway');
  await vscode.type(TUTORIAL);
  expect(await vscode.save('pump.leeway')).toBe(TUTORIAL);
  await vscode.lens('δ = 0.03444').waitFor();
});

test.each([
  ['tempting.leeway', TEMPTING],
  ['tempting.pomdp', TEMPTING_POMDP],
])('no suggestion finds its way into %s', async (name, text) => {
  await openWithServer(name);
  await vscode.type(text);
  expect(await vscode.save(name)).toBe(text);
});

test('Tab takes the first suggestion: three of them lead from an empty file to δ', async () => {
  const { keyboard } = vscode.page;
  await openWithServer('quick.leeway');
  for (const [typed, label] of [
    ['pom', 'pomdp'],
    ['\ncon', 'controller for Machine'],
    ['\nrob', 'robustness of Policy'],
  ]) {
    await vscode.type(typed);
    await vscode.suggestion(label).waitFor();
    await keyboard.press('Tab');
    await keyboard.press('Escape');
    await keyboard.press('Control+End');
  }
  await expect.poll(() => vscode.lens('δ = ').count()).toBe(1);
});

test('Enter takes a suggestion that was chosen, and Tab leaves a field of a snippet as it was typed', async () => {
  const { keyboard } = vscode.page;
  await openWithServer('chosen.leeway');
  await keyboard.press('Control+End');
  await vscode.type('con');
  await vscode.suggestion('controller for M').waitFor();
  await keyboard.press('ArrowDown');
  await keyboard.press('Enter');
  await keyboard.press('Tab');
  await keyboard.press('Tab');
  await vscode.type('w');
  await vscode.suggestion('walk').waitFor();
  await keyboard.press('Tab');
  await vscode.type('next');
  expect(await vscode.save('chosen.leeway')).toContain('node first: w { beep -> next }');
});
