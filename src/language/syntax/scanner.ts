import type { ILexingError, IToken, TokenType } from 'chevrotain';
import type { LexerResult } from 'langium';
import type { Terminal, Vocabulary } from './tokens.js';

const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

/** Cuts text into the tokens that Chevrotain's lexer would give. Setting that one up takes longer than reading most files. */
export class Scanner {
  private readonly tokens: IToken[] = [];
  private readonly hidden: IToken[] = [];
  private readonly errors: ILexingError[] = [];
  private line = 1;
  private lineStart = 0;

  constructor(
    private readonly text: string,
    private readonly vocabulary: Vocabulary,
  ) {}

  scan(): LexerResult {
    for (let offset = 0; offset < this.text.length;) {
      const terminal = this.terminalAt(offset);
      offset = terminal ? this.take(terminal, offset) : this.skipStray(offset);
    }
    return { tokens: this.tokens, hidden: this.hidden, errors: this.errors };
  }

  private terminalAt(offset: number): Terminal | undefined {
    for (const terminal of this.vocabulary.terminals) {
      terminal.pattern.lastIndex = offset;
      if (terminal.pattern.test(this.text)) return terminal;
    }
    return undefined;
  }

  private take({ pattern, type, isHidden }: Terminal, startOffset: number): number {
    const end = pattern.lastIndex;
    const startLine = this.line;
    const startColumn = startOffset - this.lineStart + 1;
    if (isHidden) this.countLines(startOffset, end);
    if (type === this.vocabulary.types.WHITESPACE) return end;
    const image = this.text.slice(startOffset, end);
    const tokenType = this.vocabulary.keywords.get(image) ?? (type as TokenType);
    (isHidden ? this.hidden : this.tokens).push({
      image,
      startOffset,
      endOffset: end - 1,
      startLine,
      endLine: this.line,
      startColumn,
      endColumn: end - this.lineStart,
      tokenTypeIdx: tokenType.tokenTypeIdx as number,
      tokenType,
    });
    return end;
  }

  private countLines(start: number, end: number): void {
    const { text } = this;
    for (let offset = start; offset < end; offset++) {
      const code = text.charCodeAt(offset);
      if (code === LINE_FEED || (code === CARRIAGE_RETURN && text.charCodeAt(offset + 1) !== LINE_FEED)) {
        this.line++;
        this.lineStart = offset + 1;
      }
    }
  }

  private skipStray(offset: number): number {
    let end = offset + 1;
    while (end < this.text.length && !this.terminalAt(end)) end++;
    const column = offset - this.lineStart + 1;
    this.errors.push({ offset, line: this.line, column, length: end - offset, message: 'stray' });
    return end;
  }
}
