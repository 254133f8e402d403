import type { AstNode } from 'langium';
import type { Fix, TextEdit } from '../../model/diagnostic.js';
import type { Assignment, Item, Reference } from '../generated/ast.js';
import { codeOf, leavesOf, partOf, rangeOf, spanOf, syntaxOf, type Span } from './places.js';

const BLANKS_AND_COMMENTS = /(?:\s+|\/\/[^\r\n]*|\/\*[\s\S]*?\*\/)*/y;
const REST_OF_LINE = /[ \t]*(?:\/\/[^\r\n]*)?(?=\r|\n|$)/y;
const EMPTY_REST_OF_LINE = /[ \t]*(?:\r\n|\r|\n|$)/y;
const BLANKS = /[ \t]*/y;

export function fix(title: string, ...edits: (TextEdit | readonly TextEdit[])[]): Fix {
  return { title, edits: edits.flat() };
}

/** Replaces a span of the file that holds `node`. */
export function replaceSpan(node: AstNode, span: Span, newText: string): TextEdit {
  return { range: rangeOf(node, span), newText };
}

export function insertAt(node: AstNode, offset: number, newText: string): TextEdit {
  return replaceSpan(node, { offset, end: offset }, newText);
}

/** Replaces a node. Any comments inside it move to the front. */
export function replace(node: AstNode, newText: string): TextEdit {
  const comments = leavesOf(node).filter((leaf) => leaf.hidden);
  const kept = comments.map(({ text }) => text + (text.startsWith('//') ? lineBreak(node) : ' '));
  return replaceSpan(node, spanOf(node), kept.join('') + newText);
}

export function wrap(node: AstNode, before: string, after: string): TextEdit[] {
  const { offset, end } = spanOf(node);
  return [insertAt(node, offset, before), insertAt(node, end, after)];
}

/** Where a name ends, with its indices. */
export function endOfName(node: Reference | Assignment): number {
  const last = node.indices.at(-1);
  return last ? nextToken(node, spanOf(last).end) + 1 : partOf(node, 'target').end;
}

export function addPrime(node: Reference | Assignment): TextEdit {
  return insertAt(node, endOfName(node), "'");
}

/** The file's line end, and the indentation of the line on which `node` starts. */
export function lineBreak(node: AstNode): string {
  const text = sourceOf(node);
  const indentation = matchAt(BLANKS, text, lineStart(text, spanOf(node).offset));
  return (/\r\n|\r|\n/.exec(text)?.[0] ?? '\n') + indentation;
}

export function insertBefore(node: AstNode, statement: string): TextEdit {
  const { offset } = spanOf(node);
  return insertAt(node, offset, statement + (startsLine(sourceOf(node), offset) ? lineBreak(node) : ' '));
}

export function insertAfter(node: AstNode, statement: string): TextEdit {
  const { end } = spanOf(node);
  const rest = matchAt(REST_OF_LINE, sourceOf(node), end);
  if (rest === undefined) return insertAt(node, end, ` ${statement}`);
  return insertAt(node, end + rest.length, lineBreak(node) + statement);
}

/** Adds a last statement between the braces of `node`. */
export function insertInside(node: AstNode, statement: string): TextEdit {
  const text = sourceOf(node);
  const brace = spanOf(node).end - 1;
  if (!startsLine(text, brace)) return insertAt(node, brace, `${text[brace - 1] === ' ' ? '' : ' '}${statement} `);
  return insertAt(node, brace, `  ${statement}${lineBreak(node)}`);
}

/** Adds items after the last of a list with commas. */
export function appendListed(last: AstNode, items: readonly string[]): TextEdit[] {
  const { offset, end } = spanOf(last);
  if (!startsLine(sourceOf(last), offset)) return [insertAt(last, end, `, ${items.join(', ')}`)];
  const lines = items.join(`,${lineBreak(last)}`);
  const rest = matchAt(REST_OF_LINE, sourceOf(last), end);
  if (!rest) return [insertAt(last, end, `,${lineBreak(last)}${lines}`)];
  return [insertAt(last, end, ','), insertAt(last, end + rest.length, lineBreak(last) + lines)];
}

/** Removes a node's tokens and keeps its comments. A line left empty goes too. */
export function remove(node: AstNode, span: Span = spanOf(node)): TextEdit[] {
  const text = sourceOf(node);
  if (leavesOf(node).some((leaf) => leaf.hidden)) {
    return [{ ...replace(node, ''), range: rangeOf(node, span) }];
  }
  const rest = matchAt(EMPTY_REST_OF_LINE, text, span.end);
  const isAlone = rest !== undefined && startsLine(text, span.offset);
  const offset = isAlone ? lineStart(text, span.offset) : span.offset;
  const end = span.end + (isAlone ? rest : (matchAt(BLANKS, text, span.end) ?? '')).length;
  return [replaceSpan(node, { offset, end }, '')];
}

/** Removes an item of a list, and one comma. */
export function removeListed(node: AstNode): TextEdit[] {
  const { offset, end } = spanOf(node);
  const own = commaAfter(node);
  if (own === end) return remove(node, { offset, end: end + 1 });
  const siblings = node.$container?.[node.$containerProperty as keyof AstNode] as unknown as AstNode[];
  const previous = siblings[(node.$containerIndex ?? 0) - 1] as AstNode | undefined;
  const comma = own ?? (previous && commaAfter(previous));
  if (comma === undefined) return remove(node);
  const isAdjacent = comma < offset && /^ *$/.test(sourceOf(node).slice(comma + 1, offset));
  if (isAdjacent) return [{ ...replace(node, ''), range: rangeOf(node, { offset: comma, end }) }];
  return [...remove(node), replaceSpan(node, { offset: comma, end: comma + 1 }, '')];
}

/** Removes a state, an action or an observation, and its line if it is the only one there. */
export function removeItem(item: Item): TextEdit[] {
  return item.$container.items.length === 1 ? remove(item.$container) : removeListed(item);
}

/** Moves a rule or an edge above an earlier one. */
export function moveBefore(node: AstNode, earlier: AstNode): TextEdit[] {
  if (node.$type === 'Edge') return [insertBefore(earlier, `${codeOf(node)},`), ...removeListed(node)];
  return [insertBefore(earlier, codeOf(node)), ...remove(node)];
}

function commaAfter(node: AstNode): number | undefined {
  const next = nextToken(node, spanOf(node).end);
  return sourceOf(node)[next] === ',' ? next : undefined;
}

function nextToken(node: AstNode, offset: number): number {
  return offset + (matchAt(BLANKS_AND_COMMENTS, sourceOf(node), offset) ?? '').length;
}

function sourceOf(node: AstNode): string {
  return syntaxOf(node).root.fullText;
}

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--;
  return start;
}

function startsLine(text: string, offset: number): boolean {
  let start = offset;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return start === 0 || text[start - 1] === '\n' || text[start - 1] === '\r';
}
