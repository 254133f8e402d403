// Retakes docs/images/editor.png from the packaged extension in a real VS Code.
import { readFileSync } from 'node:fs';
import { VsCode } from '../test/e2e/vscode.ts';

const vscode = new VsCode();
try {
  await vscode.start({
    files: { 'tiger.leeway': readFileSync('examples/tiger.leeway', 'utf8') },
    settings: {
      'workbench.colorTheme': 'Default Dark Modern',
      'breadcrumbs.enabled': false,
      'editor.codeLensFontSize': 14,
      'editor.lineHeight': 19,
      'editor.renderLineHighlight': 'none',
      'editor.occurrencesHighlight': 'off',
      'editor.scrollbar.horizontal': 'hidden',
    },
    viewport: { width: 1120, height: 843 },
    deviceScaleFactor: 1.5,
  });
  await vscode.open('tiger.leeway');
  await vscode.page.keyboard.press('Control+b');
  await vscode.page.locator('.codelens-decoration a', { hasText: 'δ =' }).first().waitFor();
  // Inlay hints follow the lenses.
  await vscode.page.waitForTimeout(3000);
  await vscode.page.locator('.part.editor').screenshot({ path: 'docs/images/editor.png' });
} finally {
  await vscode.close();
}
