import type { Rule } from '../../model/diagnostic.js';
import { BAD_DISTRIBUTION, MALFORMED } from '../rules.js';
import { Scanner } from '../scanner.js';
import type { Source } from '../source.js';
import { isProbability } from '../tables/row.js';

const KEYWORDS = ['T', 'O', 'R', 'discount', 'values', 'states', 'actions', 'observations', 'start'] as const;
export type Keyword = (typeof KEYWORDS)[number];

/** Abandons a statement whose fault has been reported. */
class BrokenStatement extends Error {}

/** A `.pomdp` file as a run of statements. A keyword counts only before its colon, so it may also be a name. */
export class Statements extends Scanner {
  constructor(readonly source: Source) {
    super(source.text);
  }

  keyword(): Keyword | undefined {
    if (this.isBeforeColon()) return KEYWORDS.find((keyword) => this.is(keyword));
    return this.is('start') && this.isStartSet() ? 'start' : undefined;
  }

  atStatementEnd(): boolean {
    return this.atEnd() || this.isBeforeColon() || this.keyword() !== undefined;
  }

  skipToStatementEnd(): void {
    while (!this.atStatementEnd()) this.advance();
  }

  /** Runs `read`, and after a fault in it moves on to the next statement. */
  attempt(read: () => void): void {
    const { start } = this;
    try {
      read();
    } catch (error) {
      if (!(error instanceof BrokenStatement)) throw error;
      if (this.start === start) this.advance();
      while (!this.atEnd() && this.keyword() === undefined) this.advance();
    }
  }

  fail(message: string, rule: Rule = MALFORMED, start = this.start, end = this.end): never {
    this.source.report(rule, message, start, end);
    throw new BrokenStatement();
  }

  /** Reads a number, which is one of the `count` that the statement needs. */
  number(count = 1): number {
    const value = this.takeNumber();
    if (!Number.isNaN(value)) return value;
    if (!this.atStatementEnd()) this.fail(this.expected('a number'));
    const wanted = count === 1 ? 'a number' : `${count} numbers, but it has fewer`;
    return this.fail(`This statement needs ${wanted}.`, MALFORMED, this.previousEnd - 1, this.previousEnd);
  }

  probability(count = 1): number {
    const { start } = this;
    const value = this.number(count);
    if (isProbability(value)) return value;
    return this.fail(`A probability must be from 0 to 1, not ${value}.`, BAD_DISTRIBUTION, start, this.previousEnd);
  }

  private isStartSet(): boolean {
    return this.lookAhead(() => (this.is('include') || this.is('exclude')) && this.isBeforeColon());
  }
}
