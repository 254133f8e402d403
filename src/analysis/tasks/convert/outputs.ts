import { extname } from 'node:path';
import { PRISM_EXTENSIONS } from '../../../formats/write/prism.js';

/** The files that a conversion to `out` writes. They are known before the work, so that they can be guarded from its start. */
export function outputsOf(out: string): string[] {
  return extname(out).toLowerCase() === '.tra' ? PRISM_EXTENSIONS.map((extension) => stemOf(out) + extension) : [out];
}

export function stemOf(out: string): string {
  return out.slice(0, -extname(out).length);
}
