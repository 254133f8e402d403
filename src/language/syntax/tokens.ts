import type { TokenType, TokenVocabulary } from 'chevrotain';
import { DefaultTokenBuilder, DefaultValueConverter, type CstNode, type Grammar, type GrammarAST } from 'langium';
import type { ValueType } from 'langium';

/** Keywords that are names only in backticks. Every other keyword also serves as a name. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  'and else false for if not observed or then true when'.split(' '),
);

/** Keywords that win over a name of the same spelling in some places. */
const CONTESTED_WORDS: ReadonlySet<string> = new Set(['any', 'rest', 'stay', 'uniform']);

const PLAIN_NAME = /^[\p{L}_][\p{L}\p{N}\p{M}_]*$/u;

/** A name as it must be written in source text. */
export function nameText(name: string): string {
  const isPlain = PLAIN_NAME.test(name) && !RESERVED_WORDS.has(name) && !CONTESTED_WORDS.has(name);
  return isPlain ? name : `\`${name.replace(/[`\\]/g, '\\$&')}\``;
}

export class LeewayTokenBuilder extends DefaultTokenBuilder {
  override buildTokens(grammar: Grammar): TokenVocabulary {
    const tokens = super.buildTokens(grammar) as TokenType[];
    const name = tokens.find((token) => token.name === 'ID') as TokenType;
    name.LINE_BREAKS = false;
    name.START_CHARS_HINT = nameStarts();
    for (const token of tokens.filter(({ PATTERN }) => typeof PATTERN === 'string' && PLAIN_NAME.test(PATTERN))) {
      token.LONGER_ALT = [name];
      if (!RESERVED_WORDS.has(token.name)) token.CATEGORIES = [name];
    }
    // Comments go first, or `/` would take their first character.
    return [...tokens.filter(({ GROUP }) => GROUP), ...tokens.filter(({ GROUP }) => !GROUP)];
  }

  protected override findLongerAlt(): TokenType[] {
    return [];
  }
}

/** Without this hint the lexer would try every token at every place. Past Latin-1 it works in blocks of 255. */
function nameStarts(): number[] {
  const codes = [];
  for (let code = 0; code <= 0xffff; code += code < 256 ? 1 : 127) {
    if (code > 127 || /[A-Za-z_`]/.test(String.fromCharCode(code))) codes.push(code);
  }
  return codes;
}

export class LeewayValueConverter extends DefaultValueConverter {
  protected override runConverter(rule: GrammarAST.AbstractRule, input: string, node: CstNode): ValueType {
    if (rule.name === 'STRING') return input.slice(1, -1).replace(/\\(["\\])/g, '$1');
    if (rule.name === 'ID') return input[0] === '`' ? input.slice(1, -1).replace(/\\([`\\])/g, '$1') : input;
    return super.runConverter(rule, input, node);
  }
}
