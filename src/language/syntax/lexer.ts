import type { ILexingError, IToken } from 'chevrotain';
import type { Grammar, Lexer, LexerResult } from 'langium';
import { Scanner } from './scanner.js';
import { Vocabulary } from './tokens.js';

/** The messages of the lexer errors that stand for text past the nesting limit, and past the size of the stack. */
export const TOO_DEEP = 'too deep';
export const OUT_OF_STACK = 'out of stack';

/** How many operators in a row cost as much stack as one bracket. */
export const CHAIN_PER_LEVEL = 5;

const CLOSED_QUOTES = /^(?:"(?:[^"\\]|\\.)*"|`(?:[^`\\]|\\.)+`)$/s;
const OPENERS = new Set(['(', '[', '{']);
const CLOSERS = new Set([')', ']', '}']);
const PREFIXES = new Set(['if', 'not', '^', 'for']);
const OPERATORS = new Set(['+', '-', '*', '/', '<', '<=', '>', '>=', '==', '!=', 'and', 'or']);
const CONTINUATIONS = new Set(['then', 'else', "'", '..', 'observed', 'when', 'in', ':', '=']);

/** Stops before text that would overflow the stack of the parser, or of whatever walks its tree. */
export class LeewayLexer implements Lexer {
  readonly vocabulary: Vocabulary;
  readonly definition: Lexer['definition'];
  /** The levels of nesting in the last text. */
  levels = 0;
  private isRefusing = false;

  constructor(
    grammar: Grammar,
    private readonly nestingLimit: () => number,
  ) {
    this.vocabulary = new Vocabulary(grammar);
    this.definition = this.vocabulary.types;
  }

  /** Makes the next text fail at its deepest token, whatever the limit. */
  refuseNext(): void {
    this.isRefusing = true;
  }

  tokenize(text: string): LexerResult {
    const result = new Scanner(text, this.vocabulary).scan();
    const unclosed = result.tokens.find(isUnclosed) ?? result.hidden.find(isUnclosed);
    if (unclosed) {
      result.errors.push(errorAt(unclosed, 'unclosed'));
      result.errors.sort((first, second) => first.offset - second.offset);
    }
    const limit = this.nestingLimit() * CHAIN_PER_LEVEL;
    const { token, depth } = deepestUpTo(limit, result.tokens);
    const message = this.isRefusing ? OUT_OF_STACK : depth > limit ? TOO_DEEP : undefined;
    this.isRefusing = false;
    this.levels = depth / CHAIN_PER_LEVEL;
    if (!token || !message) return result;
    return { tokens: [], hidden: [], errors: [errorAt(token, message)] };
  }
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
    if (OPENERS.has(text)) {
      outer.push(base, depth);
      base = depth += CHAIN_PER_LEVEL;
    } else if (CLOSERS.has(text)) {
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
