import { isDeepStrictEqual } from 'node:util';
import {
  CodeActionKind,
  DidChangeWorkspaceFoldersNotification,
  TextDocumentSyncKind,
  type Connection,
  type ServerCapabilities,
} from 'vscode-languageserver';
import type { Abilities } from './editor/abilities.js';
import { assistCapabilities, handleAssistRequests } from './assist/requests.js';
import { codeActions } from './features/code-actions.js';
import { commandExecutor } from './features/commands/execute.js';
import { editsForRenames } from './features/file-renames.js';
import { fileOf } from './documents/places.js';
import { COMMANDS } from './protocol.js';
import type { Services } from './services.js';

const DISK_POLL_MS = 1000;
/** A model or a policy may have any name. */
const ANY_FILE = { filters: [{ scheme: 'file', pattern: { glob: '**' } }] };

/** Connects the protocol's messages to the server's services. */
export function serve(connection: Connection, services: Services): void {
  handleLifecycle(connection, services);
  handleDocuments(connection, services);
  handleRequests(connection, services);
  handleAssistRequests(connection, services);
  connection.listen();
}

function capabilitiesFor(abilities: Abilities): ServerCapabilities {
  return {
    ...assistCapabilities(abilities),
    textDocumentSync: { change: TextDocumentSyncKind.Incremental, openClose: true, save: true },
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      fileOperations: { willRename: ANY_FILE, didRename: ANY_FILE },
    },
    codeLensProvider: { resolveProvider: false },
    codeActionProvider: abilities.codeActionLiterals ? { codeActionKinds: [CodeActionKind.QuickFix] } : true,
    executeCommandProvider: { commands: Object.values(COMMANDS) },
  };
}

function handleLifecycle(connection: Connection, { editor, documents, folders, workspace, scheduler }: Services): void {
  const configure = async (pushed?: unknown): Promise<void> => {
    const { limits } = editor.settings;
    await editor.loadSettings(pushed);
    if (!isDeepStrictEqual(limits, editor.settings.limits)) workspace.reloadAll();
    editor.markConfigured();
    scheduler.changed();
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
    for (const { uri } of documents.all()) scheduler.openedOrSaved(uri);
  });
}

function handleDocuments(connection: Connection, { documents, texts, workspace, scheduler }: Services): void {
  documents.onDidChangeContent(({ document }) => workspace.reload([fileOf(document.uri)]));
  documents.onDidOpen(({ document }) => scheduler.openedOrSaved(document.uri));
  documents.onDidSave(({ document }) => scheduler.openedOrSaved(document.uri));
  documents.onDidClose((document) => {
    texts.release();
    workspace.reload([fileOf(document.uri)]);
    scheduler.closed(document.uri);
  });
  connection.onDidChangeWatchedFiles(() => workspace.lookForChanges());
}

function handleRequests(connection: Connection, services: Services): void {
  const { editor, documents, workspace, reports, diagnostics, lenses } = services;
  connection.onCodeLens(({ textDocument }) => lenses.provide(textDocument.uri));
  connection.onCodeAction((params) =>
    workspace.whenSettled(() => {
      const document = documents.get(params.textDocument.uri);
      if (!document) return null;
      const blocks = services.snapshots.current(document.uri)?.blocks ?? [];
      return codeActions(params, document, diagnostics.byUri().get(document.uri) ?? [], blocks, editor);
    }),
  );
  connection.onExecuteCommand(commandExecutor(services));
  connection.workspace.onWillRenameFiles(({ files }) => editsForRenames(files, services));
  connection.workspace.onDidRenameFiles(({ files }) => reports.followRenames(files));
  editor.listen('leeway/openReport', (selection) => void reports.open(selection));
  editor.listen('leeway/closeReport', () => reports.close());
}
