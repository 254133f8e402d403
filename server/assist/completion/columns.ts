import { dirname, resolve } from 'node:path';
import type { IToken } from 'chevrotain';
import { AstUtils } from 'langium';
import { CompletionItemKind } from 'vscode-languageserver';
import { isComment, isWide } from '../../../src/formats/counts/cells.js';
import { columnOf } from '../../../src/formats/counts/request.js';
import { Sheet } from '../../../src/formats/counts/sheet.js';
import { groupText, headingText } from '../../../src/language/checks/table-fixes.js';
import type { SourceFile } from '../../../src/language/generated/ast.js';
import { unquoted } from '../../../src/language/syntax/tokens.js';
import { sourcesOf, type SourceReader } from '../../../src/language/workspace/sources.js';
import { attempt, InputError } from '../../../src/model/diagnostic.js';
import { Cancelled } from '../../../src/model/limits.js';
import { headOf } from '../../documents/file-kinds.js';
import type { Suggestion } from './suggestion.js';

const MOST_GROUPS_OFFERED = 20;

/** The headings of the table that the tokens name last. */
export function headings(file: SourceFile, before: readonly IToken[]): Suggestion[] {
  const [header = []] = firstLines(file, before);
  return header.flatMap(({ text }) =>
    text ? { label: text, kind: CompletionItemKind.Field, detail: 'column', text: [headingText(text)] } : [],
  );
}

/** After `where column =`: what that column has in the first rows. */
export function groups(file: SourceFile, before: readonly IToken[]): Suggestion[] {
  const [header = [], ...rows] = firstLines(file, before);
  const column = columnOf(unquoted(before.at(-2)?.image ?? ''), header);
  const texts = new Set(column < 0 ? [] : rows.flatMap((cells) => cells.at(column)?.text || []));
  return [...texts]
    .slice(0, MOST_GROUPS_OFFERED)
    .map((text) => ({ label: text, kind: CompletionItemKind.Value, detail: 'in the file', text: [groupText(text)] }));
}

function firstLines(file: SourceFile, before: readonly IToken[]): Sheet['head'] {
  const written = before.findLast(({ image }, index) => image[0] === '"' && before[index - 1]?.image === 'from');
  if (!written) return [];
  const path = resolve(dirname(AstUtils.getDocument(file).uri.fsPath), unquoted(written.image));
  const sheet = attempt(() => new Sheet(path, startOf(path, sourcesOf(file).files)));
  return sheet instanceof InputError ? [] : sheet.head.filter((cells) => isWide(cells) && !isComment(cells));
}

/** Of a table that is left to the background, only the head is read, as a log may have millions of rows. */
function startOf(path: string, files: SourceReader): string {
  try {
    return files.readTable?.(path) ?? files.readText(path);
  } catch (thrown) {
    if (thrown instanceof Cancelled) return headOf(path).replace(/(?<=\n).*$/, '');
    throw thrown;
  }
}
