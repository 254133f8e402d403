import { quote } from '../model/quote.js';
import { numberAdvice } from './phrases.js';
import { endOfLine } from './source.js';

const [HASH, STAR, PLUS, MINUS, POINT, ZERO, COLON] = Array.from('#*+-.0:', (symbol) => symbol.charCodeAt(0));
const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
/** With this many digits, both they and their power of ten are exact, so one division rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** The finite number that `word` spells, or NaN. */
export function parseDecimal(word: string): number {
  const value = DECIMAL.test(word) ? Number(word) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/**
 * Steps through the words of a solver's text file without allocating. `:` and `*` are words of their own, and `#` starts
 * a comment.
 */
export class Scanner {
  /** The current word lies from `start` up to `end`. */
  start = 0;
  end = 0;
  previousEnd = 0;

  constructor(private readonly text: string) {
    this.advance();
  }

  atEnd(): boolean {
    return this.start === this.text.length;
  }

  advance(): void {
    const { text } = this;
    this.previousEnd = this.end;
    this.start = this.skipBlanks(this.end);
    let end = this.start;
    while (end < text.length && !endsWord(text.charCodeAt(end))) end++;
    this.end = end === this.start && end < text.length ? end + 1 : end;
  }

  moveTo(offset: number): void {
    this.end = offset;
    this.advance();
  }

  /** Asks something about the word after the current one. */
  lookAhead(test: () => boolean): boolean {
    const { start, end, previousEnd } = this;
    this.advance();
    const answer = test();
    Object.assign(this, { start, end, previousEnd });
    return answer;
  }

  word(): string {
    return this.text.slice(this.start, this.end);
  }

  is(word: string): boolean {
    return this.end - this.start === word.length && this.text.startsWith(word, this.start);
  }

  /** Steps over the current word if it is this one. */
  take(word: string): boolean {
    const matches = this.is(word);
    if (matches) this.advance();
    return matches;
  }

  isBeforeColon(): boolean {
    return this.text.charCodeAt(this.skipBlanks(this.end)) === COLON;
  }

  startsLine(): boolean {
    for (let offset = this.start - 1; offset >= this.previousEnd; offset--) {
      if (this.text[offset] === '\n' || this.text[offset] === '\r') return true;
    }
    return this.previousEnd === 0;
  }

  /** The current word as a whole number without a sign, or -1. */
  index(): number {
    let value = this.atEnd() ? -1 : 0;
    for (let offset = this.start; offset < this.end; offset++) {
      const digit = this.text.charCodeAt(offset) - ZERO;
      if (digit < 0 || digit > 9) return -1;
      value = value * 10 + digit;
    }
    return value;
  }

  /** Steps over a finite number, whose sign may stand apart. Without one it stays, and gives NaN. */
  takeNumber(): number {
    const { start } = this;
    const first = this.text.charCodeAt(start);
    const isSigned = first === MINUS || first === PLUS;
    const isSignApart = isSigned && this.end === start + 1;
    if (isSignApart) this.advance();
    const size = this.magnitude(isSigned && !isSignApart ? start + 1 : this.start);
    if (!Number.isNaN(size)) this.advance();
    else if (isSignApart) this.moveTo(start);
    return first === MINUS ? 0 - size : size;
  }

  /** A sentence or two on finding the current word in place of `wanted`. */
  expected(wanted: string): string {
    if (this.atEnd()) return `Expected ${wanted}, but the file ends here.`;
    return `Expected ${wanted}, but found ${quote(this.word())}.${numberAdvice(this.word())}`;
  }

  private magnitude(from: number): number {
    let mantissa = 0;
    let digits = 0;
    let point = -1;
    for (let offset = from; offset < this.end; offset++) {
      const code = this.text.charCodeAt(offset);
      if (code === POINT && point < 0) point = digits;
      else if (code >= ZERO && code <= ZERO + 9 && ++digits <= EXACT_DIGITS) mantissa = mantissa * 10 + (code - ZERO);
      else return offset === from ? NaN : parseDecimal(this.text.slice(from, this.end));
    }
    if (digits === 0) return NaN;
    return point < 0 ? mantissa : mantissa / POWERS_OF_TEN[digits - point];
  }

  private skipBlanks(from: number): number {
    const { text } = this;
    let offset = from;
    while (offset < text.length) {
      const code = text.charCodeAt(offset);
      if (code === HASH) offset = endOfLine(text, offset);
      else if (isBlank(code)) offset++;
      else break;
    }
    return offset;
  }
}

function isBlank(code: number): boolean {
  return code <= 32 || (code >= 0xa0 && /\s/.test(String.fromCharCode(code)));
}

function endsWord(code: number): boolean {
  return code === COLON || code === HASH || code === STAR || isBlank(code);
}
