import { basename, extname } from 'node:path';
import { quote } from '../../model/quote.js';
import { refuse } from '../../model/diagnostic.js';
import { DEFAULT_LIMITS } from '../../model/limits.js';
import { Files } from '../files/files.js';
import type { FileRequest } from '../requests.js';
import { BAD_REQUEST } from '../rules.js';

/** The file's text in the standard layout; null if it has that already. */
export async function format({ file, unsaved, limits: raised }: FileRequest): Promise<string | null> {
  const limits = { ...DEFAULT_LIMITS, ...raised };
  const text = new Files(unsaved, limits).readText(file);
  if (extname(file).toLowerCase() !== '.leeway') {
    refuse(BAD_REQUEST, `Only .leeway files can be formatted, and ${quote(basename(file))} is not one.`, { file });
  }
  const { formatSource } = await import('../../language/format/format.js');
  const formatted = formatSource(file, text, limits);
  return formatted === text ? null : formatted;
}
