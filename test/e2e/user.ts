// What the walks share: a new user's steps, and figures as that user sees them.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';

export const WALK = { timeout: 900_000 };

/** A quick typist at a laptop's screen. */
export const LAPTOP = { viewport: { width: 1440, height: 900 }, keyDelay: 30 };

/** A δ is shown to four digits, rounded down. */
export function shown(delta) {
  const scale = 10 ** (3 - Math.floor(Math.log10(delta)));
  return String(Math.floor(delta * scale) / scale);
}

export const rounded = (value) => String(Number(value.toPrecision(4)));

/** What a user does in a window, beyond single keys and clicks. */
export function userOf(vscode, name) {
  const report = () => vscode.webview();
  return {
    report,
    toast: (text) => vscode.page.locator('.notifications-toasts').getByText(text).first(),
    question: (text) => vscode.page.locator('.quick-input-title', { hasText: text }),
    photograph: (step) => vscode.page.screenshot({ path: `.cache/walk-${name}-${step}.png` }),

    async create(file) {
      await vscode.command('File: New File');
      await vscode.page.locator('.explorer-folders-view input').fill(file);
      await vscode.page.keyboard.press('Enter');
      await vscode.page.locator(`.monaco-editor.focused[data-uri$="/${file}"]`).waitFor();
    },

    /** Each word that the pattern's one group matches is begun, and left to completion. */
    async type(text, completed) {
      for (const [index, part] of text.split(completed).entries()) {
        if (index % 2 === 0) {
          if (part.startsWith(' ')) await vscode.page.keyboard.press('Space');
          await vscode.type(part);
          continue;
        }
        // Until the server is up there are no suggestions. Later the model's lens may have scrolled away.
        if (index === 1) await vscode.lens('Solve').waitFor();
        await vscode.type(part.slice(0, 3));
        const first = vscode.page.locator('.suggest-widget.visible [data-index="0"]', { hasText: part });
        // After a burst of keys, VS Code may show none until it is asked.
        await first.waitFor({ timeout: 3000 }).catch(() => vscode.page.keyboard.press('Control+Space'));
        await first.waitFor();
        await vscode.page.keyboard.press('Tab');
      }
    },

    /** Types a new file, and saves it. */
    async draft(file, text, completed) {
      await this.create(file);
      await this.type(text, completed);
      await vscode.save(file);
    },

    /** Goes to a problem in the file, and takes a fix for it. Then it saves, and gives the lines of the message. */
    async mend(file, message, fix) {
      const { page } = vscode;
      await page.locator('.squiggly-error, .squiggly-warning').first().waitFor({ state: 'attached' });
      await page.keyboard.press('Control+Home');
      const isShown = async () => {
        if (await page.locator('.marker-widget', { hasText: message }).count()) return true;
        await page.keyboard.press('F8');
        return false;
      };
      await expect.poll(isShown, { interval: 1000 }).toBe(true);
      await this.photograph(`mistake-${message.match(/\w+/g).at(-1)}`);
      const lines = await page.locator('.marker-widget .message > div').allInnerTexts();
      await page.keyboard.press('Escape');
      await vscode.quickFix(fix);
      await vscode.save(file);
      return lines;
    },

    /** Waits for the report to have this text, and nothing left to compute. */
    async reportIsDone(text = 'Step by step') {
      await report().getByText(text).first().waitFor();
      await report().getByText('Computing…').waitFor({ state: 'hidden' });
    },

    /** Accepts the name that a save dialog offers, and gives the file once it is written. */
    async saved(ending) {
      const file = await vscode.acceptSaveDialog(ending);
      await expect.poll(() => existsSync(join(vscode.folder, file)) && vscode.read(file)).toBeTruthy();
      return vscode.read(file);
    },

    async scrollReportTo(heading) {
      await report()
        .getByRole('heading', { name: heading })
        .first()
        .evaluate((element) => element.scrollIntoView());
    },

    /** The ranked blocks, and then those that are not. */
    ranking: () =>
      report()
        .getByRole('table', { name: /^The blocks/ })
        .locator('tbody tr')
        .allInnerTexts(),
  };
}
