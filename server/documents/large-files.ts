import { basename, dirname } from 'node:path';
import { absolutePath } from '../../src/formats/paths.js';
import { quote } from '../../src/model/quote.js';
import type { SourceFile } from '../../src/language/generated/ast.js';
import { unquoted } from '../../src/language/syntax/tokens.js';
import { tableFilesOf, sourcesOf } from '../../src/language/workspace/sources.js';
import { attempt, diagnose, InputError } from '../../src/model/diagnostic.js';
import { LIMIT_EXCEEDED } from '../../src/model/rules.js';
import type { Texts } from './texts.js';

/** The server parses on its one thread, at each keystroke. Longer `.leeway` text is left to the background process. */
const MOST_CHARACTERS = 250_000;

/** Its counts are checked at each keystroke too. This is a confusion matrix of about 150 classes. */
const MOST_BYTES_IN_TABLE = 50_000;

export function isLarge(text: string): boolean {
  return text.length > MOST_CHARACTERS;
}

export function isLargeTable(file: string, texts: Texts): boolean {
  return texts.sizeOf(file) > MOST_BYTES_IN_TABLE;
}

/** Here, or in a file that it imports. */
export function namesLargeTable(root: SourceFile, texts: Texts): boolean {
  const sources = sourcesOf(root);
  return [root, ...sources.importedFiles(root)]
    .flatMap(({ models = [] }) => models.flatMap(tableFilesOf))
    .map((node) => attempt(() => sources.pathOf(node)))
    .some((path) => typeof path === 'string' && isLargeTable(path, texts));
}

/** What the server's own parser is told of a large file. It is never shown as a diagnostic. */
export class LargeFile extends InputError {
  constructor(file: string) {
    const message = `${quote(basename(file))} has over ${MOST_CHARACTERS.toLocaleString('en')} characters, which is too many to search for the uses of a name. Use Find and Replace.`;
    super([diagnose(LIMIT_EXCEEDED, message, { file })]);
  }
}

export interface UnparsedImporter {
  readonly text: string;
  readonly imports: readonly string[];
  readonly reason: LargeFile;
}

/** Without parsing: every string is taken for a path. */
export function likelyImports(file: string, text: string): string[] {
  const strings = new Set(text.match(/"(?:[^"\\\n]|\\.)*"/g));
  return [...strings].map((string) => absolutePath(dirname(file), unquoted(string)));
}

/** The first that a file imports, directly or not. */
export function largeImportOf(root: SourceFile): LargeFile | undefined {
  const sources = sourcesOf(root);
  return [root, ...sources.importedFiles(root)]
    .flatMap(({ imports = [] }) => imports.map((node) => sources.imported(node)))
    .find((target) => target instanceof LargeFile);
}
