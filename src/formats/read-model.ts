import { basename, extname, parse } from 'node:path';
import { refuse } from '../model/diagnostic.js';
import type { WorkContext } from '../model/limits.js';
import { readCassandra, readCassandraNames } from './cassandra/read.js';
import type { FileReader } from './file-reader.js';
import type { ModelFile, ModelNames } from './model-file.js';
import { quote } from './phrases.js';
import { readPomdpx, readPomdpxNames } from './pomdpx/read.js';
import { UNKNOWN_FORMAT } from './rules.js';
import { Source } from './source.js';

export type { ModelFile, ModelNames } from './model-file.js';

interface ModelFormat {
  read(source: Source, name: string, context: WorkContext): ModelFile;
  readNames(source: Source, context: WorkContext): ModelNames;
}

const FORMATS = new Map<string, ModelFormat>([
  ['.pomdp', { read: readCassandra, readNames: readCassandraNames }],
  ['.pomdpx', { read: readPomdpx, readNames: readPomdpxNames }],
]);

export function isModelFile(file: string): boolean {
  return FORMATS.has(extname(file).toLowerCase());
}

/** Reads another tool's model, in the format that its extension names. Throws an `InputError` if it is unusable. */
export function readModel(file: string, files: FileReader, context: WorkContext): ModelFile {
  return formatOf(file).read(new Source(file, files.readText(file)), parse(file).name, context);
}

/** Builds no tables, and so does not find the faults in them. */
export function readModelNames(file: string, files: FileReader, context: WorkContext): ModelNames {
  return formatOf(file).readNames(new Source(file, files.readText(file)), context);
}

function formatOf(file: string): ModelFormat {
  const message = `${quote(basename(file))} is not named as a model file, which ends in .pomdp or .pomdpx.`;
  return FORMATS.get(extname(file).toLowerCase()) ?? refuse(UNKNOWN_FORMAT, message, { file });
}
