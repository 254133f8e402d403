import { createLangiumParser, type AstNode, type LangiumCoreServices, type LangiumParser } from 'langium';
import type { ParseResult, ParserOptions } from 'langium';
import type { LeewayLexer } from './lexer.js';

/** Any stack holds this many levels. */
const SAFE_LEVELS = 50;

/** The stack may run out before the nesting limit does, as when that is raised. This parser reports it as an error. */
export function createGuardedParser(services: LangiumCoreServices): LangiumParser {
  const lexer = services.parser.Lexer as LeewayLexer;
  const guarded = createLangiumParser(services);
  let parse = guarded.parse.bind(guarded);
  guarded.parse = <T extends AstNode>(text: string, options?: ParserOptions): ParseResult<T> => {
    try {
      return parse(text, options);
    } catch (thrown) {
      // Langium's clean-up after an overflow throws errors of its own, so the kind of error tells nothing.
      if (lexer.levels <= SAFE_LEVELS) throw thrown;
      // A parser that was cut short is left in no state to run again.
      const fresh = createLangiumParser(services);
      parse = fresh.parse.bind(fresh);
      lexer.refuseNext();
      return parse(text, options);
    }
  };
  return guarded;
}
