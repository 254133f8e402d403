import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { extname, join, parse } from 'node:path';
import { Files } from '../../src/analysis/files/files.js';
import { detectFormat, isModelFormat, type Format } from '../../src/formats/detect.js';
import { policyFiles } from '../../src/formats/read-policy.js';

/** Enough to see past the comments at the head of a file. */
const HEAD_BYTES = 16_384;

/** Solvers call their output anything, so the file is looked into. */
export function formatOf(path: string): Format | undefined {
  return detectFormat(path, headOf(path));
}

/** The names of the policies beside a model, those named after it first. Of files that belong together, the one to name. */
export function policiesBeside(model: string): string[] {
  const files = new Files();
  const { dir, name: stem } = parse(model);
  const policies = files
    .list(dir)
    .filter((name) => !name.startsWith('.') && !/^\.(leeway|[ct]sv|alpha\d+|tra)$/i.test(extname(name)))
    .map((name) => join(dir, name))
    .filter((path) => {
      const format = formatOf(path);
      return format && !isModelFormat(format);
    });
  const companions = new Set(policies.flatMap((path) => policyFiles(path, files).slice(1)));
  const rank = (path: string): number => Number(parse(path).name.toLowerCase() !== stem.toLowerCase());
  return policies
    .filter((path) => !companions.has(path))
    .sort((first, second) => rank(first) - rank(second) || first.localeCompare(second))
    .map((path) => parse(path).base);
}

export function headOf(path: string): string {
  try {
    // Opening a pipe would wait for ever.
    if (!statSync(path).isFile()) return '';
    const [descriptor, head] = [openSync(path, 'r'), Buffer.alloc(HEAD_BYTES)];
    try {
      return new TextDecoder().decode(head.subarray(0, readSync(descriptor, head)));
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return '';
  }
}
