import type { IToken } from 'chevrotain';
import { SymbolKind, type DocumentSymbol } from 'vscode-languageserver';
import type { SourceFile } from '../../src/language/generated/ast.js';
import { rangeOf, syntaxOf, type Span } from '../../src/language/syntax/places.js';
import { oneLine } from './markdown.js';
import { declaredNames, endOf, isName, sketchOf, type Declaration, type Statement } from './sketch.js';

const KINDS: Readonly<Record<string, SymbolKind>> = {
  pomdp: SymbolKind.Module,
  controller: SymbolKind.Class,
  robustness: SymbolKind.Interface,
  const: SymbolKind.Constant,
  def: SymbolKind.Function,
  var: SymbolKind.Variable,
  value: SymbolKind.EnumMember,
  states: SymbolKind.EnumMember,
  actions: SymbolKind.Method,
  observations: SymbolKind.Event,
  node: SymbolKind.Struct,
};

export function outline(file: SourceFile): DocumentSymbol[] {
  return sketchOf(file).flatMap((declaration) => declarationSymbol(file, declaration) ?? []);
}

function declarationSymbol(
  file: SourceFile,
  { header, statements, opening, closing }: Declaration,
): DocumentSymbol | undefined {
  const [keyword, name] = [header[0], header.at(1)];
  if (!name || !isName(name) || keyword.image === 'import') return undefined;
  // What follows a declaration without a body may be the next one's annotation.
  const annotation = header.findIndex(({ image }) => image === '@admissible');
  const own = annotation < 0 ? header : header.slice(0, annotation);
  const last = closing ?? statements.at(-1)?.at(-1) ?? opening ?? own[own.length - 1];
  return {
    ...symbol(file, KINDS[keyword.image], [name], [keyword, last]),
    detail: own.length > 2 ? sourceOf(file, own.slice(2)) : keyword.image,
    children: statements.flatMap((statement) => statementSymbols(file, statement)),
  };
}

function statementSymbols(file: SourceFile, statement: Statement): DocumentSymbol[] {
  const keyword = statement[0].image;
  if (/^(transition|observe|reward|cost)$/.test(keyword)) {
    const body = statement.findIndex(({ image }) => image === '->' || image === ':');
    return [symbol(file, SymbolKind.Operator, body < 0 ? statement : statement.slice(0, body), statement)];
  }
  const names = declaredNames(statement);
  const symbols = names.map(({ token, kind }) => symbol(file, KINDS[kind], [token], [token]));
  if (names.length === 0) return [];
  if (/^(states|actions|observations)$/.test(keyword)) {
    return [{ ...symbol(file, SymbolKind.Enum, [statement[0]], statement), children: symbols }];
  }
  return [{ ...symbols[0], range: rangeOf(file, spanOf(statement)), children: symbols.slice(1) }];
}

function symbol(file: SourceFile, kind: SymbolKind, name: Statement, whole: Statement): DocumentSymbol {
  const [selectionRange, range] = [name, whole].map((tokens) => rangeOf(file, spanOf(tokens)));
  return { name: sourceOf(file, name), kind, range, selectionRange };
}

function spanOf(tokens: readonly IToken[]): Span {
  return { offset: tokens[0].startOffset, end: endOf(tokens[tokens.length - 1]) };
}

function sourceOf(file: SourceFile, tokens: readonly IToken[]): string {
  const { offset, end } = spanOf(tokens);
  return oneLine(syntaxOf(file).root.fullText.slice(offset, end));
}
