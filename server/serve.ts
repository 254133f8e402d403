import { isDeepStrictEqual } from 'node:util';
import {
  CodeActionKind,
  DidChangeWorkspaceFoldersNotification,
  TextDocumentSyncKind,
  type Connection,
  type ServerCapabilities,
} from 'vscode-languageserver';
import type { Abilities } from './abilities.js';
import { assistCapabilities, handleAssistRequests } from './assist/requests.js';
import { codeActions } from './code-actions.js';
import { commandExecutor } from './commands/execute.js';
import { fileOf } from './places.js';
import { COMMANDS } from './protocol.js';
import type { Parts } from './parts.js';

const DISK_POLL_MS = 1000;

/** Connects the protocol's messages to the server's parts. */
export function serve(connection: Connection, parts: Parts): void {
  handleLifecycle(connection, parts);
  handleDocuments(connection, parts);
  handleRequests(connection, parts);
  handleAssistRequests(connection, parts);
  connection.listen();
}

function capabilitiesFor(abilities: Abilities): ServerCapabilities {
  return {
    ...assistCapabilities(abilities),
    textDocumentSync: { change: TextDocumentSyncKind.Incremental, openClose: true, save: true },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    codeLensProvider: { resolveProvider: false },
    codeActionProvider: abilities.codeActionLiterals ? { codeActionKinds: [CodeActionKind.QuickFix] } : true,
    executeCommandProvider: { commands: Object.values(COMMANDS) },
  };
}

function handleLifecycle(connection: Connection, { editor, documents, folders, workspace, live }: Parts): void {
  const configure = async (pushed?: unknown): Promise<void> => {
    const { limits } = editor.settings;
    await editor.loadSettings(pushed);
    if (!isDeepStrictEqual(limits, editor.settings.limits)) workspace.reloadAll();
    editor.markConfigured();
    live.changed();
  };
  connection.onInitialize((params) => {
    editor.initialize(params);
    folders.initialize(params);
    // Not sooner, as the library has just set a handler of its own.
    connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => folders.change(event));
    return { capabilities: capabilitiesFor(editor.abilities), serverInfo: { name: 'Leeway' } };
  });
  connection.onInitialized(() => {
    editor.subscribe();
    setInterval(() => workspace.lookForChanges(), DISK_POLL_MS).unref();
    void configure();
  });
  connection.onDidChangeConfiguration(({ settings }) => void configure(settings));
  editor.listen('leeway/trustGranted', () => {
    editor.trusted = true;
    for (const { uri } of documents.all()) live.openedOrSaved(uri);
  });
}

function handleDocuments(connection: Connection, { documents, texts, workspace, live }: Parts): void {
  documents.onDidChangeContent(({ document }) => workspace.reload([fileOf(document.uri)]));
  documents.onDidOpen(({ document }) => live.openedOrSaved(document.uri));
  documents.onDidSave(({ document }) => live.openedOrSaved(document.uri));
  documents.onDidClose((document) => {
    texts.release();
    workspace.reload([fileOf(document.uri)]);
    live.closed(document.uri);
  });
  connection.onDidChangeWatchedFiles(() => workspace.lookForChanges());
}

function handleRequests(connection: Connection, parts: Parts): void {
  const { editor, documents, workspace, reports, problems, lenses } = parts;
  connection.onCodeLens(({ textDocument }) => lenses.provide(textDocument.uri));
  connection.onCodeAction((params) =>
    workspace.whenSettled(() => {
      const document = documents.get(params.textDocument.uri);
      return document ? codeActions(params, document, problems.byUri().get(document.uri) ?? [], editor) : null;
    }),
  );
  connection.onExecuteCommand(commandExecutor(parts));
  editor.listen('leeway/openReport', (selection) => void reports.open(selection));
  editor.listen('leeway/closeReport', () => reports.close());
}
