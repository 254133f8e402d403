import { basename, dirname, isAbsolute, sep } from 'node:path';
import {
  AstUtils,
  type AstNode,
  type LangiumDocument,
  type LangiumCoreServices,
  type LangiumSharedCoreServices,
} from 'langium';
import { openSheet, type Sheet } from '../../formats/counts/sheet.js';
import type { FileReader } from '../../formats/file-reader.js';
import { absolutePath, listedPath } from '../../formats/paths.js';
import { readModelNames } from '../../formats/read-model.js';
import { attempt, InputError, refuse } from '../../model/diagnostic.js';
import type { Limits } from '../../model/limits.js';
import { cached } from '../cached.js';
import type { Controller, TableFile, Import, ItemList, Model, SourceFile } from '../generated/ast.js';
import { MISSING_FILE } from '../rules.js';
import { fileOf, nodesOf, uriOf } from '../syntax/places.js';
import { standInList, standInStates, type ImportedStates } from './stand-ins.js';

export type PathHolder = Import | Model | Controller | TableFile;

interface ImportedNames {
  readonly lists: readonly ItemList[];
  readonly visible?: readonly string[];
  readonly failure?: InputError;
  /** Made when a goal first needs them, as there may be millions. */
  readonly states?: () => ImportedStates;
}

export interface SourceReader extends FileReader {
  /** In place of `readText`, for a table. It throws `Cancelled` to leave the table to another thread. */
  readTable?(file: string): string;
}

const owners = new WeakMap<LangiumDocument, Sources>();

export function sourcesOf(node: AstNode): Sources {
  return owners.get(AstUtils.getDocument(node)) as Sources;
}

export function tableFilesOf(model: Model): TableFile[] {
  return nodesOf(model).filter((node): node is TableFile => node.$type === 'TableFile');
}

/**
 * Follows `import` and `from` on demand. An imported `.leeway` file is the workspace's document if there is one, unsaved
 * text included, and is otherwise read and added to the workspace.
 */
export class Sources {
  private readonly named = new Map<string, Set<string>>();
  private readonly paths = new WeakMap<PathHolder, string>();
  private readonly unreadable = new Map<string, InputError>();
  private readonly modelNames = new Map<string, ImportedNames>();
  private readonly tables = new Map<string, Sheet | InputError>();
  private closures = new WeakMap<SourceFile, SourceFile[]>();

  constructor(
    private readonly shared: LangiumSharedCoreServices,
    readonly files: SourceReader,
    readonly limits: () => Limits,
  ) {}

  get parsing(): LangiumCoreServices['parser'] {
    return this.shared.ServiceRegistry.all[0].parser;
  }

  adopt(document: LangiumDocument): void {
    owners.set(document, this);
    this.closures = new WeakMap();
  }

  /** Throws an `InputError` if the file is not in the workspace and cannot be read. */
  documentAt(file: string): LangiumDocument<SourceFile> {
    const documents = this.shared.workspace.LangiumDocuments;
    const uri = uriOf(file);
    return (documents.getDocument(uri) ??
      documents.createDocument(uri, this.files.readText(file))) as LangiumDocument<SourceFile>;
  }

  /** The absolute path that a node names. Throws an `InputError` if there is no folder to start from. */
  pathOf(node: PathHolder): string {
    const known = this.paths.get(node);
    if (known) return known;
    const { uri } = AstUtils.getDocument(node);
    const written = node.path ?? '';
    if (uri.scheme !== 'file' && !isAbsolute(written)) {
      refuse(
        MISSING_FILE,
        'This document is not saved in a folder, so a relative path cannot be found. Save the document, or write an absolute path.',
      );
    }
    const folder = dirname(absolutePath(uri.fsPath));
    const path = listedPath(folder, absolutePath(folder, written), this.files);
    this.paths.set(node, path);
    this.named.set(fileOf(uri), (this.named.get(fileOf(uri)) ?? new Set<string>()).add(path));
    return path;
  }

  /** Lets a node name a file as it is, even one that is not saved. */
  assume(node: PathHolder, path: string): void {
    this.paths.set(node, path);
  }

  imported(node: Import): SourceFile | InputError {
    const path = attempt(() => this.pathOf(node));
    if (path instanceof InputError) return path;
    const document = this.unreadable.get(path) ?? attempt(() => this.documentAt(path));
    if (!(document instanceof InputError)) return document.parseResult.value;
    this.unreadable.set(path, document);
    return document;
  }

  /** What a file imports, directly or not, the nearest first. It is among them if it lies on a cycle. */
  importedFiles(file: SourceFile): readonly SourceFile[] {
    const known = this.closures.get(file);
    if (known) return known;
    const found = new Set<SourceFile>();
    const follow = ({ imports = [] }: SourceFile): void => {
      for (const target of imports.map((node) => this.imported(node)))
        if (!(target instanceof InputError)) found.add(target);
    };
    follow(file);
    found.forEach(follow);
    this.closures.set(file, [...found]);
    return [...found];
  }

  importedNames(model: Model): ImportedNames {
    const path = attempt(() => this.pathOf(model));
    if (path instanceof InputError) return { lists: [], failure: path };
    let names = this.modelNames.get(path);
    if (!names) this.modelNames.set(path, (names = this.readNames(path)));
    return names;
  }

  importedStates(model: Model): ImportedStates {
    return this.importedNames(model).states?.() ?? { list: standInList('states', [], () => undefined), variables: [] };
  }

  /** Throws an `InputError`. */
  sheet(node: TableFile): Sheet {
    const path = this.pathOf(node);
    const read = (): Sheet => openSheet(path, () => this.files.readTable?.(path) ?? this.files.readText(path));
    const table = cached(this.tables, path, () => attempt(read));
    if (table instanceof InputError) throw table;
    return table;
  }

  /** Throws an `InputError` unless the file is there. */
  requireFile(node: PathHolder): void {
    const path = this.pathOf(node);
    if (!this.files.list(dirname(path)).includes(basename(path))) this.files.readText(path);
  }

  /** Every file that a document has been seen to depend on, directly or not. */
  dependenciesOf(document: LangiumDocument): string[] {
    const found = new Set(this.named.get(fileOf(document.uri)));
    for (const file of found) for (const further of this.named.get(file) ?? []) found.add(further);
    return [...found];
  }

  /** Drops what was read from these files or folders, and every link between files. */
  forget(changed: readonly string[]): void {
    this.unreadable.clear();
    this.closures = new WeakMap();
    for (const read of [this.modelNames, this.tables]) {
      for (const file of read.keys()) if (isAmong(file, changed)) read.delete(file);
    }
  }

  private readNames(path: string): ImportedNames {
    const names = attempt(() => readModelNames(path, this.files, { limits: this.limits(), isCancelled: () => false }));
    if (names instanceof InputError) return { lists: [], failure: names };
    const lists = [
      standInList('actions', names.actions, (index) => names.placeOf('action', index)),
      standInList('observations', names.observations, (index) => names.placeOf('observation', index)),
    ];
    let states: ImportedStates | undefined;
    return { lists, visible: names.visible, states: () => (states ??= standInStates(names)) };
  }
}

export function isAmong(file: string, filesAndFolders: readonly string[]): boolean {
  return filesAndFolders.some((other) => file === other || file.startsWith(other + sep));
}
