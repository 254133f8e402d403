import { createToken, type TokenType } from 'chevrotain';
import { DefaultValueConverter, GrammarUtils, type Grammar, type GrammarAST } from 'langium';
import type { ValueType } from 'langium';
import { RESERVED_WORDS } from '../../formats/leeway-names.js';
import { walk } from './places.js';

export interface Terminal {
  /** Sticky. */
  readonly pattern: RegExp;
  /** Absent for the pattern of all the keywords that are not words. */
  readonly type?: TokenType;
  readonly isHidden: boolean;
}

/** The kinds of token in the grammar. */
export class Vocabulary {
  /** By the names of terminals and the text of keywords. */
  readonly types: Record<string, TokenType> = {};
  readonly keywords = new Map<string, TokenType>();
  /** In the order in which they are tried. The signs go last, or `/` would take the start of a comment. */
  readonly terminals: readonly Terminal[];

  constructor(grammar: Grammar) {
    const terminals = grammar.rules
      .filter((rule) => rule.$type === 'TerminalRule')
      .map((rule) => this.addTerminal(rule));
    walk(grammar, (node) => {
      if (node.$type === 'Keyword') this.addKeyword((node as GrammarAST.Keyword).value);
    });
    const signs = [...this.keywords.keys()].filter((text) => !isWord(text)).sort((a, b) => b.length - a.length);
    const pattern = new RegExp(signs.map((sign) => sign.replace(/\W/g, '\\$&')).join('|'), 'y');
    this.terminals = [...terminals, { pattern, isHidden: false }];
  }

  private addTerminal(rule: GrammarAST.TerminalRule): Terminal {
    const { source, flags } = GrammarUtils.terminalRegex(rule);
    this.types[rule.name] = createToken({ name: rule.name });
    return { pattern: new RegExp(source, `${flags}y`), type: this.types[rule.name], isHidden: rule.hidden };
  }

  private addKeyword(text: string): void {
    if (this.keywords.has(text)) return;
    const categories = isWord(text) && !RESERVED_WORDS.has(text) ? [this.types.ID] : [];
    this.keywords.set(text, (this.types[text] = createToken({ name: text, categories })));
  }
}

function isWord(keyword: string): boolean {
  return /^[a-z]+$/.test(keyword);
}

export class LeewayValueConverter extends DefaultValueConverter {
  protected override runConverter(rule: GrammarAST.AbstractRule, input: string): ValueType {
    return valueOfToken(rule.name, input);
  }
}

export function valueOfToken(terminal: string, text: string): string | number {
  if (terminal === 'NUMBER') return Number(text);
  if (terminal === 'STRING') return text.slice(1, -1).replace(/\\(["\\])/g, '$1');
  return text[0] === '`' ? text.slice(1, -1).replace(/\\([`\\])/g, '$1') : text;
}
