import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COIN, ENDLESS, TIGER, TIGER_MODEL } from '../server/models.js';
import { useVsCode } from './use-vscode.js';

const fixture = (name) => readFileSync(`test/fixtures/paper/${name}`, 'utf8');
const ANNOTATED = COIN.replace('robustness', '@admissible(delta: 0.1, inputs: "00000000")\nrobustness');

describe('with manual runs', () => {
  const vscode = useVsCode({
    settings: { 'leeway.live.mode': 'manual' },
    files: {
      'tiger.leeway': TIGER.replace('hear_right: rest', 'hear_right: 0.05'),
      'endless.leeway': ENDLESS,
      'annotated.leeway': ANNOTATED,
      'misspelt.leeway': COIN.replace('start first', 'start firts'),
      'model.leeway': TIGER_MODEL,
      'solved.pomdp': fixture('tiger.pomdp'),
      'solved.pg': fixture('tiger.pg'),
    },
  });

  test('from a row that sums to 0.9 to a saved annotation', async () => {
    const { page } = vscode;
    await vscode.open('tiger.leeway');
    await page.locator('.squiggly-error').first().waitFor({ state: 'attached' });
    await vscode.goTo('tiger.leeway', 'observe listen when left');
    await page.keyboard.press('F8');
    await page.locator('.marker-widget', { hasText: '0.9' }).waitFor();
    await page.keyboard.press('Escape');

    await vscode.replace('tiger.leeway', '0.05', 'rest');
    await page.locator('.squiggly-error').first().waitFor({ state: 'detached' });
    await vscode.lens('nominal value 19.37').waitFor();
    await vscode.clickLens(/^Run$/);
    await vscode.lens('δ = 0.01486 · value 19.37 → 14.53').waitFor();

    await vscode.clickLens('Annotate');
    await vscode.line('@admissible').waitFor();
    const saved = await vscode.save('tiger.leeway');
    expect(saved).toMatch(/\n@admissible\(delta: 0\.01486\d*, inputs: "\w+"\)\nrobustness Drift/);
    expect(saved.replace(/@admissible.*\n/, '')).toBe(TIGER);

    await page.keyboard.press('Control+z');
    expect(await vscode.save('tiger.leeway')).toBe(TIGER);
  });

  test('from a model alone to δ in one click, and back in one undo', async () => {
    await vscode.open('model.leeway');
    await vscode.lens('2 states').waitFor();
    await vscode.clickLens(/^Solve$/);
    await vscode.lens(/δ.=.0\.003.*value.19\.37/).waitFor();
    await vscode.line('no policy beats').waitFor();
    await vscode.page.screenshot({ path: '.cache/solved.png' });
    await vscode.page.keyboard.press('Control+z');
    await vscode.page.locator('.tab.active.dirty').waitFor({ state: 'detached' });
    expect(await vscode.line('Solved').count()).toBe(0);
  });

  test('a search shows its progress, and stops', async () => {
    await vscode.open('endless.leeway');
    await vscode.command('Leeway: Run Block');
    await vscode.lens(/δ.in.*searching/).waitFor();
    await vscode.command('Leeway: Stop');
    await vscode.lens(/δ.in.*stopped/).waitFor();
    await vscode.clickLens('stopped');
    await vscode.lens(/δ.in.*searching/).waitFor();
    await vscode.clickLens(/^Stop$/);
    await expect.poll(() => vscode.lens(/δ.in.*stopped/).count()).toBe(1);
  });

  test('a stale annotation is marked, and recomputed', async () => {
    await vscode.open('annotated.leeway');
    await vscode.page.locator('.squiggly-warning').first().waitFor({ state: 'attached' });
    await vscode.goTo('annotated.leeway', 'admissible');
    await vscode.quickFix('Recompute');
    await vscode.page.locator('.squiggly-warning').first().waitFor({ state: 'detached' });
    expect(await vscode.save('annotated.leeway')).toMatch(/@admissible\(delta: 0\.2000/);
  });

  test("a diagnostic's code opens its docs, and its quick fix mends it", async () => {
    const { page } = vscode;
    await vscode.open('misspelt.leeway');
    await page.locator('.squiggly-error').first().waitFor({ state: 'attached' });
    await vscode.goTo('misspelt.leeway', 'irts');
    await vscode.command('Show or Focus Hover');
    const link = page.locator('.monaco-hover a.code-link');
    const code = await link.innerText();
    await link.click();
    await page.locator('.monaco-editor[data-uri$="diagnostics.md"] .view-line', { hasText: code }).first().waitFor();

    await vscode.open('misspelt.leeway');
    // VS Code may show no light bulb until the cursor moves.
    await vscode.goTo('misspelt.leeway', 'firts');
    await vscode.quickFix('first');
    expect(await vscode.save('misspelt.leeway')).toBe(COIN);
  });

  test('a .pomdp file starts a .leeway file, whose controller is saved as text', async () => {
    await vscode.open('solved.pomdp');
    await vscode.clickLens('Start a .leeway file');
    await vscode.lens('nominal value 19.37').waitFor();
    await vscode.command('Leeway: Save Controller as .leeway');
    await vscode.acceptSaveDialog('solved-controller.leeway');
    await vscode.line(/node.n0:.a0/).waitFor();
    expect(vscode.read('solved-controller.leeway')).toContain('controller');
  });
});

describe('with live results', () => {
  const vscode = useVsCode({ files: { 'coin.leeway': COIN, 'tiger.leeway': TIGER } });

  test('δ follows the text', async () => {
    await vscode.open('coin.leeway');
    await vscode.lens('δ = 0.2 · value 0.8 → 0.6').waitFor();
    await vscode.replace('coin.leeway', '0.8', '0.9');
    await vscode.lens('δ = 0.3 · value 0.9 → 0.6').waitFor();
    expect(await vscode.lens('δ = 0.2 ').count()).toBe(0);
  });

  test('a new model from an example has its δ before it is saved', async () => {
    await vscode.command('Leeway: New Model from Example');
    await vscode.pick('tiger.leeway');
    await expect.poll(() => vscode.lens('δ = 0.01486').count()).toBe(1);
  });

  test('the report opens beside the editor, leads to the source and saves a curve', async () => {
    const report = vscode.webview();
    const computed = () => report.getByText('Computing…').waitFor({ state: 'hidden' });
    await vscode.open('tiger.leeway');
    await vscode.lens('δ = 0.01486').waitFor();
    await vscode.clickLens('Report');
    await report.getByText('0.01486').first().waitFor();
    await computed();

    await report.getByRole('button', { name: /both variants/i }).click();
    await report
      .locator('.legend')
      .getByText(/(?<!non-)sticky/i)
      .first()
      .waitFor();
    await computed();

    await report.locator('[data-key="node maybe_left"]').click();
    const line = TIGER.split('\n').findIndex((text) => text.includes('node maybe_left')) + 1;
    await vscode.page.locator('.statusbar', { hasText: `Ln ${line},` }).waitFor();

    await report.getByRole('button', { name: /CSV/ }).first().click();
    const name = await vscode.acceptSaveDialog('.csv');
    await expect.poll(() => existsSync(join(vscode.folder, name)) && vscode.read(name)).toContain('Drift');
  });

  test('the walkthrough opens', async () => {
    await vscode.command('Welcome: Open Walkthrough');
    await vscode.pick('Get Started with Leeway');
    await expect.poll(() => vscode.page.getByText('See what matters').count()).toBeGreaterThan(0);
  });
});

describe('with a lone .pomdpx file', () => {
  const vscode = useVsCode({ files: { 'lone.pomdpx': '<pomdpx>\n  <Discount>\n</pomdpx>\n' } });

  test('the extension wakes, and marks its error', async () => {
    await vscode.open('lone.pomdpx');
    await expect.poll(() => vscode.page.locator('.squiggly-error').count()).toBeGreaterThan(0);
  });
});

describe('in Restricted Mode', () => {
  const vscode = useVsCode({
    restricted: true,
    settings: { 'security.workspace.trust.startupPrompt': 'never' },
    files: { 'coin.leeway': COIN },
  });

  test('a block runs only when asked', async () => {
    await vscode.open('coin.leeway');
    await vscode.lens('Run').waitFor();
    await vscode.page.waitForTimeout(3000);
    expect(await vscode.lens(/δ|states/).count()).toBe(0);
    await vscode.clickLens(/^Run$/);
    await vscode.lens('δ = 0.2 ').waitFor();
  });
});
