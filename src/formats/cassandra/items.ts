import { counted } from '../../model/counts.js';
import type { Place } from '../../model/diagnostic.js';
import { enforceLimit, type Limits } from '../../model/limits.js';
import type { Names } from '../../model/pomdp.js';
import type { ItemKind } from '../model-file.js';
import { quote } from '../../model/quote.js';
import { DECLARED_TWICE, MALFORMED, UNKNOWN_ITEM } from '../rules.js';
import { ANY } from '../tables/layered-table.js';
import type { Statements } from './statements.js';

const NAME = /^(?!\d+\.\d*$)[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*$/u;

/** The states, actions or observations that a header line declares, by count or by name. */
export class Items implements Names {
  readonly length: number;
  private readonly names: string[] = [];
  private readonly offsets: number[] = [];
  private readonly indexOf = new Map<string, number>();
  private hasNumeralNames = false;

  /** Reads what follows the colon. */
  constructor(
    private readonly kind: ItemKind,
    private readonly input: Statements,
    limits: Limits,
  ) {
    const { start } = input;
    const count = input.index();
    for (; !input.atStatementEnd() && this.names.length <= limits.states; input.advance()) this.declare();
    const isCount = count >= 0 && this.names.length === 1;
    this.length = isCount ? count : this.names.length;
    if (this.length === 0) input.source.refuse(MALFORMED, `A model needs at least one ${kind}.`, start, start);
    if (this.length > limits.states) {
      const subject = `This model has ${isCount ? '' : 'at least '}${counted(this.length, kind)}`;
      enforceLimit(limits, 'states', this.length, subject, input.source.place(start));
    }
    if (count >= 0 && this.names.some((name) => /\D/.test(name))) {
      input.source.refuse(MALFORMED, `Give either a count of ${kind}s or their names, not both.`, start);
    }
    if (!isCount) return;
    this.names.length = 0;
    this.indexOf.clear();
    this.hasNumeralNames = false;
  }

  name(index: number): string {
    return this.names[index] ?? `${this.kind[0]}${index}`;
  }

  at(index: number): string | undefined {
    return index >= 0 && index < this.length ? this.name(index) : undefined;
  }

  list(): string[] {
    return Array.from({ length: this.length }, (_, index) => this.name(index));
  }

  offsetOf(index: number): number {
    return this.offsets[this.names.length === 0 ? 0 : index];
  }

  placeOf(index: number): Place | undefined {
    if (this.at(index) === undefined) return undefined;
    const start = this.offsetOf(index);
    return this.input.source.place(start, start + (this.names[index] ?? String(this.length)).length);
  }

  has(name: string): boolean {
    return this.indexOf.has(name);
  }

  /** Reads a name, an index or `*`. */
  take(): number {
    const { input, kind } = this;
    if (input.take('*')) return ANY;
    if (input.atEnd() || input.is(':')) input.fail(input.expected(`${kind === 'state' ? 'a' : 'an'} ${kind} or '*'`));
    const index = input.index();
    const named = index < 0 || this.hasNumeralNames ? this.indexOf.get(input.word()) : undefined;
    const isIndex = index >= 0 && index < this.length;
    if (named === undefined && !isIndex) input.fail(this.unknown(input.word(), index), UNKNOWN_ITEM);
    if (named !== undefined && isIndex && named !== index) {
      const message = `'${index}' is the name of one ${kind} and the index of another. Start the names with a letter.`;
      input.fail(message, UNKNOWN_ITEM);
    }
    input.advance();
    return named ?? index;
  }

  private unknown(word: string, index: number): string {
    const { kind, length } = this;
    if (index < 0 && this.names.length > 0) return `There is no ${kind} ${quote(word)}. Declare it in '${kind}s:'.`;
    return `There is no ${kind} ${quote(word)}. The model has ${counted(length, kind)}, numbered 0 to ${length - 1}.`;
  }

  private declare(): void {
    const { input, kind } = this;
    const name = input.word();
    if (!NAME.test(name)) {
      const advice = "Give a count, or names of letters, digits, '_' and '-' with spaces between them.";
      input.source.refuse(
        MALFORMED,
        `${quote(name)} is not a valid name for ${kind}s. ${advice}`,
        input.start,
        input.end,
      );
    }
    if (this.indexOf.has(name)) {
      input.source.report(
        DECLARED_TWICE,
        `Two ${kind}s are named ${quote(name)}. Rename one of them.`,
        input.start,
        input.end,
      );
    }
    this.hasNumeralNames ||= input.index() >= 0;
    this.indexOf.set(name, this.names.length);
    this.names.push(name);
    this.offsets.push(input.start);
  }
}
