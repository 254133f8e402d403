import { expect, test } from 'vitest';
import { COIN, COIN_MODEL } from '../server/models.js';
import { useVsCode } from './use-vscode.js';

const vscode = useVsCode({
  viewport: { width: 1400, height: 800 },
  files: {
    'coin.leeway': COIN,
    'alone.leeway': COIN_MODEL,
  },
});
const photograph = (name) => vscode.page.screenshot({ path: `.cache/workbench-${name}.png` });
const toast = (text) => vscode.page.locator('.notifications-toasts').getByText(text).first();

async function answer(text) {
  await vscode.page.locator('.quick-input-widget input').first().fill(text);
  await vscode.page.keyboard.press('Enter');
}

test('the worst value, a simulation and a hover', async () => {
  await vscode.open('coin.leeway');
  await vscode.lens('δ = 0.2 ').waitFor();
  await vscode.command('Leeway: Worst Value');
  await vscode.page.getByText('How far each observation').waitFor();
  await answer('5%');
  await vscode.page.getByText('Write a number').waitFor();
  await answer('0.1');
  await toast('at δ = 0.1, value 0.8 → 0.7').waitFor();
  await vscode.command('Leeway: Simulate');
  await vscode.page.getByText('Leave it empty').waitFor();
  await answer('');
  await toast('simulated value').waitFor();
  await vscode.goTo('coin.leeway', 'uess {\n  value');
  await vscode.command('Show or Focus Hover');
  await expect.poll(() => vscode.page.locator('.monaco-hover').first().innerText()).toMatch(/saw_heads.→.up/);
  await photograph('commands');
});

test('a report on a file with no block says what to do', async () => {
  await vscode.open('alone.leeway');
  await vscode.lens('2 states').waitFor();
  await vscode.command('Leeway: Show Report');
  await expect.poll(() => vscode.webview().getByText('has none yet').count()).toBe(1);
  await photograph('no-block');
});
