import type { IToken } from 'chevrotain';
import { RESERVED_WORDS } from '../../formats/leeway-names.js';
import { nearestName } from '../names/nearest.js';
import type { Span } from './places.js';

export interface Rewrite extends Span {
  readonly text: string;
}

/** A likely cause of a syntax error. It counts only if its first mend lets the parser get further. */
export interface Slip {
  readonly span: Span;
  readonly message: string;
  readonly mends: readonly { readonly title: string; readonly rewrites: readonly Rewrite[] }[];
}

/** The place where parsing stopped. `tokens[at]` is missing at the end of the text. */
export interface Stop {
  readonly text: string;
  readonly tokens: readonly IToken[];
  readonly at: number;
}

export const STATEMENT_WORDS: readonly string[] =
  `import pomdp controller robustness const def discount states var actions
  observations initial transition observe reward cost terminal start node loss value sticky nonsticky horizon floor support
  perturb with tolerance timeout require`.split(/\s+/);

const NAME_WITH_HYPHENS = /[\p{L}_][\p{L}\p{N}_]*(?:-[\p{L}\p{N}_]+)+/uy;

/** Spellings from other languages, and ours for them. */
const FOREIGN: readonly (readonly [string, string])[] = [
  ['&&', ' and '],
  ['||', ' or '],
  ['&', ' and '],
  ['|', ' or '],
  ['!', 'not '],
  ['#', '//'],
  [';', ''],
  [';', ','],
  ['−', '-'],
  ['→', '->'],
  ['≤', '<='],
  ['≥', '>='],
  ['’', "'"],
  ['=>', '->'],
  ['==', '='],
];

export function spanOfToken({ startOffset, image }: IToken): Span {
  return { offset: startOffset, end: startOffset + image.length };
}

function replacing(span: Span, text: string, message: string, title = `Write '${text.trim()}'`): Slip {
  return { span, message, mends: [{ title, rewrites: [{ ...span, text }] }] };
}

export function foreignSlips(text: string, offset: number): Slip[] {
  return FOREIGN.filter(([foreign]) => text.startsWith(foreign, offset)).map(([foreign, ours]) => {
    const span = { offset, end: offset + foreign.length };
    if (ours === '') return replacing(span, '', `A line needs no '${foreign}' at its end. Remove it.`, 'Remove it');
    const spelling = text[offset - 1] === ' ' && ours.startsWith(' ') ? ours.trim() : ours;
    const padded = /\s/.test(text[span.end] ?? '') || !ours.endsWith(' ') ? spelling : `${spelling.trimEnd()} `;
    return replacing(span, padded, `Write '${ours.trim()}' in place of '${foreign}' here.`);
  });
}

export function slipsAt(stop: Stop): Slip[] {
  const token = stop.tokens.at(stop.at);
  if (!token) return [];
  const finders = [decimalComma, hyphenatedName, singleEquals, reservedName, missingFor, misspeltKeyword, missingComma];
  return [...foreignSlips(stop.text, token.startOffset), ...finders.flatMap((find) => find(stop, token) ?? [])];
}

function decimalComma({ text, tokens, at }: Stop): Slip | undefined {
  for (let comma = at; comma >= Math.max(at - 2, 1); comma--) {
    const [whole, , fraction] = tokens.slice(comma - 1, comma + 2);
    const span = fraction && { offset: whole.startOffset, end: spanOfToken(fraction).end };
    const written = span && text.slice(span.offset, span.end);
    if (!written || !/^\d+,\d+([eE][+-]?\d+)?$/.test(written)) continue;
    return replacing(span, written.replace(',', '.'), `Decimals take a point: ${written.replace(',', '.')}.`);
  }
  return undefined;
}

/** The name with hyphens that starts at an offset, if one does. */
export function hyphenatedAt(text: string, offset: number): string | undefined {
  NAME_WITH_HYPHENS.lastIndex = offset;
  return NAME_WITH_HYPHENS.exec(text)?.[0];
}

function hyphenatedName({ text, tokens, at }: Stop, token: IToken): Slip | undefined {
  const offset = tokens[at - 1]?.startOffset;
  const name = token.image === '-' && at > 0 ? hyphenatedAt(text, offset) : undefined;
  if (!name) return undefined;
  const uses = tokens.filter(
    ({ startOffset }) => text[startOffset - 1] !== '-' && hyphenatedAt(text, startOffset) === name,
  );
  const mend = (spelling: string): Slip['mends'][number] => ({
    title: `Write ${spelling} throughout`,
    rewrites: uses.map(({ startOffset }) => ({ offset: startOffset, end: startOffset + name.length, text: spelling })),
  });
  const joined = name.replaceAll('-', '_');
  return {
    span: { offset, end: offset + name.length },
    message: `A plain name cannot hold '-'. Write ${joined}, or put it in backticks.`,
    mends: [mend(joined), mend(`\`${name}\``)],
  };
}

function singleEquals(_stop: Stop, token: IToken): Slip | undefined {
  return token.image === '=' ? replacing(spanOfToken(token), '==', "To compare two values, write '=='.") : undefined;
}

function reservedName({ tokens, at }: Stop, token: IToken): Slip | undefined {
  const isDeclared = /^(,|states|actions|observations|const|def|var|node|\{)$/.test(tokens[at - 1]?.image ?? '');
  if (!isDeclared || !RESERVED_WORDS.has(token.image)) return undefined;
  const message = `'${token.image}' is a keyword. To use it as a name, put it in backticks.`;
  return replacing(spanOfToken(token), `\`${token.image}\``, message);
}

function missingFor({ tokens, at }: Stop, token: IToken): Slip | undefined {
  if (token.image !== 'in' || at === 0) return undefined;
  const index = tokens[at - 1];
  return replacing(spanOfToken(index), `for ${index.image}`, `A range starts with 'for': for ${index.image} in ….`);
}

function misspeltKeyword(_stop: Stop, token: IToken): Slip | undefined {
  const keyword = token.tokenType.name === 'ID' ? nearestName(token.image, STATEMENT_WORDS) : undefined;
  if (!keyword) return undefined;
  return replacing(spanOfToken(token), keyword, `No line starts with '${token.image}'. Did you mean '${keyword}'?`);
}

function missingComma({ tokens, at }: Stop, token: IToken): Slip | undefined {
  if (at === 0) return undefined;
  const { end } = spanOfToken(tokens[at - 1]);
  return {
    span: spanOfToken(token),
    message: `A comma is missing before '${token.image}'.`,
    mends: [{ title: 'Add the comma', rewrites: [{ offset: end, end, text: ',' }] }],
  };
}
