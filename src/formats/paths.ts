import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { attempt, InputError } from '../model/diagnostic.js';
import type { FileReader } from './file-reader.js';

/** Windows ignores the case of a drive and a host, and tools disagree on it: a shell says `C:`, and a URI `c:`. */
const DRIVE = /^[a-z](?=:)/;
const HOST = /^\\\\[^\\]+/;

/**
 * The one spelling of an absolute path, by which files are keyed and compared. Every path from outside goes through
 * here. It asks the disk nothing, so two spellings may still be one file: see `isSameFile`.
 */
export function absolutePath(...segments: string[]): string {
  const path = resolve(...segments);
  if (sep === '/') return path;
  return path.replace(DRIVE, (drive) => drive.toUpperCase()).replace(HOST, (host) => host.toLowerCase());
}

/**
 * `file`, with the names on the way from `folder` as their folders list them. Where a disk ignores case, an import of
 * `tiger.leeway` then means the `Tiger.leeway` that an editor has open, and not a second file.
 */
export function listedPath(folder: string, file: string, files: FileReader): string {
  const way = relative(folder, file);
  if (isAbsolute(way)) return file;
  const listed = way.split(sep).reduce((parent, name) => join(parent, listedName(parent, name, files)), folder);
  return listed === file || attempt(() => files.readText(file)) instanceof InputError ? file : absolutePath(listed);
}

/** `name` as its folder lists it, which may be in another case. */
export function listedName(folder: string, name: string, files: FileReader): string {
  const names = name === '..' ? [] : files.list(folder);
  return names.includes(name) ? name : (names.find((other) => foldedName(other) === foldedName(name)) ?? name);
}

/** Equal for names that a disk may take for one. */
function foldedName(name: string): string {
  return name.normalize().toLowerCase();
}
