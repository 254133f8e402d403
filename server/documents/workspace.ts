import { setTimeout as pause } from 'node:timers/promises';
import { DocumentState, type LangiumDocument } from 'langium';
import { Emitter } from 'vscode-languageserver';
import type { SourceFile } from '../../src/language/generated/ast.js';
import * as language from '../../src/language/syntax/places.js';
import type { SharedServices } from '../../src/language/workspace/documents.js';
import { attempt, InputError } from '../../src/model/diagnostic.js';
import { largeImportOf, LargeFile, likelyImports, namesLargeTable, type UnparsedImporter } from './large-files.js';
import type { OpenDocuments } from './open-documents.js';
import { fileOf } from './places.js';
import type { Texts } from './texts.js';

/** Time to read the keystrokes that came during the last parse, so that only the newest text is parsed next. */
const CATCH_UP_MS = 5;
const IMPORT = /\bimport\s*["/]/;

/** Keeps Langium's documents in step with the editor and the disk. */
export class Workspace {
  private readonly changes = new Emitter<readonly string[]>();
  /** Fires with files and folders, before anything is rebuilt. */
  readonly onChange = this.changes.event;

  constructor(
    private readonly shared: SharedServices,
    private readonly documents: OpenDocuments,
    private readonly texts: Texts,
    private readonly onFault: (error: unknown) => void,
  ) {}

  /** Call it only while the workspace is settled. */
  parsed(uri: string): LangiumDocument<SourceFile> | undefined {
    const file = fileOf(uri);
    const document = this.shared.workspace.LangiumDocuments.getDocument(language.uriOf(file));
    const isReady = document?.state === DocumentState.Validated && this.isLeeway(file);
    return isReady ? (document as LangiumDocument<SourceFile>) : undefined;
  }

  /** The file that is too large to be parsed here: the document itself, or one that it imports. Call it while settled. */
  largeFileOf(uri: string): LargeFile | undefined {
    const parsed = this.parsed(uri);
    if (parsed) return largeImportOf(parsed.parseResult.value);
    const text = this.isLeeway(fileOf(uri)) && this.read(fileOf(uri));
    return text instanceof LargeFile ? text : undefined;
  }

  /** Whether a document, or a file that it imports or counts from, is one that the server does not parse. Call it while settled. */
  isForBackground(uri: string): boolean {
    const file = fileOf(uri);
    const root = this.parsed(uri)?.parseResult.value;
    if (root && namesLargeTable(root, this.texts)) return true;
    return this.largeFileOf(uri) !== undefined || (this.isLeeway(file) && this.read(file) instanceof InputError);
  }

  /** Every tree, once those of `candidates` that import anything are among them. Call it while settled. */
  treesWith(candidates: readonly string[]): { trees: SourceFile[]; unparsed: UnparsedImporter[] } {
    const { Sources, LangiumDocuments } = this.shared.workspace;
    const unparsed = candidates.flatMap((file) => {
      const text = attempt(() => this.texts.readText(file));
      if (text instanceof InputError || !IMPORT.test(text)) return [];
      const document = attempt(() => Sources.documentAt(file));
      if (!(document instanceof InputError)) Sources.importedFiles(document.parseResult.value);
      return document instanceof LargeFile ? { text, imports: likelyImports(file, text), reason: document } : [];
    });
    return {
      trees: LangiumDocuments.all.map(({ parseResult }) => parseResult.value as SourceFile).toArray(),
      unparsed,
    };
  }

  /** Runs `action` when the workspace is settled: every change that the server knows of is built. */
  whenSettled<T>(action: () => T): Promise<T> {
    return this.shared.workspace.WorkspaceLock.read(action);
  }

  /** Takes up what has changed on the disk. */
  lookForChanges(): void {
    const files = this.texts.changedFiles();
    const folders = this.texts.takeChangedFolders();
    if (files.length > 0) this.reload(files);
    if (folders.length > 0) this.changes.fire(folders);
  }

  reload(files: readonly string[]): void {
    this.update(files, []);
  }

  /** Reads and parses everything anew, as it must when a limit has changed. */
  reloadAll(): void {
    const parsed = this.shared.workspace.LangiumDocuments.all.map(({ uri }) => language.fileOf(uri)).toArray();
    const open = this.documents.all().map(({ uri }) => fileOf(uri));
    this.update([...new Set([...parsed, ...open, ...this.texts.watchedFiles()])], parsed);
  }

  private update(files: readonly string[], discarded: readonly string[]): void {
    for (const file of files) this.texts.forget(file);
    const { DocumentBuilder, WorkspaceLock } = this.shared.workspace;
    WorkspaceLock.write(async (token) => {
      if (!token.isCancellationRequested) await pause(CATCH_UP_MS);
      // To Langium, a file that it is not to parse is deleted. What depends on it is rebuilt all the same.
      const changed = new Set(files.filter((file) => this.isLeeway(file) && typeof this.read(file) === 'string'));
      const deleted = [...discarded, ...files.filter((file) => !changed.has(file))];
      return DocumentBuilder.update([...changed].map(language.uriOf), deleted.map(language.uriOf), token);
    }).catch(this.onFault);
    this.changes.fire(files);
  }

  private isLeeway(file: string): boolean {
    return this.shared.ServiceRegistry.hasServices(language.uriOf(file));
  }

  private read(file: string): string | InputError {
    return attempt(() => this.shared.workspace.Sources.files.readText(file));
  }
}
