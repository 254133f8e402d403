import type { IToken } from 'chevrotain';
import { DefaultLexer, type LangiumCoreServices, type LexerResult } from 'langium';

/** The message of the lexer error that stands for text too deep to parse. */
export const TOO_DEEP = 'too deep';

/** How many operators in a row cost as much stack as one bracket. */
export const CHAIN_PER_LEVEL = 5;

const OPENERS = new Set(['(', '[', '{']);
const CLOSERS = new Set([')', ']', '}']);
const PREFIXES = new Set(['if', 'not', '^', 'for']);
const OPERATORS = new Set(['+', '-', '*', '/', '<', '<=', '>', '>=', '==', '!=', 'and', 'or']);
const CONTINUATIONS = new Set(['then', 'else', "'", '..', 'observed', 'when', 'in', ':', '=']);

/** Stops before text that would overflow the stack of the parser, or of whatever walks its tree. */
export class LeewayLexer extends DefaultLexer {
  constructor(
    services: LangiumCoreServices,
    private readonly nestingLimit: () => number,
  ) {
    super(services);
  }

  override tokenize(text: string): LexerResult {
    const result = super.tokenize(text);
    const excess = firstTooDeep(result.tokens, this.nestingLimit() * CHAIN_PER_LEVEL);
    if (!excess) return result;
    const { startOffset: offset, startLine: line, startColumn: column, image } = excess;
    return { tokens: [], hidden: [], errors: [{ offset, line, column, length: image.length, message: TOO_DEEP }] };
  }
}

function firstTooDeep(tokens: readonly IToken[], limit: number): IToken | undefined {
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
    } else if (PREFIXES.has(text) || (text === '-' && !wasAfterOperand)) depth += 2;
    else if (OPERATORS.has(text)) depth++;
    else if (text === ',' || text === '->') depth = base;
    else if (text === "'" || !CONTINUATIONS.has(text)) {
      // Two operands in a row: a new statement has begun.
      if (wasAfterOperand && text !== "'") depth = base;
      afterOperand = true;
    }
    if (depth > limit) return token;
  }
  return undefined;
}
