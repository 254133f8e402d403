import { basename } from 'node:path';
import { LSPErrorCodes, ResponseError, type Position, type Range } from 'vscode-languageserver';
import { isSameFile } from '../../src/analysis/files/identity.js';
import { applyEdits } from '../../src/formats/apply-edits.js';
import { nameText } from '../../src/formats/leeway-names.js';
import { diagnosticsOf } from '../../src/language/checks/check-file.js';
import type { SourceFile } from '../../src/language/generated/ast.js';
import { builtinOf } from '../../src/language/names/builtins.js';
import { createLeewayServices } from '../../src/language/services.js';
import { placeOf, rangeOf, syntaxOf } from '../../src/language/syntax/places.js';
import { unquoted } from '../../src/language/syntax/tokens.js';
import { sourcesOf } from '../../src/language/workspace/sources.js';
import { importedPlaceOf } from '../../src/language/workspace/stand-ins.js';
import type { Diagnostic, Place, TextEdit } from '../../src/model/diagnostic.js';
import type { UnparsedImporter } from '../documents/large-files.js';
import {
  declarationOf,
  distinctFiles,
  inSameFile,
  kindOf,
  mentionAt,
  mentionsIn,
  mentionsOf,
  pathOf,
  type Declared,
  type Mention,
} from './mentions.js';

/** With errors of these areas, some uses of a name may not be seen. */
const HIDES_USES = /^(syntax|import|limit)\//;

export function prepareRename(file: SourceFile, position: Position): Range {
  return rangeOf(file, renameable(file, position).mention);
}

/** The edits, by file. */
export function rename(
  file: SourceFile,
  position: Position,
  typed: string,
  workspace: readonly SourceFile[],
  unparsed: readonly UnparsedImporter[] = [],
): Map<string, TextEdit[]> {
  const { declaration, mention } = renameable(file, position);
  const name = nameFrom(typed);
  const isHome = (each: SourceFile): boolean => inSameFile(each, declaration);
  const isShared = (each: SourceFile): boolean =>
    !isLocal(declaration) && sourcesOf(each).importedFiles(each).some(isHome);
  const affected = workspace.filter((each) => isHome(each) || isShared(each));
  affected.forEach(requireReadable);
  for (const { text, imports, reason } of isLocal(declaration) ? [] : unparsed) {
    const isImporter = imports.some((path) => affected.some((each) => isSameFile(path, pathOf(each))));
    if (isImporter && text.includes(mention.name)) refuseRename(reason.message);
  }
  const editsIn = (each: SourceFile): TextEdit[] =>
    mentionsOf(declaration, each).map((span) => ({ range: rangeOf(each, span), newText: nameText(name) }));
  const edits = new Map(affected.map((each) => [each, editsIn(each)]));
  const objection = objectionTo(edits, workspace);
  if (objection) refuseRename(objection);
  const changed = distinctFiles(affected.filter((each) => edits.get(each)?.length));
  return new Map(changed.map((each) => [pathOf(each), editsIn(each)]));
}

export function refuseRename(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

function renameable(file: SourceFile, position: Position): { mention: Mention; declaration: Declared } {
  const mention = mentionAt(file, position) ?? refuseRename('There is no name here to rename.');
  const declaration = declarationOf(mention) ?? refuseRename(`'${mention.name}' is not declared.`);
  if (builtinOf(declaration)) refuseRename(`'${mention.name}' is a built-in function.`);
  if (!declaration.$cstNode) {
    const origin = basename(importedPlaceOf(declaration)?.file ?? 'an imported model');
    refuseRename(`'${mention.name}' comes from ${origin}, another tool's file. Rename it there, or convert that file.`);
  }
  return { mention, declaration };
}

function nameFrom(typed: string): string {
  const text = typed.trim();
  const name = /^`([^`\\]|\\.)*`$/.test(text) ? unquoted(text) : text;
  return name === '' || /[\r\n]/.test(name)
    ? refuseRename('A name must have at least one character, and must fit on one line.')
    : name;
}

function isLocal(declaration: Declared): boolean {
  return kindOf(declaration) === 'local' || declaration.$type === 'Block';
}

function requireReadable(file: SourceFile): void {
  const error = errorsOf(file).find(({ code }) => HIDES_USES.test(code));
  if (error) refuseRename(`Fix the error ${where(error.place)} first, or some uses might be missed. ${error.message}`);
}

/** Makes the edits on a copy of the workspace. There must be no new error, and each name must mean what it did. */
function objectionTo(edits: ReadonlyMap<SourceFile, TextEdit[]>, workspace: readonly SourceFile[]): string | undefined {
  const before = [...edits.keys()];
  const { files, limits } = sourcesOf(before[0]);
  const parsed = new Map(workspace.map((each) => [pathOf(each), each]));
  const readText = (path: string): string => {
    const file = parsed.get(path);
    return file ? applyEdits(syntaxOf(file).root.fullText, edits.get(file) ?? []) : files.readText(path);
  };
  const copy = createLeewayServices({ ...files, readText, list: (folder) => files.list(folder) }, limits()).shared
    .workspace;
  const after = before.map((each) => copy.Sources.documentAt(pathOf(each)).parseResult.value);
  const error = before.map((each, index) => newError(each, after[index])).find(Boolean);
  // An editor may show only the first words, so the reason leads.
  if (error) return `The new name would cause an error. ${error.message} (The error would be ${where(error.place)}.)`;
  const [meant, means] = [meaningsIn(before), meaningsIn(after)];
  const changed = before
    .flatMap(mentionsIn)
    .find((_, index) => meant[index] !== undefined && meant[index] !== means[index]);
  return changed && `The new name would change what '${changed.name}' means ${where(placeOf(changed.node, changed))}.`;
}

/** Renaming keeps every line where it is. */
function newError(before: SourceFile, after: SourceFile): Diagnostic | undefined {
  const keyOf = ({ code, place }: Diagnostic): string => `${code} ${place?.range?.start.line}`;
  const known = new Set(errorsOf(before).map(keyOf));
  return errorsOf(after).find((error) => !known.has(keyOf(error)));
}

/** For each mention, its declaration: by number if it is in these files, and otherwise by kind and name. */
function meaningsIn(files: readonly SourceFile[]): (number | string | undefined)[] {
  const mentions = files.flatMap(mentionsIn);
  const numbers = new Map(mentions.map(({ node }, index) => [node, index]));
  return mentions.map((mention) => {
    const declaration = declarationOf(mention);
    return declaration && (numbers.get(declaration) ?? `${declaration.$type} ${mention.name}`);
  });
}

function errorsOf(file: SourceFile): Diagnostic[] {
  return diagnosticsOf(file).filter(({ severity }) => severity === 'error');
}

function where(place: Place | undefined): string {
  const line = place?.range ? `on line ${place.range.start.line + 1} of` : 'in';
  return `${line} ${place ? basename(place.file) : 'this file'}`;
}
