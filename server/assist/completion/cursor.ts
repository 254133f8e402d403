import type { IToken } from 'chevrotain';
import type { LexerResult } from 'langium';
import type { Span } from '../../../src/language/syntax/places.js';
import { endOf, STRAY } from '../../../src/language/syntax/tokens.js';

export interface Cursor {
  /** What a completion replaces: the name or path being typed, with its quotes. */
  readonly word: Span;
  /** The word up to the cursor. */
  readonly typed: string;
  /** All tokens but the word. */
  readonly tokens: readonly IToken[];
  /** Counted from 1, if the word is the first thing on its line. */
  readonly leadingColumn?: number;
}

/** Nothing within a comment or a number. */
export function cursorAt(text: string, offset: number, { tokens, hidden }: LexerResult): Cursor | undefined {
  const reaches = (token: IToken): boolean => token.startOffset < offset && offset <= endOf(token);
  const comment = hidden.find(reaches);
  if (comment && (offset < endOf(comment) || comment.image.startsWith('//'))) return undefined;
  const lineStart = offset === 0 ? 0 : Math.max(...['\n', '\r'].map((end) => text.lastIndexOf(end, offset - 1))) + 1;
  const token = tokens.find(reaches);
  let word: Span = { offset, end: offset };
  if (token?.tokenType === STRAY && /^["`]/.test(token.image))
    word = { offset: token.startOffset, end: offset + Number(text[offset] === token.image[0]) };
  else if (token?.tokenType.name === 'NUMBER' || (token?.image[0] === '"' && offset === endOf(token))) return undefined;
  else if (token && /^[\p{L}_`"]/u.test(token.image)) word = { offset: token.startOffset, end: endOf(token) };
  return {
    word,
    typed: text.slice(word.offset, offset),
    tokens: tokens.filter(({ startOffset }) => startOffset < word.offset || startOffset >= word.end),
    leadingColumn: /\S/.test(text.slice(lineStart, word.offset)) ? undefined : word.offset - lineStart + 1,
  };
}
