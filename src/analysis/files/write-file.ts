import { createHash, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { listedName } from '../../formats/paths.js';
import { quote } from '../../model/quote.js';
import { decodeText, encodeText, type DecodedText } from '../../formats/text.js';
import { counted } from '../../model/counts.js';
import { InputError, refuse } from '../../model/diagnostic.js';
import { DEFAULT_LIMITS, enforceLimit, type Limits } from '../../model/limits.js';
import { causeOf, Files } from './files.js';
import { hasUnbrokenSeal, sealed } from './seal.js';
import type { Conversion } from '../requests.js';
import { CHANGED_MEANWHILE, UNWRITABLE } from '../rules.js';

type Encoder = (old?: DecodedText) => Uint8Array;

type Write = readonly [FileSnapshot, Encoder];

/** New content that lies beside its target, until it takes that one's name. */
interface Staged {
  readonly snapshot: FileSnapshot;
  readonly temporary: string;
  readonly target: string;
  readonly before?: Buffer;
}

/** Where the text that a file had before now lies. */
export interface KeptCopy {
  readonly file: string;
  readonly copy: string;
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
    FileSnapshot.write(writesOf(snapshots, files, withLineEnds));
  }

  /**
   * Like `regenerateAll`, for a user who was not asked. What the files held is kept beside them, unless Leeway exported
   * it and nobody has changed it since. A page declares its own encoding, so it `isUtf8` whatever it replaces.
   */
  static regenerateKeeping(snapshots: readonly FileSnapshot[], files: Conversion['files'], isUtf8 = false): KeptCopy[] {
    const old = files.map(({ file }) => ({ file, text: decodeText(readIfPresent(file) ?? Buffer.of(), file).text }));
    return FileSnapshot.write(
      writesOf(snapshots, sealed(files), isUtf8 ? asUtf8 : withLineEnds),
      !hasUnbrokenSeal(old),
    );
  }

  /** Refuses a target that cannot be written, so that no long work is done for it. */
  requireWritable(): void {
    const { file } = this;
    try {
      const target = followLinks(file);
      statsOfReplaceable(target);
      // With the separator, a file does not pass for a folder.
      fs.accessSync(join(dirname(target), sep), fs.constants.W_OK);
    } catch (error) {
      refuse(UNWRITABLE, `Cannot write ${quote(basename(file))}: ${causeOf(error)}. Choose another path.`, { file });
    }
  }

  /** Keeps the encoding, the permissions and any symbolic link. Refuses if the file has changed since the snapshot. */
  replace(text: string): void {
    FileSnapshot.write([[this, (old) => (old ? encodeText(text, old) : Buffer.from(text))]]);
  }

  /** Like `replace`, for text that declares its own encoding, UTF-8. */
  overwrite(text: string): void {
    FileSnapshot.write([[this, asUtf8(text)]]);
  }

  private static write(writes: readonly Write[], keepsOld = false): KeptCopy[] {
    const staged: Staged[] = [];
    const kept: KeptCopy[] = [];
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
    for (const { snapshot, target, before } of keepsOld ? staged : []) {
      if (before?.length) attempt(snapshot, () => kept.push({ file: snapshot.file, copy: keepBeside(target, before) }));
    }
    for (const { snapshot } of staged) attempt(snapshot, () => snapshot.readUnchanged());
    for (const { snapshot, temporary, target } of staged) {
      attempt(snapshot, () => fs.renameSync(temporary, target));
      replaced.push(quote(basename(snapshot.file)));
    }
    return kept;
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
    staged.push({ snapshot: this, temporary, target, before });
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

function writesOf(
  snapshots: readonly FileSnapshot[],
  files: Conversion['files'],
  encoderOf: (text: string) => Encoder,
): Write[] {
  return snapshots.flatMap((snapshot) =>
    files.filter(({ file }) => file === snapshot.file).map(({ text }): Write => [snapshot, encoderOf(text)]),
  );
}

function asUtf8(text: string): Encoder {
  return () => Buffer.from(text);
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

/**
 * Gives the path of a copy of these bytes: NAME.bak, or else NAME.2.bak and so on. No earlier copy is replaced, and one
 * with the same bytes serves again. Its own extension keeps the copy out of a script's `*.leeway`.
 */
function keepBeside(file: string, bytes: Buffer): string {
  for (let number = 1; ; number++) {
    const copy = number === 1 ? `${file}.bak` : `${file}.${number}.bak`;
    const stats = fs.lstatSync(copy, { throwIfNoEntry: false });
    if (!stats) writeLike(copy, bytes, file);
    if (!stats || (stats.isFile() && stats.size === bytes.length && readIfPresent(copy)?.equals(bytes))) return copy;
  }
}

/** Nothing where there is no file yet. */
function statsOfReplaceable(file: string): fs.Stats | undefined {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
  // Renaming over a file would get round its being read-only.
  if (stats) fs.accessSync(file, fs.constants.R_OK | fs.constants.W_OK);
  return stats;
}

/** Writes a new file with the permissions and owner of `model`, and flushes it to the disk. */
function writeLike(file: string, bytes: Uint8Array, model: string): void {
  const stats = statsOfReplaceable(model);
  const descriptor = fs.openSync(file, 'wx', stats?.mode);
  try {
    fs.writeFileSync(descriptor, bytes);
    if (stats && process.getuid?.() === 0) fs.fchownSync(descriptor, stats.uid, stats.gid);
    if (stats) fs.fchmodSync(descriptor, stats.mode);
    fs.fsyncSync(descriptor);
  } catch (error) {
    // Half a copy must not pass for the old text.
    fs.rmSync(file, { force: true });
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}
