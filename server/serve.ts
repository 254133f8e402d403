import { isDeepStrictEqual } from 'node:util';
import { startLanguageServer } from 'langium/lsp';
import { CodeActionKind, type Connection, type InitializeResult } from 'vscode-languageserver';
import { codeActions } from './code-actions.js';
import { commandExecutor } from './commands/execute.js';
import { fileOf } from './places.js';
import { COMMANDS } from './protocol.js';
import type { Parts } from './parts.js';

const DISK_POLL_MS = 1000;

const CAPABILITIES: InitializeResult['capabilities'] = {
  codeLensProvider: { resolveProvider: false },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  executeCommandProvider: { commands: Object.values(COMMANDS) },
};

/** Connects the protocol's messages to the server's parts. */
export function serve(connection: Connection, parts: Parts): void {
  startLanguageServer(parts.shared);
  // A message has one handler, so these take the place of Langium's. No message is read before they are set.
  handleLifecycle(connection, parts);
  handleDocuments(connection, parts);
  handleRequests(connection, parts);
}

function handleLifecycle(connection: Connection, { shared, editor, workspace, live }: Parts): void {
  const configure = async (pushed?: unknown): Promise<void> => {
    const { limits } = editor.settings;
    await editor.loadSettings(pushed);
    if (!isDeepStrictEqual(limits, editor.settings.limits)) workspace.reloadAll();
    editor.markConfigured();
    live.changed();
  };
  connection.onInitialize(async (params) => {
    editor.initialize(params);
    const { capabilities } = await shared.lsp.LanguageServer.initialize(params);
    return { capabilities: { ...capabilities, ...CAPABILITIES }, serverInfo: { name: 'Leeway' } };
  });
  connection.onInitialized((params) => {
    shared.lsp.LanguageServer.initialized(params);
    editor.subscribe();
    setInterval(() => workspace.lookForChanges(), DISK_POLL_MS).unref();
    void configure();
  });
  connection.onDidChangeConfiguration(({ settings }) => void configure(settings));
  editor.listen('leeway/trustGranted', () => {
    editor.trusted = true;
    for (const { uri } of workspace.openDocuments()) live.openedOrSaved(uri);
  });
}

function handleDocuments(connection: Connection, { shared, texts, workspace, live }: Parts): void {
  const documents = shared.workspace.TextDocuments;
  documents.onDidChangeContent(({ document }) => workspace.reload([fileOf(document.uri)]));
  documents.onDidOpen(({ document }) => live.openedOrSaved(document.uri));
  documents.onDidSave(({ document }) => live.openedOrSaved(document.uri));
  documents.onDidClose(({ document }) => {
    texts.release();
    workspace.reload([fileOf(document.uri)]);
    live.closed(document.uri);
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    const closed = changes.filter(({ uri }) => !workspace.openDocument(uri));
    if (closed.length > 0) workspace.reload(closed.map(({ uri }) => fileOf(uri)));
  });
}

function handleRequests(connection: Connection, parts: Parts): void {
  const { editor, workspace, reports, problems, lenses } = parts;
  connection.onCodeLens(({ textDocument }) => lenses.provide(textDocument.uri));
  connection.onCodeAction((params) =>
    workspace.whenSettled(() => {
      const document = workspace.openDocument(params.textDocument.uri);
      return document && codeActions(params, document, problems.byUri().get(document.uri) ?? [], editor);
    }),
  );
  connection.onExecuteCommand(commandExecutor(parts));
  editor.listen('leeway/openReport', (selection) => void reports.open(selection));
  editor.listen('leeway/closeReport', () => reports.close());
}
