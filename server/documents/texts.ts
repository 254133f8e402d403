import { statSync, type BigIntStats } from 'node:fs';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Files } from '../../src/analysis/files/files.js';
import type { FileReader } from '../../src/formats/file-reader.js';
import type { Limits } from '../../src/model/limits.js';

interface Watched {
  /** Taken before the file was read. */
  readonly stamp: string;
  reader?: Files;
}

/**
 * All that the server reads, from open documents or else from the disk. It notices changes itself, as a client need not
 * watch files at all, and watches none outside its workspace.
 */
export class Texts implements FileReader {
  private readonly files = new Map<string, Watched>();
  private readonly listings = new Map<string, readonly string[]>();

  constructor(
    private readonly openDocument: (file: string) => TextDocument | undefined,
    private readonly limits: () => Limits,
  ) {}

  readText(file: string): string {
    const watched = this.watch(file);
    watched.reader ??= new Files(this.unsaved([file]), this.limits());
    return watched.reader.readText(file);
  }

  /** Without reading the file. 0 for one that is not there. */
  sizeOf(file: string): number {
    this.watch(file);
    return this.openDocument(file)?.getText().length ?? Number(statsOf(file)?.size ?? 0);
  }

  list(folder: string): readonly string[] {
    const names = this.namesIn(folder);
    if (!this.listings.has(folder)) this.listings.set(folder, names);
    return names;
  }

  /** The text of those files that are open. */
  unsaved(files: Iterable<string>): Record<string, string> {
    const open = [...files].map((file) => [file, this.openDocument(file)?.getText()]);
    return Object.fromEntries(open.filter(([, text]) => text !== undefined));
  }

  watch(file: string): Watched {
    const watched = this.files.get(file) ?? { stamp: this.stampOf(file) };
    this.files.set(file, watched);
    return watched;
  }

  watchedFiles(): string[] {
    return [...this.files.keys()];
  }

  forget(file: string): void {
    this.files.delete(file);
  }

  /** Frees the texts, and goes on watching. */
  release(): void {
    for (const watched of this.files.values()) watched.reader = undefined;
  }

  changedFiles(): string[] {
    return [...this.files].filter(([file, { stamp }]) => stamp !== this.stampOf(file)).map(([file]) => file);
  }

  /** The folders whose names have changed. Each is reported once. */
  takeChangedFolders(): string[] {
    const changed = [...this.listings].filter(([folder, names]) => names.join('/') !== this.namesIn(folder).join('/'));
    return changed.map(([folder]) => folder).filter((folder) => this.listings.delete(folder));
  }

  private namesIn(folder: string): readonly string[] {
    return new Files({}, this.limits()).list(folder);
  }

  private stampOf(file: string): string {
    const document = this.openDocument(file);
    if (document) return `version ${document.version}`;
    const stats = statsOf(file);
    return stats ? [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join() : 'absent';
  }
}

function statsOf(file: string): BigIntStats | undefined {
  try {
    return statSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}
