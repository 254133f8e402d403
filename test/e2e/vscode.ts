import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';

const CODE_SERVER = resolve('.cache/code-server/node_modules/code-server/out/node/entry.js');
const QUIET_SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'chat.disableAIFeatures': true,
  'editor.minimap.enabled': false,
  'extensions.autoCheckUpdates': false,
  'files.autoSave': 'off',
  'json.schemaDownload.enable': false,
  'remote.autoForwardPorts': false,
};

/** Slow enough for suggestions to show between two keys. */
const KEY_MS = 140;

interface Setup {
  files: Record<string, string>;
  settings?: Record<string, unknown>;
  restricted?: boolean;
  viewport?: { width: number; height: number };
  deviceScaleFactor?: number;
  /** In milliseconds. */
  keyDelay?: number;
}

/** A real VS Code in Chromium, with the packaged extension installed and a folder of its own open. */
export class VsCode {
  page!: Page;
  readonly home = mkdtempSync(join(tmpdir(), 'leeway-vscode-'));
  readonly folder = join(this.home, 'models');
  private server?: ChildProcess;
  private browser?: Browser;
  private keyDelay = KEY_MS;

  async start(setup: Setup) {
    const { files, settings, restricted, viewport = { width: 1400, height: 1200 }, deviceScaleFactor } = setup;
    this.keyDelay = setup.keyDelay ?? KEY_MS;
    mkdirSync(this.folder);
    for (const [name, text] of Object.entries(files)) writeFileSync(join(this.folder, name), text);
    mkdirSync(join(this.home, 'data', 'User'), { recursive: true });
    writeFileSync(join(this.home, 'data', 'User', 'settings.json'), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
    const address = await this.serve(restricted);

    this.browser = await chromium.launch({ executablePath: findChromium() });
    this.page = await this.browser.newPage({ viewport, deviceScaleFactor });
    this.page.setDefaultTimeout(60_000);
    await this.page.goto(`${address}?folder=${encodeURIComponent(this.folder)}`);
    const explorer = this.page.getByRole('tree', { name: 'Files Explorer' });
    await (Object.keys(files).length > 0 ? explorer.getByRole('treeitem').first() : explorer).waitFor();
  }

  async close() {
    await this.browser?.close();
    if (this.server?.pid && this.server.exitCode === null) {
      const exited = once(this.server, 'exit');
      process.kill(-this.server.pid, 'SIGKILL');
      await exited;
    }
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  async open(name: string) {
    await this.page.getByRole('treeitem', { name }).first().dblclick();
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  /** Runs a command from the palette. An open palette misses the commands that come later, so it may be opened again. */
  async command(title: string) {
    for (let tries = 1; ; tries++) {
      await this.page.keyboard.press('F1');
      await this.page.locator('.quick-input-box input').fill(`>${title}`);
      try {
        await this.choice(title).waitFor({ timeout: 15_000 });
        break;
      } catch (error) {
        if (tries === 4) throw error;
        await this.page.keyboard.press('Escape');
      }
    }
    await this.pick(title);
  }

  async pick(label: string) {
    await this.choice(label).click();
  }

  private choice(label: string) {
    return this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first();
  }

  /** Puts the cursor before `text`, which is looked up in the file as saved. */
  async goTo(name: string, text: string) {
    const lines = this.read(name).split(text)[0].split('\n');
    await this.page.keyboard.press('Control+g');
    await this.page.locator('.quick-input-box input').fill(`:${lines.length}:${lines.at(-1)!.length + 1}`);
    await this.page.keyboard.press('Enter');
  }

  /** Selects `text`, which is on one line. */
  async select(name: string, text: string) {
    await this.goTo(name, text);
    for (let count = 0; count < text.length; count++) await this.page.keyboard.press('Shift+ArrowRight');
  }

  /** Pastes over `text`. */
  async replace(name: string, text: string, replacement: string) {
    await this.select(name, text);
    await this.page.keyboard.insertText(replacement);
  }

  /** Types over `text`, key by key. */
  async retype(name: string, text: string, replacement: string) {
    await this.select(name, text);
    // A bracket that is typed over a selection would go around it.
    if (/^[{(["]/.test(replacement)) await this.page.keyboard.press('Delete');
    await this.type(replacement);
  }

  /** Types key by key, as a person does: indentation, and the brace that closes a body, are left to the editor. */
  async type(text: string) {
    const { keyboard } = this.page;
    const lines = text.split('\n').map((line) => line.trimStart());
    for (const [index, line] of lines.entries()) {
      if (line === '}') {
        await keyboard.press('Control+End', { delay: this.keyDelay });
        continue;
      }
      if (index > 0) await keyboard.press('Enter', { delay: this.keyDelay });
      await keyboard.type(line, { delay: this.keyDelay });
    }
  }

  suggestion(label: string) {
    return this.page.locator('.suggest-widget.visible .monaco-list-row', { hasText: label }).first();
  }

  async quickFix(title: string | RegExp) {
    await this.page.locator('.lightBulbWidget, .glyph-margin-widgets [class*="lightbulb"]').first().waitFor();
    const rows = this.page.locator('.action-widget .monaco-list-row');
    // VS Code drops the request if it looks for fixes by itself meanwhile, as it does soon after the cursor moves.
    for (let tries = 12; ; tries--) {
      await this.page.waitForTimeout(700);
      await this.page.keyboard.press('Control+.');
      try {
        await rows.filter({ hasText: title }).waitFor({ timeout: 5000 });
        break;
      } catch (error) {
        if (tries === 1) throw error;
        await this.page.keyboard.press('Escape');
      }
    }
    const focused = this.page.locator('.action-widget .monaco-list-row.focused', { hasText: title });
    for (let left = await rows.count(); left > 0 && !(await focused.count()); left--) {
      await this.page.keyboard.press('ArrowDown');
    }
    await this.page.keyboard.press('Enter');
  }

  /** Saves the active editor, and gives what the file then holds. */
  async save(name: string) {
    await this.page.locator('.tab.active.dirty').waitFor();
    await this.page.keyboard.press('Control+s');
    await this.page.locator('.tab.active.dirty').waitFor({ state: 'detached' });
    return this.read(name);
  }

  read(name: string) {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  lens(text: string | RegExp) {
    return this.page.locator('.codelens-decoration > *', { hasText: text }).filter({ visible: true }).first();
  }

  /** VS Code drops a click on a lens that it is redrawing, so this one waits for a lull. */
  async clickLens(text: string | RegExp) {
    await this.lens(text).hover();
    await this.page.evaluate(async (lull) => {
      const drawn = () => [...document.querySelectorAll('.codelens-decoration > *')];
      for (let before = []; !drawn().every((element) => before.includes(element));) {
        before = drawn();
        await new Promise((resolve) => setTimeout(resolve, lull));
      }
    }, 700);
    await this.lens(text).click();
  }

  line(text: string | RegExp) {
    return this.page.locator('.view-line', { hasText: text }).first();
  }

  /** Accepts the name that a save dialog offers, which must end in `ending`, and gives it. */
  async acceptSaveDialog(ending: string) {
    const input = this.page.locator('.quick-input-widget input').first();
    const offered = await this.page.waitForFunction(
      ([element, ending]) => element.value.endsWith(ending) && element.value,
      [await input.elementHandle(), ending],
    );
    await this.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    return basename(await offered.jsonValue());
  }

  webview() {
    return this.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }

  private async serve(restricted?: boolean): Promise<string> {
    const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
    writeFileSync(join(this.home, 'config.yaml'), 'auth: none\n');
    const env = { ...process.env, EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: this.home, XDG_CONFIG_HOME: this.home };
    const common = [
      CODE_SERVER,
      `--config=${join(this.home, 'config.yaml')}`,
      `--user-data-dir=${join(this.home, 'data')}`,
      `--extensions-dir=${join(this.home, 'extensions')}`,
      '--disable-telemetry',
      '--disable-update-check',
    ];
    execFileSync(process.execPath, [...common, '--install-extension', resolve(`${name}-${version}.vsix`)], {
      env,
      stdio: 'pipe',
    });

    const serving = [
      '--bind-addr=127.0.0.1:0',
      '--disable-proxy',
      ...(restricted ? [] : ['--disable-workspace-trust']),
    ];
    // In a process group of its own, so that closing ends all that it started.
    const server = spawn(process.execPath, [...common, ...serving], {
      env,
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    this.server = server;
    return new Promise((resolve, reject) => {
      let log = '';
      server.on('exit', () => reject(new Error(`code-server ended early:\n${log}`)));
      server.stdout.on('data', (chunk) => {
        const address = /listening on (http:\S+)\s/.exec((log += chunk))?.[1];
        if (address) resolve(address);
      });
    });
  }
}

export function findChromium(): string {
  const candidates = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const found = candidates.find((candidate) => existsSync(candidate));
  if (!found) throw new Error('These tests need chromium on the PATH.');
  return found;
}
