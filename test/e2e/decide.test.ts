import { test } from 'vitest';
import { CHOICES, LENSES } from './choices.js';
import { useVsCode } from './use-vscode.js';

const vscode = useVsCode({
  files: { 'choices.leeway': CHOICES },
  settings: { 'leeway.live.mode': 'manual' },
  viewport: { width: 1700, height: 1400 },
});

test('a rival, a missed threshold and a sweep are answered from their lenses', { timeout: 300_000 }, async () => {
  await vscode.open('choices.leeway');
  await vscode.lens(/2\sstates/).waitFor();
  // Each answer takes the place of a Run, so the first one left is the next block's.
  for (const [run, answer] of [
    [/^Run$/, LENSES.Choice],
    [/^Run$/, LENSES.Short],
    [/^Run\s4\spoints$/, LENSES.Prices],
  ]) {
    await vscode.clickLens(run);
    await vscode.lens(answer).waitFor();
  }

  await vscode.command('Leeway: Show Report');
  await vscode.webview().getByRole('table', { name: 'Points of Prices' }).waitFor();
  await vscode.webview().getByText('Computing…').waitFor({ state: 'hidden' });
  await vscode.page.screenshot({ path: '.cache/decided.png' });
});
