import { createToken, Lexer, type IToken, type TokenType } from 'chevrotain';
import { DefaultValueConverter, GrammarUtils, RegExpUtils, type GrammarAST, type ValueType } from 'langium';
import { RESERVED_WORDS } from '../../formats/leeway-names.js';
import { LeewayGrammar } from '../generated/grammar.js';
import { isWord, KEYWORDS } from './grammar.js';
import { withoutBackticks } from '../../model/quote.js';

const terminals = LeewayGrammar().rules.filter((rule) => rule.$type === 'TerminalRule');
const signs = KEYWORDS.filter((text) => !isWord(text)).sort((first, second) => second.length - first.length);

const SIGN = new RegExp(signs.map(RegExpUtils.escapeRegExp).join('|'));

/** Finds each token and comment, without telling its kind. */
export const ANY_TOKEN = new RegExp(
  `(?=\\S)(?:${[...terminals.map(GrammarUtils.terminalRegex), SIGN, /./].map(({ source }) => source).join('|')})`,
  'gu',
);

/** A character that means nothing, or a quote or a comment that is never closed. No rule takes it. */
export const STRAY = tokenType('STRAY', /[^]/u);

/** In the order in which they are tried. The signs go last, or `/` would take the start of a comment. */
export const PATTERNS: readonly TokenType[] = [
  ...terminals.map((rule) => tokenType(rule.name, GrammarUtils.terminalRegex(rule), rule.hidden)),
  tokenType('SIGN', SIGN),
  STRAY,
];

/** A keyword is matched as a name or a sign and then looked up, which is far quicker than a pattern for each. */
export const KEYWORD_TYPES: ReadonlyMap<string, TokenType> = new Map(
  KEYWORDS.map((name) => {
    const isName = isWord(name) && !RESERVED_WORDS.has(name);
    return [name, createToken({ name, categories: PATTERNS.filter((type) => isName && type.name === 'ID') })];
  }),
);

/** By the names of terminals and the text of keywords. */
export const TOKEN_TYPES = Object.fromEntries(
  [...PATTERNS, ...KEYWORD_TYPES.values()].map((type) => [type.name, type]),
);

export function endOf({ startOffset, image }: IToken): number {
  return startOffset + image.length;
}

export function bracketChange({ image }: IToken): number {
  return image.length === 1 ? Number('([{'.includes(image)) - Number(')]}'.includes(image)) : 0;
}

function tokenType(name: string, regex: RegExp, isHidden = false): TokenType {
  const sticky = new RegExp(regex, `${regex.flags}y`);
  // Chevrotain drops the flag that Unicode classes need, unless it is given a function.
  const match = (text: string, offset: number): RegExpExecArray | null => {
    sticky.lastIndex = offset;
    return sticky.exec(text);
  };
  const group = RegExpUtils.isWhitespace(regex) ? Lexer.SKIPPED : 'hidden';
  return createToken({
    name,
    pattern: regex.unicode ? match : regex,
    line_breaks: isHidden,
    ...(isHidden && { group }),
  });
}

export class LeewayValueConverter extends DefaultValueConverter {
  protected override runConverter({ name }: GrammarAST.AbstractRule, text: string): ValueType {
    return name === 'NUMBER' ? Number(text) : unquoted(text);
  }
}

/** What a name or a path spells, without its quotes. */
export function unquoted(text: string): string {
  if (text[0] === '"') return text.slice(1, -1).replace(/\\(["\\])/g, '$1');
  return withoutBackticks(text);
}
