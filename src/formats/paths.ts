import { resolve, sep } from 'node:path';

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
