import { dirname, isAbsolute, relative, sep } from 'node:path';
import type { FileRename, TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { FileReader } from '../../src/formats/file-reader.js';
import { stringText } from '../../src/formats/leeway-names.js';
import { absolutePath, listedPath } from '../../src/formats/paths.js';
import { ANY_TOKEN, unquoted } from '../../src/language/syntax/tokens.js';
import { isAmong } from '../../src/language/workspace/sources.js';
import { attempt, InputError } from '../../src/model/diagnostic.js';
import { Files } from '../../src/analysis/files/files.js';
import { fileOf } from '../documents/places.js';
import type { Services } from '../services.js';

/** Where a file lies once the renames are made, whether of the file itself or of a folder above it. */
export function renamed(file: string, renames: readonly FileRename[]): string {
  const rename = renames.find(({ oldUri }) => isAmong(file, [fileOf(oldUri)]));
  return rename ? fileOf(rename.newUri) + file.slice(fileOf(rename.oldUri).length) : file;
}

/** The edits that keep every `import` and `from` leading to the same file. They are to be made before the renames. */
export async function editsForRenames(
  renames: readonly FileRename[],
  { editor, documents, folders, texts }: Services,
): Promise<WorkspaceEdit | null> {
  const found = await folders.leewayFiles(...renames.map(({ oldUri }) => fileOf(oldUri)));
  const open = documents.all().flatMap(({ uri, languageId }) => (languageId === 'leeway' ? fileOf(uri) : []));
  const byFile = [...new Set([...found, ...open])].flatMap((file) => {
    const edits = pathEdits(file, renames, new Files(texts.unsaved([file]), editor.settings.limits));
    return edits.length > 0 ? [[file, edits] as const] : [];
  });
  return byFile.length > 0 ? editor.editOf(byFile) : null;
}

function pathEdits(file: string, renames: readonly FileRename[], files: FileReader): TextEdit[] {
  const text = attempt(() => files.readText(file));
  if (text instanceof InputError) return [];
  const document = TextDocument.create('', '', 0, text);
  const [folder, newFolder] = [dirname(file), dirname(renamed(file, renames))];
  return [...pathsIn(text)].flatMap(({ 0: quoted, index }) => {
    const written = unquoted(quoted);
    if (!isAbsolute(file) && !isAbsolute(written)) return [];
    const before = listedPath(folder, absolutePath(folder, written), files);
    const after = renamed(before, renames);
    const isSame = (before === after && folder === newFolder) || absolutePath(newFolder, written) === after;
    const path = (isAbsolute(written) ? after : relative(newFolder, after)).replaceAll(sep, '/');
    const range = { start: document.positionAt(index), end: document.positionAt(index + quoted.length) };
    return isSame ? [] : { range, newText: stringText(path) };
  });
}

/** By their tokens, so that a file with a mistake, or one too large to parse here, is mended too. */
function* pathsIn(text: string): Iterable<RegExpExecArray> {
  let previous = '';
  for (const match of text.includes('"') ? text.matchAll(ANY_TOKEN) : []) {
    const [token] = match;
    if (/^".*"$/.test(token) && (previous === 'import' || previous === 'from')) yield match;
    if (!/^\/[/*]/.test(token)) previous = token;
  }
}
