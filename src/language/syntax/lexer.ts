import { Lexer as ChevrotainLexer, type ILexingError, type IToken } from 'chevrotain';
import type { Lexer, LexerResult } from 'langium';
import { canBeParsed } from './capacity.js';
import * as grammar from './grammar.js';
import { bracketChange, KEYWORD_TYPES, PATTERNS, STRAY, TOKEN_TYPES } from './tokens.js';

/** The messages of the lexer errors that stand for text past the nesting limit, the size of the stack and that of the heap. */
export const TOO_DEEP = 'too deep';
const OUT_OF_STACK = 'out of stack';
export const TOO_LARGE = 'too large';

/** How many operators in a row cost as much stack as one bracket. */
export const CHAIN_PER_LEVEL = 5;

const CLOSED_QUOTES = /^(?:"(?:[^"\\]|\\.)*"|`(?:[^`\\]|\\.)+`)$/s;
const PREFIXES = new Set(['if', 'not', '^', 'for']);
const OPERATORS = new Set(grammar.OPERATORS);
const CONTINUATIONS = new Set(['then', 'else', "'", '..', 'observed', 'when', 'in', ':', '=']);

/** Stops before text that would overflow the heap, or the stack of the parser or of whatever walks its tree. */
export class LeewayLexer implements Lexer {
  readonly definition = TOKEN_TYPES;
  /** The levels of nesting in the last text. */
  levels = 0;
  private isRefusing = false;
  private readonly lexer = new ChevrotainLexer([...PATTERNS], { skipValidations: true, safeMode: true });

  constructor(private readonly nestingLimit: () => number) {}

  /** Makes the next text fail at its deepest token, whatever the limit. */
  refuseNext(): void {
    this.isRefusing = true;
  }

  tokenize(text: string): LexerResult {
    if (!canBeParsed(text)) return refusal({ offset: 0, line: 1, column: 1, length: 0, message: TOO_LARGE });
    const {
      tokens,
      groups: { hidden },
    } = this.lexer.tokenize(text);
    if (hidden.length > 0 && isUnclosed(hidden[hidden.length - 1])) tokens.push(hidden[hidden.length - 1]);
    for (const token of tokens) {
      token.tokenType = KEYWORD_TYPES.get(token.image) ?? (isUnclosed(token) ? STRAY : token.tokenType);
      token.tokenTypeIdx = token.tokenType.tokenTypeIdx as number;
    }
    const limit = this.nestingLimit() * CHAIN_PER_LEVEL;
    const { token, depth } = deepestUpTo(limit, tokens);
    const message = this.isRefusing ? OUT_OF_STACK : depth > limit ? TOO_DEEP : undefined;
    this.isRefusing = false;
    this.levels = depth / CHAIN_PER_LEVEL;
    return token && message ? refusal(errorAt(token, message)) : { tokens, hidden, errors: [] };
  }
}

function refusal(error: ILexingError): LexerResult {
  return { tokens: [], hidden: [], errors: [error] };
}

function isUnclosed({ image }: IToken): boolean {
  if (image.startsWith('/*')) return !image.slice(2).endsWith('*/');
  return (image[0] === '"' || image[0] === '`') && !CLOSED_QUOTES.test(image);
}

function errorAt({ startOffset, startLine, startColumn, image }: IToken, message: string): ILexingError {
  return { offset: startOffset, line: startLine, column: startColumn, length: image.length, message };
}

/** The deepest token, or the first that is past the limit. */
function deepestUpTo(limit: number, tokens: readonly IToken[]): { token?: IToken; depth: number } {
  let deepest: { token?: IToken; depth: number } = { depth: -1 };
  const outer: number[] = [];
  let base = 0;
  let depth = 0;
  let afterOperand = false;
  for (const token of tokens) {
    const text = token.image;
    const wasAfterOperand = afterOperand;
    afterOperand = false;
    if (bracketChange(token) > 0) {
      outer.push(base, depth);
      base = depth += CHAIN_PER_LEVEL;
    } else if (bracketChange(token) < 0) {
      depth = outer.pop() ?? 0;
      base = outer.pop() ?? 0;
      afterOperand = true;
    } else if (PREFIXES.has(text) || (text === '-' && !wasAfterOperand)) depth += CHAIN_PER_LEVEL;
    else if (OPERATORS.has(text)) depth++;
    else if (text === ',' || text === '->') depth = base;
    else if (text === "'" || !CONTINUATIONS.has(text)) {
      // Two operands in a row: a new statement has begun.
      if (wasAfterOperand && text !== "'") depth = base;
      afterOperand = true;
    }
    if (depth > deepest.depth) deepest = { token, depth };
    if (depth > limit) break;
  }
  return deepest;
}
