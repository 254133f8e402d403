import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COIN, COIN_MODEL, COIN_POMDP, COIN_QUESTION } from '../server/models.js';
import { useVsCode } from './use-vscode.js';

const GUESS = '0 0 1 2\n1 1 0 0\n2 2 0 0\n';

const vscode = useVsCode({
  viewport: { width: 1400, height: 800 },
  files: {
    'coin.leeway': COIN,
    'alone.leeway': COIN_MODEL,
    'question.leeway': `pomdp Coin from "fair.pomdp"\n${COIN_QUESTION}`,
    'fair.pomdp': COIN_POMDP,
    'first.pg': GUESS,
    'second.txt': GUESS,
    'third.out': GUESS,
  },
});
const photograph = (name) => vscode.page.screenshot({ path: `.cache/workbench-${name}.png` });
const tab = (text) => vscode.page.locator('.tabs-container .tab', { hasText: text });
const toast = (text) => vscode.page.locator('.notifications-toasts').getByText(text).first();

async function answer(text) {
  await vscode.page.locator('.quick-input-widget input').first().fill(text);
  await vscode.page.keyboard.press('Enter');
}

test('the report stays with an untitled file that is saved, and comes back after a reload', async () => {
  const { page } = vscode;
  await vscode.command('Leeway: New Model from Example');
  await vscode.pick('tiger.leeway');
  await vscode.lens('δ = 0.01486').waitFor();
  await vscode.command('Leeway: Show Report');
  await tab('Report: Untitled-1').waitFor();
  await vscode.command('View: Focus First Editor Group');
  await page.keyboard.press('Control+s');
  const name = await vscode.acceptSaveDialog('.leeway');
  await tab(`Report: ${name}`).waitFor();

  await vscode.webview().getByText('0.01486').first().waitFor();
  await Promise.all([page.waitForEvent('load'), vscode.command('Developer: Reload Window')]);
  await vscode.webview().getByText('0.01486').first().waitFor();
  await vscode.webview().getByText('Computing…').waitFor({ state: 'hidden' });
  await photograph('reloaded');

  await tab(`Report: ${name}`).click();
  await page.getByRole('button', { name: 'Save Report…' }).click();
  const saved = await vscode.acceptSaveDialog('.html');
  await expect.poll(() => existsSync(join(vscode.folder, saved)) && vscode.read(saved)).toContain('Drift');
});

test('the worst value, a simulation and a hover', async () => {
  await vscode.open('coin.leeway');
  await vscode.lens('δ = 0.2 ').waitFor();
  await vscode.command('Leeway: Worst Value');
  await vscode.page.getByText('How far each probability').waitFor();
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

test("the import lens lists the folder's policies, and imports follow a renamed file", async () => {
  const { page } = vscode;
  await vscode.open('fair.pomdp');
  await vscode.clickLens('Start a .leeway file');
  await vscode.pick('second.txt');
  await vscode.line('second.txt').waitFor();

  await vscode.open('fair.pomdp');
  await vscode.command('File: Reveal Active File in Explorer View');
  await page.locator('.explorer-folders-view .monaco-list:focus').waitFor();
  await page.keyboard.press('F2');
  await page.locator('.explorer-folders-view input').fill('even.pomdp');
  await page.keyboard.press('Enter');
  await page.locator('.monaco-dialog-box').getByRole('button', { name: 'OK' }).click();
  await tab('question.leeway').click();
  expect(await vscode.save('question.leeway')).toContain('from "even.pomdp"');
  await photograph('renamed');
});

test("the walkthrough's samples fit", async () => {
  await vscode.command('Welcome: Open Walkthrough');
  await vscode.pick('Get Started with Leeway');
  for (const [step, sample] of [
    ['Open a model', 'hear_right'],
    ['Keep the result', 'require delta'],
  ]) {
    await vscode.page.getByText(step, { exact: true }).click();
    await vscode.webview().getByText(sample).first().waitFor();
    await photograph(step.split(' ')[0]);
    const overflows = await vscode
      .webview()
      .locator('html, pre, code')
      .evaluateAll(
        (elements) => elements.filter((each) => each.clientWidth && each.scrollWidth > each.clientWidth).length,
      );
    expect(overflows).toBe(0);
  }
});
