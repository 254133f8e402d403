import { DocumentState, type LangiumDocument } from 'langium';
import type { LangiumSharedServices } from 'langium/lsp';
import { Emitter } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { attempt } from '../src/language/workspace/sources.js';
import { InputError } from '../src/model/diagnostic.js';
import { fileOf, uriOf } from './places.js';
import type { Texts } from './texts.js';

/** Keeps Langium's documents in step with the editor and the disk. */
export class Workspace {
  private readonly changes = new Emitter<readonly string[]>();
  /** Fires with files and folders, before anything is rebuilt. */
  readonly onChange = this.changes.event;

  constructor(
    private readonly shared: LangiumSharedServices,
    private readonly texts: Texts,
    private readonly onFault: (error: unknown) => void,
  ) {}

  openDocuments(): TextDocument[] {
    return this.shared.workspace.TextDocuments.all();
  }

  openDocument(uri: string): TextDocument | undefined {
    return this.shared.workspace.TextDocuments.get(uri);
  }

  isLeeway(uri: string): boolean {
    return this.shared.ServiceRegistry.hasServices(URI.parse(uri));
  }

  /** Call it only while the workspace is settled. */
  parsed(uri: string): LangiumDocument | undefined {
    const document = this.shared.workspace.LangiumDocuments.getDocument(URI.parse(uri));
    return document?.state === DocumentState.Validated && this.isLeeway(uri) ? document : undefined;
  }

  /** Runs `action` when the workspace is settled: every change that the server knows of is built. */
  async whenSettled<T>(action: () => T): Promise<T> {
    await this.shared.workspace.WorkspaceManager.ready;
    return this.shared.workspace.WorkspaceLock.read(action);
  }

  /** Takes up what has changed on the disk, and says whether anything has. */
  lookForChanges(): boolean {
    const files = this.texts.changedFiles();
    const folders = this.texts.takeChangedFolders();
    if (files.length > 0) this.reload(files);
    if (folders.length > 0) this.changes.fire(folders);
    return files.length + folders.length > 0;
  }

  reload(files: readonly string[]): void {
    this.update(files, []);
  }

  /** Reads and parses everything anew, as it must when a limit has changed. */
  reloadAll(): void {
    const parsed = this.shared.workspace.LangiumDocuments.all.map(({ uri }) => uri.toString()).toArray();
    const uris = [...parsed, ...this.openDocuments().map(({ uri }) => uri)];
    this.update([...new Set([...uris.map(fileOf), ...this.texts.watchedFiles()])], parsed);
  }

  private update(files: readonly string[], discarded: readonly string[]): void {
    for (const file of files) this.texts.forget(file);
    const { DocumentBuilder, WorkspaceLock, WorkspaceManager } = this.shared.workspace;
    const toUri = (uri: string): URI => URI.parse(uri);
    WorkspaceManager.ready
      .then(() =>
        WorkspaceLock.write((token) => {
          // To Langium, a file that it is not to parse is deleted. What depends on it is rebuilt all the same.
          const uris = files.map(uriOf);
          const changed = new Set(uris.filter((uri) => this.isToBeParsed(uri)));
          const deleted = [...discarded, ...uris.filter((uri) => !changed.has(uri))];
          return DocumentBuilder.update([...changed].map(toUri), deleted.map(toUri), token);
        }),
      )
      .catch(this.onFault);
    this.changes.fire(files);
  }

  private isToBeParsed(uri: string): boolean {
    if (!this.isLeeway(uri)) return false;
    return (
      this.openDocument(uri) !== undefined || !(attempt(() => this.texts.readText(fileOf(uri))) instanceof InputError)
    );
  }
}
