import { RegExpUtils } from 'langium';
import { cached } from '../cached.js';
import { nearestName } from '../names/nearest.js';
import { BODIES, FILE, isWord, type Body } from './grammar.js';
import { LINE_SYNONYMS, MISTAKES, MISTAKES_IN, OMISSIONS, SPELLINGS, type Mistake } from './mistakes.js';
import type { Span } from './places.js';

/** Where parsing stops: the token that does not fit, which is empty at the end of the text. */
export interface Stop extends Span {
  /** The end of the token before. */
  readonly after: number;
}

export interface Explanation {
  readonly span: Span;
  readonly message: string;
  /** Each is the whole text, and parses. `write` is what it has in place of the span. */
  readonly repairs: readonly { readonly title: string; readonly text: string; readonly write: string }[];
  /** That of the mistake which was found. */
  readonly pattern?: string;
}

/** One way to understand a stop: that one of `writes` should stand in place of the span. */
interface Reading extends Span {
  readonly source: unknown;
  readonly cause: string;
  readonly writes: readonly string[];
  /** It counts only if the whole text then parses. */
  readonly isGuess?: boolean;
}

/** How far from the stop a pattern looks. */
const REACH = 400;
const MOST_TRIES = 150;
const MOST_REPAIRS = 4;

const KNOWN: readonly Mistake[] = [
  ...MISTAKES,
  ...SPELLINGS.map(([written, ...meant]): Mistake => {
    const whole = (text: string): string =>
      isWord(text) ? `\\b${text}\\b` : `(?<![<>=!&|*])${RegExpUtils.escapeRegExp(text)}(?![>=&|*])`;
    return [written.split(' ').map(whole).join('|'), '', ...meant];
  }),
];

/** Compiling them all would slow every start. */
const compiled = new Map<string, RegExp>();

/** Finds what was meant by a line, by trying rewrites until it parses. */
export class Repairer {
  private tries = 0;

  constructor(
    /** Nothing for text that parses. */
    private readonly stopIn: (text: string) => Stop | undefined,
    /** The body that holds the line, unless the text is a lone expression. */
    private readonly body?: Body,
    /** Those that only this line's surroundings can tell. */
    private readonly particular: readonly Mistake[] = [],
  ) {}

  explain(text: string, stop: Stop): Explanation | undefined {
    let likely: Explanation | undefined;
    for (const reading of this.readings(text, stop)) {
      const steps = this.steps(text, stop, reading);
      const repairs = steps.flatMap(({ write, next, index, stop: later }) =>
        this.completed(next, later, new Map([[reading.source, index]])).map((whole) => ({
          title: whole === next ? sentence([write]).slice(0, -1) : `Write ${quoted(whole)}`,
          text: whole,
          write,
        })),
      );
      const writes = [...new Set((repairs.length > 0 ? repairs : steps).map(({ write }) => write))];
      const span = reading.offset < reading.end ? reading : stop;
      const message = describe(reading, writes, text.slice(span.offset, span.end));
      const pattern = (reading.source as Mistake)[0];
      if (repairs.length > 0 || reading.writes.length === 0)
        return { span, message, repairs: repairs.slice(0, MOST_REPAIRS), pattern };
      if (steps.length > 0 && !reading.isGuess) likely ??= { span, message, repairs };
    }
    return likely;
  }

  /** The rewrites after which parsing gets further. */
  private steps(
    text: string,
    stop: Stop,
    reading: Reading,
  ): { write: string; next: string; index: number; stop?: Stop }[] {
    return reading.writes.flatMap((write, index) => {
      const next = rewritten(text, reading, write);
      if (next === text || ++this.tries > MOST_TRIES) return [];
      const later = this.stopIn(next);
      // To remove a token always gets one further.
      const left =
        write === '' ? text.slice(Math.max(reading.end, stop.offset)).trimStart().length : text.length - stop.offset;
      const isFurther = !later || next.length - later.offset < left;
      return isFurther ? { write, next, index, stop: later } : [];
    });
  }

  /** Mends the rest of the line. A mistake that comes again is read as it was before. */
  private completed(text: string, stop: Stop | undefined, chosen: Map<unknown, number>): string[] {
    if (!stop) return [text];
    for (const reading of this.readings(text, stop)) {
      // One guess does not build on another mistake.
      if ((reading.source === OMISSIONS) !== chosen.has(OMISSIONS)) continue;
      const steps = this.steps(text, stop, reading).filter(
        ({ index }) => (chosen.get(reading.source) ?? index) === index,
      );
      const wholes = steps.flatMap((step) =>
        this.completed(step.next, step.stop, new Map(chosen).set(reading.source, step.index)),
      );
      if (wholes.length > 0) return wholes;
    }
    return [];
  }

  private *readings(text: string, stop: Stop): Generator<Reading> {
    const from = Math.max(0, stop.offset - REACH);
    const near = text.slice(from, stop.offset + REACH);
    for (const mistake of [...this.particular, ...(MISTAKES_IN[this.body?.rule ?? ''] ?? []), ...KNOWN]) {
      const [pattern, cause, ...rewrites] = mistake;
      for (const match of near.matchAll(cached(compiled, pattern, () => new RegExp(pattern, 'gu')))) {
        const [offset, end] = [from + match.index, from + match.index + match[0].length];
        if (offset > stop.offset || end < stop.after) continue;
        const groups = Array.from(match, (group) => group ?? '');
        const expand = (template: string): string =>
          template.replace(/\$([&\d])/g, (_, key) => groups[Number(key) || 0]);
        const writes = rewrites.flatMap((each) => (typeof each === 'string' ? expand(each) : each(...groups)));
        // What has a use of its own is more likely right than a foreign sign is.
        const isGuess = !cause && /^[\w:=,}*<>-]/.test(match[0]);
        if (writes.length > 0 || rewrites.length === 0) yield { offset, end, source: mistake, cause, writes, isGuess };
      }
    }
    if (this.body && stop.offset === 0) yield* lineStarts(text, stop, this.body);
    else yield { offset: stop.after, end: stop.after, source: OMISSIONS, cause: '', writes: OMISSIONS, isGuess: true };
  }
}

/** Readings of a first word that starts no line here. */
function* lineStarts(text: string, stop: Stop, body: Body): Generator<Reading> {
  const word = text.slice(0, stop.end);
  const reading = { ...stop, source: body, cause: `A line cannot start with ${quoted(word)} here.` };
  const homes = [FILE, ...BODIES].filter(({ lines }) => lines.includes(word));
  const meant = [LINE_SYNONYMS[word], homes.length > 0 ? word : nearestName(word, body.lines)];
  for (const keyword of body.lines) if (meant.includes(keyword)) yield { ...reading, writes: [keyword] };
  const isAssignment = /^\S+\s*(=|<-)/.test(text);
  if (homes.length === 0) {
    if (isAssignment) yield { ...reading, writes: ['const', 'with'].map((keyword) => `${keyword} ${word}`) };
    return;
  }
  const places = homes.map(({ keyword }) => (keyword ? `inside '${keyword} … { }'` : 'outside all braces'));
  const belongs = `${quoted(word)} belongs ${places.join(' or ')}`;
  if (isAssignment && body.lines.includes('const'))
    yield { ...reading, cause: `${belongs}, unless it is the name of a constant.`, writes: [`const ${word}`] };
  yield { ...reading, cause: `${belongs}.`, writes: [] };
}

function describe({ source, cause }: Reading, writes: readonly string[], written: string): string {
  if (source === OMISSIONS) {
    const missing = writes.map((write) => (write === ',' ? 'a comma' : quoted(write))).join(' or ');
    const where = written ? `before ${quoted(written)}` : 'at the end of this line';
    return `${missing.replace(/^a/, 'A')} is missing ${where}.`;
  }
  if (cause) return writes.length > 0 ? `${cause} ${sentence(writes)}` : cause;
  if (writes[0] === '') return `${quoted(written)} is not needed here. Remove it.`;
  return `${sentence(writes).slice(0, -1)} in place of ${quoted(written)} here.`;
}

function sentence(writes: readonly string[]): string {
  return writes[0] === '' ? 'Remove it.' : `Write ${writes.map(quoted).join(' or ')}.`;
}

export function quoted(text: string): string {
  const line = text.trim().replace(/\s+/g, ' ');
  const mark = line.includes("'") ? '"' : "'";
  return `${mark}${line.length > 100 ? `${line.slice(0, 100)}…` : line}${mark}`;
}

/** With the spaces that keep words and arrows apart from their neighbours. */
function rewritten(text: string, { offset, end }: Span, write: string): string {
  const [before, after] = [text.slice(0, offset), text.slice(end)];
  if (write === '') return joined(/^(\s|$)/.test(after) ? before.replace(/(?<=\S) $/, '') : before, after);
  if (/^[,:]$/.test(write)) return before.replace(/(?<=\S) $/, '') + write + after;
  const standsApart = /^(and|or|when|then|any|->|=|\{|\})$/.test(write);
  const padded = `${standsApart && /\S$/.test(before) ? ' ' : ''}${write}${standsApart && /^[^\s:]/.test(after) ? ' ' : ''}`;
  return joined(joined(before, padded), after);
}

function joined(left: string, right: string): string {
  return /\p{L}$/u.test(left.slice(-2)) && /^(\.?\d|[\p{L}(])/u.test(right) ? `${left} ${right}` : left + right;
}
