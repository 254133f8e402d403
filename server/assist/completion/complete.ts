import type { IToken } from 'chevrotain';
import {
  CompletionItemKind,
  InsertTextFormat,
  MarkupKind,
  type CompletionItem,
  type CompletionList,
  type Position,
} from 'vscode-languageserver';
import type { SourceFile } from '../../../src/language/generated/ast.js';
import { textOf } from '../../../src/language/syntax/places.js';
import { bracketChange } from '../../../src/language/syntax/tokens.js';
import { sourcesOf } from '../../../src/language/workspace/sources.js';
import { groups, headings } from './columns.js';
import { cursorAt, type Cursor } from './cursor.js';
import { declarations } from './declarations.js';
import { lineAt } from './line.js';
import { lines } from './lines.js';
import { paths } from './paths.js';
import { assignmentAt, read } from './reading.js';
import { plainText, snippetText } from './snippet.js';
import type { Suggestion } from './suggestion.js';
import { withinLine } from './within-line.js';

/** Past this many, the list is narrowed here as the user types, and not in the editor. */
const MOST_ITEMS = 500;

interface Wishes {
  readonly takesSnippets: boolean;
  /** A slash asks for a path, but not where it divides. */
  readonly onlyInQuotes: boolean;
}

export function complete(file: SourceFile, position: Position, wishes: Wishes): CompletionList {
  const source = textOf(file);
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
  const { word, typed, leadingColumn } = cursor;
  const line = lineAt(file, cursor);
  const { declaration, header, tokens } = line;
  const isInString = typed.startsWith('"');
  const newLines = (): Suggestion[] =>
    isInString ? [] : declaration ? lines(declaration, line.written) : declarations(file);

  const before = tokens.filter(({ startOffset }) => startOffset < word.offset);
  // Layout means nothing to the language, but it tells a new line from one that goes on.
  const isAligned = (leadingColumn ?? Infinity) <= (tokens.at(0)?.startColumn ?? Infinity);
  const isInBrackets = depthOf(before) > 0 && depthOf(tokens) <= 0;
  if (isAligned && !isInBrackets) return newLines();

  const { words, next } = read([...header, ...before]);
  const places = next.map(assignmentAt);
  const path = places.find(({ feature }) => feature === 'path');
  if (path) return paths(file, path.rule, typed);
  if (places.some(({ rule }) => rule === 'Column')) return headings(file, before);
  const inFile = places.some(({ rule, feature }) => rule === 'RowFilter' && feature === 'text')
    ? groups(file, before)
    : [];
  if (isInString) return inFile;
  const lineStarts = new Set(read(header).next.map(({ element }) => element));
  const further = next.filter(({ element }) => !lineStarts.has(element));
  const fitting = [...inFile, ...withinLine(file, line, { words, next: further })];
  // Settings are short, and often share a line.
  const mayStartLine = further.length < next.length && (leadingColumn !== undefined || declaration?.$type === 'Block');
  return mayStartLine ? [...fitting, ...newLines()] : fitting;
}

function depthOf(tokens: readonly IToken[]): number {
  return tokens.reduce((depth, token) => depth + bracketChange(token), 0);
}
