import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { FileReader } from '../../formats/file-reader.js';
import { quote } from '../../model/quote.js';
import { decodeText, type DecodedText } from '../../formats/text.js';
import { counted } from '../../model/counts.js';
import { InputError, refuse, type Diagnostic } from '../../model/diagnostic.js';
import { DEFAULT_LIMITS, enforceLimit, type Limits } from '../../model/limits.js';
import { UNREADABLE } from '../rules.js';

// The command may know only this layer.
export { absolutePath } from '../../formats/paths.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of its path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
  ELOOP: 'its symbolic links go round in a circle',
};

/** A failed system call, as a clause. */
export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ''] ?? message;
}

/** The disk, under an editor's unsaved text. Each file is read once, so all who share a `Files` see the same text. */
export class Files implements FileReader {
  private readonly read = new Map<string, DecodedText>();

  constructor(
    private readonly unsaved: Readonly<Record<string, string>> = {},
    private readonly limits: Limits = DEFAULT_LIMITS,
  ) {}

  readText(file: string): string {
    return this.decode(file).text;
  }

  decode(file: string): DecodedText {
    const decoded = this.read.get(file) ?? this.load(file);
    this.read.set(file, decoded);
    return decoded;
  }

  list(folder: string): readonly string[] {
    try {
      return readdirSync(folder);
    } catch {
      return [];
    }
  }

  /** Doubts about the encodings of the files read so far. */
  get diagnostics(): Diagnostic[] {
    return [...this.read.values()].flatMap(({ diagnostics }) => diagnostics);
  }

  /** Whether every file read so far still has the same text in `later`. */
  agreesWith(later: Files): boolean {
    try {
      return [...this.read].every(([file, { text }]) => later.readText(file) === text);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  private load(file: string): DecodedText {
    if (!Object.hasOwn(this.unsaved, file)) return decodeText(this.loadBytes(file), file);
    const text = this.unsaved[file];
    this.enforceSize(file, text.length);
    return { file, text, encoding: 'utf-8', byteOrderMark: false, diagnostics: [] };
  }

  private loadBytes(file: string): Uint8Array {
    const fail = (cause: string): never =>
      refuse(UNREADABLE, `Cannot read ${quote(basename(file))}: ${cause}. Check the path.`, { file });
    try {
      const stats = statSync(file);
      // A pipe or a device might never end.
      if (!stats.isFile()) fail(stats.isDirectory() ? CAUSES.EISDIR : 'it is not a regular file');
      this.enforceSize(file, stats.size);
      return readFileSync(file);
    } catch (error) {
      if (error instanceof InputError) throw error;
      return fail(causeOf(error));
    }
  }

  private enforceSize(file: string, size: number): void {
    enforceLimit(this.limits, 'fileSize', size, `This file has ${counted(size, 'byte')}`, { file });
  }
}
