import { createHash, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { quote } from '../formats/phrases.js';
import { decodeText, encodeText, type DecodedText } from '../formats/text.js';
import { InputError, refuse } from '../model/diagnostic.js';
import { causeOf } from './files.js';
import { CHANGED_MEANWHILE, UNWRITABLE } from './rules.js';

/** A file as it was when a command began. Writing through it replaces the file whole, or not at all. */
export class FileSnapshot {
  private readonly digest: string | undefined;

  constructor(readonly file: string) {
    this.digest = digestOf(readIfPresent(file));
  }

  /** Keeps the encoding, the permissions and any symbolic link. Refuses if the file has changed since the snapshot. */
  replace(text: string): void {
    this.write((old) => (old ? encodeText(text, old) : Buffer.from(text)));
  }

  /** Like `replace`, for generated text, which also takes on the old file's line ends. */
  regenerate(text: string): void {
    this.write((old) =>
      old ? encodeText(old.text.includes('\r\n') ? text.replace(/\r?\n/g, '\r\n') : text, old) : Buffer.from(text),
    );
  }

  /** Like `replace`, for text that declares its own encoding, UTF-8. */
  overwrite(text: string): void {
    this.write(() => Buffer.from(text));
  }

  private write(encode: (old?: DecodedText) => Uint8Array): void {
    const { file } = this;
    let temporary: string | undefined;
    try {
      const before = this.readUnchanged();
      const bytes = encode(before && decodeText(before, file));
      if (before?.equals(bytes)) return;
      const target = followLinks(file);
      temporary = join(dirname(target), `.leeway-${randomBytes(6).toString('hex')}.tmp`);
      writeLike(temporary, bytes, target);
      this.readUnchanged();
      fs.renameSync(temporary, target);
    } catch (error) {
      if (temporary && fs.existsSync(temporary)) fs.rmSync(temporary);
      if (error instanceof InputError) throw error;
      refuse(UNWRITABLE, `Cannot write ${quote(basename(file))}: ${causeOf(error)}. Nothing was changed.`, { file });
    }
  }

  private readUnchanged(): Buffer | undefined {
    const { file } = this;
    const bytes = readIfPresent(file);
    if (digestOf(bytes) === this.digest) return bytes;
    const message = `${quote(basename(file))} changed during the run, so nothing was written. Run the command again.`;
    return refuse(CHANGED_MEANWHILE, message, { file });
  }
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
  if (fs.statSync(file, { throwIfNoEntry: false })) return fs.realpathSync(file);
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
