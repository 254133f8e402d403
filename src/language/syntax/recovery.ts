// Line breaks mean nothing in valid text. After a mistake they are the best sign of where the next line starts.
import { EOF, tokenMatcher, type IToken } from 'chevrotain';
import { FILE, OPERATORS, tokensAfter, type Body } from './grammar.js';
import { bracketChange, STRAY, TOKEN_TYPES } from './tokens.js';

const JOINING = new Set([...OPERATORS, ',', '->', '=', '..', 'when', 'then', 'else']);

/** The lines of one body, as the layout of its tokens shows them. Positions are indices of tokens. */
export class Lines {
  constructor(
    private readonly body: Body,
    private readonly tokens: readonly IToken[],
    /** The first token of the declaration. */
    private readonly heading: IToken,
  ) {}

  isFirstOnLine(position: number): boolean {
    return this.tokens[position - 1]?.endLine !== this.tokens[position].startLine;
  }

  /** Whether a token that starts no line is rather a part of the whole one that starts at `start`. */
  continues(start: number, position: number): boolean {
    if (!this.isFirstOnLine(position)) return this.body !== FILE || this.tokens[position - 1].image !== '}';
    const { image, tokenType } = this.tokens[position];
    const isListed =
      this.isEnd(position + 1) || this.isFirstOnLine(position + 1) || this.tokens[position + 1].image === ',';
    return this.columnAt(position) > this.columnAt(start) + 1 && (tokenType === STRAY ? image !== '#' : isListed);
  }

  endsBody(position: number): boolean {
    if (this.isEnd(position)) return true;
    if (this.body === FILE) return false;
    if (this.tokens[position].image !== '}') {
      return this.starts(FILE, position) && this.columnAt(position) <= (this.heading.startColumn as number);
    }
    if (this.isEnd(position + 1) || FILE.lines.includes(this.tokens[position + 1].image)) return true;
    // A brace with more of the body after it is one too many.
    const isOutermost = this.isFirstOnLine(position) && this.columnAt(position) <= (this.heading.startColumn as number);
    const isPlaced = isOutermost || this.tokens[position].startLine === this.heading.startLine;
    return isPlaced && this.tokens[position + 1].image !== '}' && !this.starts(this.body, position + 1);
  }

  /** Where to go on after a broken line. That may be before the mistake showed, as a keyword can pass for a name. */
  after(start: number): number {
    let depth = bracketChange(this.tokens[start]);
    let position = start + 1;
    for (; !this.endsBody(position); depth += bracketChange(this.tokens[position++])) {
      const [before, token] = [this.tokens[position - 1], this.tokens[position]];
      const isFirst = this.isFirstOnLine(position) || (this.body === FILE && before.image === '}');
      if (isFirst && this.starts(this.body, position)) break;
      if (!this.isFirstOnLine(position)) continue;
      const isDeeper = this.columnAt(position) > this.columnAt(start);
      if (this.body === FILE) {
        if (!isDeeper && (token.image === '#' || FILE.lines.includes(token.image))) break;
        continue;
      }
      const isJoined =
        depth > 0 || JOINING.has(before.image) || JOINING.has(token.image) || /^[{})\]]/.test(token.image);
      // Indentation carries on only a line that began as one should.
      const isCarriedOn = isDeeper && before.image !== ';' && this.body.lines.includes(this.tokens[start].image);
      if (!isJoined && !isCarriedOn) break;
    }
    return position;
  }

  private starts({ lines }: Body, position: number): boolean {
    const [{ image }, next] = [this.tokens[position], this.tokens.at(position + 1)];
    if (!lines.includes(image)) return false;
    const followers = tokensAfter(image);
    return followers.length === 0 || followers.some((name) => next && tokenMatcher(next, TOKEN_TYPES[name]));
  }

  private isEnd(position: number): boolean {
    return (this.tokens.at(position)?.tokenType ?? EOF) === EOF;
  }

  private columnAt(position: number): number {
    return this.tokens[position].startColumn as number;
  }
}
