import { createLangiumParser, type AstNode, type LangiumCoreServices, type LangiumParser } from 'langium';
import type { ParseResult, ParserOptions } from 'langium';
import type { LeewayLexer } from './lexer.js';
import { QuickParser } from './quick-parser.js';

/** Any stack holds this many levels. */
const SAFE_LEVELS = 50;

/** Leaves to Langium's parser, which is set up only then, the text that has errors or is deeply nested. */
export class LeewayParser implements Pick<LangiumParser, 'parse'> {
  private readonly lexer: LeewayLexer;
  private readonly quick: QuickParser;
  private full?: LangiumParser;

  constructor(private readonly services: LangiumCoreServices) {
    this.lexer = services.parser.Lexer as LeewayLexer;
    this.quick = new QuickParser(services, this.lexer.vocabulary);
  }

  parse<T extends AstNode>(text: string, options?: ParserOptions): ParseResult<T> {
    const tokens = this.lexer.tokenize(text);
    const isPlain = tokens.errors.length === 0 && this.lexer.levels <= SAFE_LEVELS;
    const value = isPlain ? this.quick.parse(text, tokens, options?.rule) : undefined;
    return value ? { value: value as T, lexerErrors: [], parserErrors: [] } : this.parseFully(text, options);
  }

  /** The stack may run out before the nesting limit does, as when that is raised. That becomes a lexer error. */
  private parseFully<T extends AstNode>(text: string, options?: ParserOptions): ParseResult<T> {
    try {
      return (this.full ??= createLangiumParser(this.services)).parse(text, options);
    } catch (thrown) {
      // Langium's clean-up after an overflow throws errors of its own, so the kind of error tells nothing.
      if (this.lexer.levels <= SAFE_LEVELS) throw thrown;
      // A parser that was cut short is left in no state to run again.
      this.full = createLangiumParser(this.services);
      this.lexer.refuseNext();
      return this.full.parse(text, options);
    }
  }
}
