import { basename, parse } from 'node:path';
import { refuse } from '../model/diagnostic.js';
import type { WorkContext } from '../model/limits.js';
import { readCassandra, readCassandraNames } from './cassandra/read.js';
import { detectFormat, formatByName, isModelFormat, type ModelFormat } from './detect.js';
import type { FileReader } from './file-reader.js';
import type { ModelFile, ModelNames } from './model-file.js';
import { quote } from '../model/quote.js';
import { readPomdpx, readPomdpxNames } from './pomdpx/read.js';
import { UNKNOWN_FORMAT } from './rules.js';
import { Source } from './source.js';

export type { ModelFile, ModelNames } from './model-file.js';

interface ModelReader {
  read(source: Source, name: string, context: WorkContext): ModelFile;
  readNames(source: Source, context: WorkContext): ModelNames;
}

const READERS: Record<ModelFormat, ModelReader> = {
  cassandra: { read: readCassandra, readNames: readCassandraNames },
  pomdpx: { read: readPomdpx, readNames: readPomdpxNames },
};

/** By its name alone, for where the text is not at hand. */
export function isModelFile(file: string): boolean {
  return isModelFormat(formatByName(file));
}

/** Reads another tool's model, whatever its file is called. Throws an `InputError` if it is unusable. */
export function readModel(file: string, files: FileReader, context: WorkContext): ModelFile {
  const source = new Source(file, files.readText(file));
  return readerOf(source).read(source, parse(file).name, context);
}

/** Builds no tables, and so does not find the faults in them. */
export function readModelNames(file: string, files: FileReader, context: WorkContext): ModelNames {
  const source = new Source(file, files.readText(file));
  return readerOf(source).readNames(source, context);
}

function readerOf({ file, text }: Source): ModelReader {
  const format = detectFormat(file, text);
  if (isModelFormat(format)) return READERS[format];
  const found = format ? 'is a policy, not a model' : 'does not start like a model file';
  const message = `${quote(basename(file))} ${found}. Name a model in the .pomdp or the POMDPX format.`;
  return refuse(UNKNOWN_FORMAT, message, { file });
}
