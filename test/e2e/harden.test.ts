import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useVsCode } from './use-vscode.js';

const TUTORIAL = readFileSync('docs/tutorial.md', 'utf8').replaceAll('\r\n', '\n');
const PUMP = [...TUTORIAL.matchAll(/^```\w+ pump\.leeway\n([^]*?)^```/gm)].map(([, text]) => text).join('');

const vscode = useVsCode({ files: { 'pump.leeway': PUMP }, viewport: { width: 1700, height: 1400 } });

test("hardens the tutorial's pump, reports on both controllers, and takes it back in one undo", async () => {
  await vscode.open('pump.leeway');
  await vscode.lens(/δ.=.0\.03444/).waitFor();
  await vscode.clickLens(/^Harden$/);
  await vscode.lens(/δ.=.0\.139/).waitFor();
  await vscode.line(/value.>=.334\.24212/).waitFor();
  await vscode.page.screenshot({ path: '.cache/hardened.png' });

  await vscode.command('Leeway: Show Report');
  await vscode.webview().getByRole('table', { name: 'δ against size' }).getByText('HardenedCheckFirst').waitFor();
  await vscode.webview().getByText('Computing…').waitFor({ state: 'hidden' });
  await vscode.webview().getByRole('heading', { name: 'What matters' }).scrollIntoViewIfNeeded();
  await vscode.page.screenshot({ path: '.cache/hardened-report.png' });

  await vscode.line('DriftHardened').click();
  await vscode.page.keyboard.press('Control+z');
  await vscode.page.locator('.tab.active.dirty').waitFor({ state: 'detached' });
  expect(await vscode.line('Hardened').count()).toBe(0);
});
