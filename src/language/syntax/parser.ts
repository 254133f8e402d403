import { createParser, CstNodeBuilder, LangiumParser, type AstNode, type LangiumCoreServices } from 'langium';
import type { ParseResult, ParserOptions } from 'langium';
import type { LeewayLexer } from './lexer.js';

/** Any stack holds this many levels. */
const SAFE_LEVELS = 50;

/** The stack may run out before the nesting limit does, as when that is raised. That becomes a lexer error. */
export class LeewayParser implements Pick<LangiumParser, 'parse'> {
  private parser?: LangiumParser;

  constructor(private readonly services: LangiumCoreServices) {}

  parse<T extends AstNode>(text: string, options?: ParserOptions): ParseResult<T> {
    const lexer = this.services.parser.Lexer as LeewayLexer;
    try {
      return (this.parser ??= new LineParser(this.services)).parse(text, options);
    } catch (thrown) {
      // Langium's clean-up after an overflow throws errors of its own, so the kind of error tells nothing.
      if (lexer.levels <= SAFE_LEVELS) throw thrown;
      // A parser that was cut short is left in no state to run again.
      this.parser = new LineParser(this.services);
      lexer.refuseNext();
      return this.parser.parse(text, options);
    }
  }
}

class LineParser extends LangiumParser {
  constructor(services: LangiumCoreServices) {
    super(services);
    Object.assign(this, { nodeBuilder: new SyntaxBuilder() });
    createParser(services.Grammar, this, this.lexer.definition).finalize();
  }

  override parse<T extends AstNode>(text: string, options?: ParserOptions): ParseResult<T> {
    const result = super.parse<T>(text, options);
    // The tokens take a quarter as much memory as the tree.
    this.wrapper.input = [];
    return result;
  }
}

class SyntaxBuilder extends CstNodeBuilder {
  /** Langium looks for a place among all the lines so far, even for no comments, which makes long bodies quadratic. */
  override addHiddenNodes(comments: Parameters<CstNodeBuilder['addHiddenNodes']>[0]): void {
    if (comments.length > 0) super.addHiddenNodes(comments);
  }
}
