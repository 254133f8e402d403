import { afterAll, afterEach, beforeAll } from 'vitest';
import { VsCode } from './vscode.js';

/** One window for the tests of a group. A test that fails leaves a screenshot in .cache. */
export function useVsCode(setup) {
  const vscode = new VsCode();
  beforeAll(() => vscode.start(setup));
  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail') await vscode.page.screenshot({ path: `.cache/failed-${task.id}.png` });
    await vscode.page.keyboard.press('Escape');
    while (await vscode.page.locator('.tabs-container .tab').count()) {
      await vscode.command('View: Revert and Close Editor');
      await vscode.page.waitForTimeout(300);
    }
  });
  afterAll(() => vscode.close());
  return vscode;
}
