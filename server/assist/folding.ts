import type { IToken } from 'chevrotain';
import { FoldingRangeKind, type FoldingRange } from 'vscode-languageserver';
import type { SourceFile } from '../../src/language/generated/ast.js';
import { syntaxOf, textOf } from '../../src/language/syntax/places.js';
import { sourcesOf } from '../../src/language/workspace/sources.js';
import { endOf, isCloser, isOpener, sketchOf, type Statement } from './sketch.js';

type LineOf = (offset: number) => number;

/** Bodies, brackets and runs of comments. A closing bracket stays in view. */
export function foldingRanges(file: SourceFile): FoldingRange[] {
  const lineOf: LineOf = (offset) => textOf(file).positionAt(offset).line;
  const pairs = sketchOf(file).flatMap(({ opening, closing, statements }) => [
    ...(opening && closing ? [[opening, closing]] : []),
    ...statements.flatMap(bracketPairs),
  ]);
  const brackets = pairs.map(([opener, closer]) => ({
    startLine: lineOf(opener.startOffset),
    endLine: lineOf(closer.startOffset) - 1,
  }));
  return [...brackets, ...commentRuns(file, lineOf)].filter(({ startLine, endLine }) => endLine > startLine);
}

function bracketPairs(statement: Statement): IToken[][] {
  const open: IToken[] = [];
  const pairs: IToken[][] = [];
  for (const token of statement) {
    if (isOpener(token)) open.push(token);
    const opener = isCloser(token) ? open.pop() : undefined;
    if (opener && opener.startLine !== token.startLine) pairs.push([opener, token]);
  }
  return pairs;
}

function commentRuns(file: SourceFile, lineOf: LineOf): FoldingRange[] {
  const text = syntaxOf(file).root.fullText;
  const runs: FoldingRange[] = [];
  for (const comment of sourcesOf(file).parsing.Lexer.tokenize(text).hidden) {
    const [startLine, endLine] = [lineOf(comment.startOffset), lineOf(endOf(comment))];
    const lineStart = textOf(file).offsetAt({ line: startLine, character: 0 });
    if (startLine === endLine && /\S/.test(text.slice(lineStart, comment.startOffset))) continue;
    const last = runs.at(-1);
    if (last?.endLine === startLine - 1) last.endLine = endLine;
    else runs.push({ startLine, endLine, kind: FoldingRangeKind.Comment });
  }
  return runs;
}
