import type { IToken } from 'chevrotain';
import type { TextDocument } from 'langium';
import {
  CompletionItemKind,
  InsertTextFormat,
  MarkupKind,
  type CompletionItem,
  type CompletionList,
  type Position,
} from 'vscode-languageserver';
import type { SourceFile } from '../../../src/language/generated/ast.js';
import { sourcesOf } from '../../../src/language/workspace/sources.js';
import { depthChange, sketch, type Declaration } from '../sketch.js';
import { cursorAt, type Cursor } from './cursor.js';
import { declarations, headerParts } from './declarations.js';
import { expectationAfter } from './expectation.js';
import { lines } from './lines.js';
import { operands } from './operands.js';
import { paths, wantsPath } from './paths.js';
import { plainText, snippetText } from './snippet.js';
import type { Suggestion } from './suggestion.js';
import { Vocabulary } from './vocabulary.js';

/** Past this many, the list is narrowed here as the user types, and not in the editor. */
const MOST_ITEMS = 500;

interface Wishes {
  readonly takesSnippets: boolean;
  /** A slash asks for a path, but not where it divides. */
  readonly onlyInQuotes: boolean;
}

/** It reads `source` as it stands, unparsed. `file` serves only to find the files beside it. */
export function complete(file: SourceFile, source: TextDocument, position: Position, wishes: Wishes): CompletionList {
  const text = source.getText();
  const cursor = cursorAt(text, source.offsetAt(position), sourcesOf(file).parsing.Lexer.tokenize(text));
  const quote = /^["`]?/.exec(cursor?.typed ?? '')?.[0] ?? '';
  if (!cursor || (wishes.onlyInQuotes && !quote)) return { isIncomplete: false, items: [] };
  const all = suggestionsAt(file, cursor);
  const isIncomplete = all.length > MOST_ITEMS;
  const typed = cursor.typed.slice(quote.length).toLowerCase();
  const shown = isIncomplete
    ? all.filter(({ label }) => label.toLowerCase().includes(typed)).slice(0, MOST_ITEMS)
    : all;
  const range = { start: source.positionAt(cursor.word.offset), end: source.positionAt(cursor.word.end) };
  const items = shown.map(({ label, kind, text = [label], detail, meaning }, index): CompletionItem => {
    const asSnippet = wishes.takesSnippets && text.some((part) => typeof part !== 'string');
    return {
      label,
      kind,
      detail,
      documentation: meaning && { kind: MarkupKind.Markdown, value: meaning },
      // A template is found by its first word. Else it would stay on offer, to replace a line that is typed out in full.
      filterText: quote + (kind === CompletionItemKind.Snippet ? label.split(' ')[0] : label),
      sortText: String(index).padStart(3, '0'),
      insertTextFormat: asSnippet ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
      textEdit: { range, newText: asSnippet ? snippetText(text) : plainText(text) },
    };
  });
  return { isIncomplete, items };
}

function suggestionsAt(file: SourceFile, cursor: Cursor): Suggestion[] {
  const sketched = sketch(cursor.tokens);
  const isBefore = (token?: IToken): boolean => token !== undefined && token.startOffset < cursor.word.offset;
  const declaration = sketched.findLast(({ header }) => isBefore(header[0]));
  const header = declaration && !isBefore(declaration.opening) ? declaration.header.filter(isBefore) : undefined;
  if (header && wantsPath(header) && !cursor.leadingColumn) return paths(file, header, cursor.typed);
  if (cursor.typed.startsWith('"')) return [];
  const vocabulary = new Vocabulary(file, sketched);
  if (header && (cursor.leadingColumn ?? Infinity) > 1) return headerParts(header, vocabulary);
  // The lines of a body whose header is being retyped look like part of the body before.
  const previous = cursor.tokens.findLast(isBefore);
  const followsBody = previous?.image === '}' && previous.startColumn === 1 && cursor.leadingColumn === 1;
  if (!declaration || header || followsBody || isBefore(declaration.closing)) return declarations(vocabulary);
  return withinBody(declaration, cursor, vocabulary);
}

function withinBody(declaration: Declaration, { word, leadingColumn }: Cursor, vocabulary: Vocabulary): Suggestion[] {
  const names = vocabulary.namesAround(declaration);
  const statement = declaration.statements.findLast(([first]) => first.startOffset < word.offset);
  if (!statement) return lines(declaration, names);
  const before = statement.filter(({ startOffset }) => startOffset < word.offset);
  const expectation = expectationAfter(before);
  const isInBrackets = expectation.depth > 0 && statement.reduce((depth, token) => depth + depthChange(token), 0) <= 0;
  // Layout means nothing to the language, but it tells a new line from one that goes on.
  const isAligned = (leadingColumn ?? Infinity) <= (statement[0].startColumn ?? 0);
  if (isAligned && !isInBrackets) return lines(declaration, names);
  const keyword = declaration.header[0].image;
  const isComplete = expectation.depth === 0 && (!expectation.slot || before[0].image.endsWith('sticky'));
  const takesNumbersOnly = keyword === 'robustness' && before[0].image === 'discount';
  const fitting = takesNumbersOnly ? [] : operands(expectation, { names, statement, isInModel: keyword === 'pomdp' });
  const mayStartLine = isComplete && (leadingColumn !== undefined || keyword === 'robustness');
  return mayStartLine ? [...fitting, ...lines(declaration, names)] : fitting;
}
