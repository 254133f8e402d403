import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';

export const CAPABILITIES = {
  textDocument: {
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
    publishDiagnostics: { codeDescriptionSupport: true, tagSupport: { valueSet: [1] } },
  },
  workspace: { applyEdit: true, configuration: true, workspaceEdit: { documentChanges: true } },
  window: { workDoneProgress: true },
};

/** Retries until what is expected of `read` holds. */
export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 25 });

/** A plain editor that talks to the built server over its standard streams. It watches no files. */
export class LspClient {
  readonly folder = mkdtempSync(join(tmpdir(), 'leeway é '));
  readonly server;
  readonly connection;
  readonly messages: string[] = [];
  readonly appliedEdits = [];
  readonly progressTokens = [];
  readonly reports = [];
  /** What the user answers to a question. */
  answer?: string;
  /** The answer to `initialize`. */
  offered;
  private readonly documents = new Map<string, TextDocument>();
  private readonly published = new Map();

  constructor(
    private settings,
    serverArguments,
    launcher = [],
  ) {
    this.server = spawn(process.execPath, [...launcher, resolve('dist/server.cjs'), ...serverArguments], {
      env: { ...process.env, DRIVE: this.folder },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    this.connection = createProtocolConnection(this.server.stdout, this.server.stdin);
    const { connection } = this;
    connection.onNotification('textDocument/publishDiagnostics', (params) => this.published.set(params.uri, params));
    connection.onNotification('window/showMessage', ({ message }) => this.messages.push(message));
    connection.onNotification('leeway/reportChanged', (state) => this.reports.push(state));
    connection.onRequest(
      'window/showMessageRequest',
      ({ actions }) => actions.find(({ title }) => title === this.answer) ?? null,
    );
    connection.onRequest('window/workDoneProgress/create', ({ token }) => void this.progressTokens.push(token));
    connection.onRequest('workspace/configuration', ({ items }) => items.map(() => this.settings));
    connection.onRequest('workspace/applyEdit', async ({ edit }) => ({ applied: await this.apply(edit) }));
    connection.onRequest('client/registerCapability', () => null);
    connection.listen();
    onTestFinished(() => this.dispose());
  }

  static async start({
    files = {},
    mode = 'onType',
    live = {},
    limits = {},
    options = {},
    capabilities = CAPABILITIES,
    serverArguments = ['--stdio'],
    launcher = [],
    roots = (uri) => ({ workspaceFolders: [{ uri, name: 'models' }] }),
  } = {}) {
    const client = new LspClient(
      { live: { mode, delay: 10, timeout: 30, ...live }, limits },
      serverArguments,
      launcher,
    );
    for (const [name, text] of Object.entries(files)) client.write(name, text);
    client.offered = await client.connection.sendRequest('initialize', {
      processId: process.pid,
      rootUri: null,
      ...roots(client.uri('')),
      capabilities,
      initializationOptions: options,
    });
    await client.connection.sendNotification('initialized', {});
    return client;
  }

  uri(name) {
    return /^(untitled|file):/.test(name) ? name : URI.file(join(this.folder, name)).toString();
  }

  write(name, text) {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), text);
  }

  read(name) {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  text(name) {
    return this.documents.get(this.uri(name))!.getText();
  }

  async open(name, text = this.read(name), languageId = /\.(pomdpx?)$/.exec(name)?.[1] ?? 'leeway') {
    const uri = this.uri(name);
    this.documents.set(uri, TextDocument.create(uri, languageId, 1, text));
    await this.connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId, version: 1, text },
    });
  }

  async close(name) {
    this.documents.delete(this.uri(name));
    await this.connection.sendNotification('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  async replace(name, before, after) {
    const document = this.documents.get(this.uri(name))!;
    const offset = document.getText().indexOf(before);
    expect(offset).not.toBe(-1);
    const range = { start: document.positionAt(offset), end: document.positionAt(offset + before.length) };
    await this.edit(document, [{ range, newText: after }]);
  }

  async save(name) {
    this.write(name, this.text(name));
    await this.connection.sendNotification('textDocument/didSave', { textDocument: { uri: this.uri(name) } });
  }

  async configure(settings) {
    this.settings = { ...this.settings, ...settings };
    await this.connection.sendNotification('workspace/didChangeConfiguration', { settings: null });
  }

  /** Undefined until some are published for the present version. */
  diagnostics(name) {
    const params = this.published.get(this.uri(name));
    return params?.version === this.documents.get(this.uri(name))?.version ? params?.diagnostics : undefined;
  }

  codes(name) {
    return this.diagnostics(name)?.map(({ code }) => code);
  }

  async diagnostic(name, matches) {
    await eventually(() => this.diagnostics(name)?.some(matches)).toBe(true);
    return this.diagnostics(name).find(matches);
  }

  /** Asks about an open document, with the cursor before `text`. */
  ask(method, name, text = '', more = {}) {
    const document = this.documents.get(this.uri(name))!;
    const position = document.positionAt(document.getText().indexOf(text));
    return this.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: document.uri },
      position,
      ...more,
    });
  }

  lenses(name) {
    return this.connection.sendRequest('textDocument/codeLens', { textDocument: { uri: this.uri(name) } });
  }

  /** The titles of all the lenses, joined. */
  async titles(name) {
    return (await this.lenses(name)).map(({ command }) => command.title).join(' | ');
  }

  /** The lines that have a lens. */
  async lensLines(name) {
    return [...new Set((await this.lenses(name)).map(({ range }) => range.start.line))].sort((a, b) => a - b);
  }

  async click(name, title) {
    const { command } = (await this.lenses(name)).find((lens) => lens.command.title.includes(title));
    return this.execute(command.command, ...command.arguments);
  }

  execute(command, ...commandArguments) {
    return this.connection.sendRequest('workspace/executeCommand', { command, arguments: commandArguments });
  }

  actions(name, diagnostic) {
    const params = {
      textDocument: { uri: this.uri(name) },
      range: diagnostic.range,
      context: { diagnostics: [diagnostic] },
    };
    return this.connection.sendRequest('textDocument/codeAction', params);
  }

  async perform({ edit, command }) {
    if (edit) expect(await this.apply(edit)).toBe(true);
    if (command) await this.execute(command.command, ...command.arguments);
  }

  async apply(edit) {
    const changes =
      edit.documentChanges ?? Object.entries(edit.changes).map(([uri, edits]) => ({ textDocument: { uri }, edits }));
    for (const { textDocument, edits } of changes) {
      const document = this.documents.get(textDocument.uri)!;
      if (textDocument.version !== undefined && textDocument.version !== document.version) return false;
      await this.edit(document, edits);
    }
    this.appliedEdits.push(edit);
    return true;
  }

  /** The process that the server has started, if any. */
  backgroundPid(): number | undefined {
    return processes().find(({ parent }) => parent === this.server.pid)?.pid;
  }

  async withBackgroundPaused(steps) {
    const background = this.backgroundPid()!;
    process.kill(background, 'SIGSTOP');
    try {
      await steps();
    } finally {
      process.kill(background, 'SIGCONT');
    }
  }

  private async edit(document, edits) {
    const contentChanges = [{ text: TextDocument.applyEdits(document, edits) }];
    TextDocument.update(document, contentChanges, document.version + 1);
    const textDocument = { uri: document.uri, version: document.version };
    await this.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges });
  }

  private async dispose() {
    this.connection.dispose();
    if (this.server.kill('SIGKILL')) await once(this.server, 'exit');
    rmSync(this.folder, { recursive: true, force: true });
  }
}

export function isAlive(pid) {
  return processes().some((running) => running.pid === pid);
}

function processes() {
  return execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}
