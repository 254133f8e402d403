import type { IToken } from 'chevrotain';
import { FoldingRangeKind, type FoldingRange } from 'vscode-languageserver';
import type { SourceFile } from '../../src/language/generated/ast.js';
import { brokenLinesOf } from '../../src/language/syntax/parser.js';
import { syntaxOf, textOf } from '../../src/language/syntax/places.js';
import { bracketChange, endOf } from '../../src/language/syntax/tokens.js';
import { sourcesOf } from '../../src/language/workspace/sources.js';

type LineOf = (offset: number) => number;

/** Bodies, brackets and runs of comments. A closing bracket stays in view. */
export function foldingRanges(file: SourceFile): FoldingRange[] {
  const lineOf: LineOf = (offset) => textOf(file).positionAt(offset).line;
  const { tokens, hidden } = sourcesOf(file).parsing.Lexer.tokenize(syntaxOf(file).root.fullText);
  // The brackets of a broken line pair only with each other.
  const broken = brokenLinesOf(file).map(({ resyncedTokens }) => resyncedTokens);
  const inBroken = new Set(broken.flat().map(({ startOffset }) => startOffset));
  const pairs = [tokens.filter(({ startOffset }) => !inBroken.has(startOffset)), ...broken].flatMap(bracketPairs);
  const brackets = pairs.map(([opener, closer]) => ({
    startLine: lineOf(opener.startOffset),
    endLine: lineOf(closer.startOffset) - 1,
  }));
  return [...brackets, ...commentRuns(file, hidden, lineOf)].filter(({ startLine, endLine }) => endLine > startLine);
}

function bracketPairs(tokens: readonly IToken[]): IToken[][] {
  const open: IToken[] = [];
  const pairs: IToken[][] = [];
  for (const token of tokens) {
    if (bracketChange(token) > 0) open.push(token);
    const opener = bracketChange(token) < 0 ? open.pop() : undefined;
    if (opener && opener.startLine !== token.startLine) pairs.push([opener, token]);
  }
  return pairs;
}

function commentRuns(file: SourceFile, comments: readonly IToken[], lineOf: LineOf): FoldingRange[] {
  const text = syntaxOf(file).root.fullText;
  const runs: FoldingRange[] = [];
  for (const comment of comments) {
    const [startLine, endLine] = [lineOf(comment.startOffset), lineOf(endOf(comment))];
    const lineStart = textOf(file).offsetAt({ line: startLine, character: 0 });
    if (startLine === endLine && /\S/.test(text.slice(lineStart, comment.startOffset))) continue;
    const last = runs.at(-1);
    if (last?.endLine === startLine - 1) last.endLine = endLine;
    else runs.push({ startLine, endLine, kind: FoldingRangeKind.Comment });
  }
  return runs;
}
