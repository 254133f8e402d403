import { dirname, join } from 'node:path';
import { Files } from '../../../src/analysis/files/files.js';
import { FileSnapshot } from '../../../src/analysis/files/write-file.js';
import { uriOf } from '../../documents/places.js';

/** Finds an entry of a file's folder by its name in any case. */
function neighboursOf(file: string): (name: string) => string | undefined {
  const entries = new Map(new Files().list(dirname(file)).map((entry) => [entry.toLowerCase(), entry]));
  return (name) => entries.get(name.toLowerCase());
}

/** Writes a new `.leeway` file beside another, and gives its URI. It never replaces a file. */
export function createBeside(file: string, stem: string, text: string): string {
  const beside = neighboursOf(file);
  let name = `${stem}.leeway`;
  for (let copy = 2; beside(name); copy++) name = `${stem}-${copy}.leeway`;
  const created = join(dirname(file), name);
  new FileSnapshot(created).replace(text);
  return uriOf(created);
}
