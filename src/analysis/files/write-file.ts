import { createHash, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { listedName } from '../../formats/paths.js';
import { quote } from '../../model/quote.js';
import { decodeText, encodeText, type DecodedText } from '../../formats/text.js';
import { counted } from '../../model/counts.js';
import { InputError, refuse } from '../../model/diagnostic.js';
import { DEFAULT_LIMITS, enforceLimit, type Limits } from '../../model/limits.js';
import { causeOf, Files } from './files.js';
import type { Conversion } from '../requests.js';
import { CHANGED_MEANWHILE, UNWRITABLE } from '../rules.js';

type Encoder = (old?: DecodedText) => Uint8Array;

/** New content that lies beside its target, until it takes that one's name. */
interface Staged {
  readonly snapshot: FileSnapshot;
  readonly temporary: string;
  readonly target: string;
}

/** A file as it was when a command began. Writing through it replaces the file whole, or not at all. */
export class FileSnapshot {
  private readonly digest: string | undefined;

  /** It refuses to grow too large to be read under `limits`. */
  constructor(
    readonly file: string,
    private readonly limits: Partial<Limits> = {},
  ) {
    this.digest = digestOf(readIfPresent(file));
  }

  /**
   * Like `replace`, for generated texts, which also take on the old files' line ends. Files that belong together are
   * all made ready before any is replaced.
   */
  static regenerateAll(snapshots: readonly FileSnapshot[], files: Conversion['files']): void {
    FileSnapshot.write(
      snapshots.flatMap((snapshot) =>
        files.filter(({ file }) => file === snapshot.file).map(({ text }) => [snapshot, withLineEnds(text)] as const),
      ),
    );
  }

  /** Keeps the encoding, the permissions and any symbolic link. Refuses if the file has changed since the snapshot. */
  replace(text: string): void {
    FileSnapshot.write([[this, (old) => (old ? encodeText(text, old) : Buffer.from(text))]]);
  }

  /** Like `replace`, for text that declares its own encoding, UTF-8. */
  overwrite(text: string): void {
    FileSnapshot.write([[this, () => Buffer.from(text)]]);
  }

  private static write(writes: readonly (readonly [FileSnapshot, Encoder])[]): void {
    const staged: Staged[] = [];
    const replaced: string[] = [];
    const attempt = ({ file }: FileSnapshot, work: () => void): void => {
      try {
        work();
      } catch (error) {
        for (const { temporary } of staged) if (fs.existsSync(temporary)) fs.rmSync(temporary);
        if (error instanceof InputError) throw error;
        const outcome = replaced.length > 0 ? `Only ${replaced.join(', ')} changed` : 'Nothing was changed';
        refuse(UNWRITABLE, `Cannot write ${quote(basename(file))}: ${causeOf(error)}. ${outcome}.`, { file });
      }
    };
    for (const [snapshot, encode] of writes) attempt(snapshot, () => snapshot.stage(encode, staged));
    for (const { snapshot } of staged) attempt(snapshot, () => snapshot.readUnchanged());
    for (const { snapshot, temporary, target } of staged) {
      attempt(snapshot, () => fs.renameSync(temporary, target));
      replaced.push(quote(basename(snapshot.file)));
    }
  }

  private stage(encode: Encoder, staged: Staged[]): void {
    const { file } = this;
    const before = this.readUnchanged();
    const bytes = encode(before && decodeText(before, file));
    if (before?.equals(bytes)) return;
    const subject = `${quote(basename(file))} would have ${counted(bytes.length, 'byte')}`;
    enforceLimit({ ...DEFAULT_LIMITS, ...this.limits }, 'fileSize', bytes.length, subject, { file });
    const target = followLinks(file);
    const temporary = join(dirname(target), `.leeway-${randomBytes(6).toString('hex')}.tmp`);
    staged.push({ snapshot: this, temporary, target });
    writeLike(temporary, bytes, target);
  }

  private readUnchanged(): Buffer | undefined {
    const { file } = this;
    const bytes = readIfPresent(file);
    if (digestOf(bytes) === this.digest) return bytes;
    const message = `${quote(basename(file))} changed during the run, so nothing was written. Run the command again.`;
    return refuse(CHANGED_MEANWHILE, message, { file });
  }
}

function withLineEnds(text: string): Encoder {
  return (old) =>
    old ? encodeText(old.text.includes('\r\n') ? text.replace(/\r?\n/g, '\r\n') : text, old) : Buffer.from(text);
}

function readIfPresent(file: string): Buffer | undefined {
  try {
    return fs.statSync(file).isFile() ? fs.readFileSync(file) : undefined;
  } catch {
    // Whoever reads or writes the file next reports why.
    return undefined;
  }
}

function digestOf(bytes: Buffer | undefined): string | undefined {
  return bytes && createHash('sha256').update(bytes).digest('hex');
}

/** Also follows a link whose target does not exist yet. */
function followLinks(file: string): string {
  if (fs.statSync(file, { throwIfNoEntry: false })) {
    const real = fs.realpathSync(file);
    // A rename would give the file the case in which its name was typed.
    return join(dirname(real), listedName(dirname(real), basename(real), new Files()));
  }
  const isLink = fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(fs.realpathSync(dirname(file)), fs.readlinkSync(file))) : file;
}

/** Writes a new file with the permissions and owner of `model`, and flushes it to the disk. */
function writeLike(file: string, bytes: Uint8Array, model: string): void {
  const stats = fs.statSync(model, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) throw new Error('it is not a regular file');
  // Renaming over a file would get round its being read-only.
  if (stats) fs.accessSync(model, fs.constants.R_OK | fs.constants.W_OK);
  const descriptor = fs.openSync(file, 'wx', stats?.mode);
  try {
    fs.writeFileSync(descriptor, bytes);
    if (stats && process.getuid?.() === 0) fs.fchownSync(descriptor, stats.uid, stats.gid);
    if (stats) fs.fchmodSync(descriptor, stats.mode);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
