import { isRecognitionException, type DSLMethodOpts, type IRecognitionException, type IToken } from 'chevrotain';
import { AstUtils, createParser, CstNodeBuilder, LangiumParser, type AstNode, type CompositeCstNode } from 'langium';
import type { CstNode, LangiumCoreServices, ParseResult, ParserOptions } from 'langium';
import { expectedLine } from './expectations.js';
import { BODIES, FILE, type Body } from './grammar.js';
import type { LeewayLexer } from './lexer.js';
import type { Span } from './places.js';
import { Lines } from './recovery.js';
import { endOf } from './tokens.js';

/** Any stack holds this many levels. */
const SAFE_LEVELS = 50;

const BODY_OF_RULE = new Map([FILE, ...BODIES].map((body) => [body.rule, body]));

/** A parser error in a file. Its message is what was expected at its token. */
export interface BrokenLine extends IRecognitionException {
  readonly previousToken?: IToken;
  /** The line, which the tree leaves out. It is empty where a body lacks its closing brace. */
  readonly resyncedTokens: IToken[];
  readonly body: Body;
  /** The model, controller or block that it stands in, or else the file. */
  readonly container: AstNode;
}

export function brokenLinesOf(node: AstNode): BrokenLine[] {
  return AstUtils.getDocument(node).parseResult.parserErrors as BrokenLine[];
}

/** It must have a token. */
export function spanOfLine({ resyncedTokens: tokens }: BrokenLine): Span {
  return { offset: tokens[0].startOffset, end: endOf(tokens[tokens.length - 1]) };
}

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

/** What Langium and Chevrotain keep to themselves. */
interface Internals {
  readonly current: AstNode;
  readonly nodeBuilder: { readonly current: CompositeCstNode };
  readonly wrapper: { currIdx: number; LA(ahead: number): IToken };
}

/** Langium's parser, but a line with a mistake is left out whole, and parsing goes on at the next. */
class LineParser extends LangiumParser {
  private readonly internals = this as unknown as Internals;
  private broken: BrokenLine[] = [];
  private heading?: IToken;
  private lacksBrace = false;

  constructor(services: LangiumCoreServices) {
    super(services);
    Object.assign(this, { nodeBuilder: new SyntaxBuilder() });
    createParser(services.Grammar, this, this.lexer.definition).finalize();
  }

  override parse<T extends AstNode>(text: string, options?: ParserOptions): ParseResult<T> {
    const broken = (this.broken = []);
    const result = super.parse<T>(text, options);
    // The tokens take a quarter as much memory as the tree.
    this.wrapper.input = [];
    return broken.length > 0 ? { ...result, parserErrors: broken } : result;
  }

  override consume(...call: Parameters<LangiumParser['consume']>): void {
    if (this.lacksBrace) this.lacksBrace = false;
    else super.consume(...call);
  }

  override many(index: number, repeated: DSLMethodOpts<unknown>): void {
    const body = this.isRecording() ? undefined : BODY_OF_RULE.get(this.internals.current.$type);
    if (!body) return super.many(index, repeated);
    const tokens = this.wrapper.input;
    const lines = new Lines(body, tokens, this.heading as IToken);
    let start = -1;
    const DEF = (): void => {
      if (body === FILE) this.heading = tokens[this.position];
      if (start < 0 || body === FILE || lines.isFirstOnLine(this.position)) start = this.position;
      repeated.DEF();
    };
    for (; !lines.endsBody(this.position) || body.lines.includes(tokens[this.position]?.image); start = -1) {
      let expected = expectedLine(body);
      try {
        super.many(index, { DEF });
        if (lines.endsBody(this.position)) break;
        if (start < 0 || !lines.continues(start, this.position)) start = this.position;
        else expected = 'the end of the line';
      } catch (thrown) {
        if (!isRecognitionException(thrown as Error)) throw thrown;
        expected = (thrown as Error).message;
      }
      this.leaveOut(body, start, lines.after(start), expected);
    }
    this.lacksBrace = body !== FILE && this.internals.wrapper.LA(1).image !== '}';
    // A broken line may have taken the brace with it.
    const followsBroken = this.broken.at(-1)?.resyncedTokens.at(-1) === tokens[this.position - 1];
    if (this.lacksBrace && !followsBroken) this.leaveOut(body, this.position, this.position, "'}'");
  }

  private get position(): number {
    return this.internals.wrapper.currIdx + 1;
  }

  private leaveOut(body: Body, start: number, end: number, message: string): void {
    const { current: container, nodeBuilder, wrapper } = this.internals;
    const resyncedTokens = this.wrapper.input.slice(start, end);
    const [previousToken, token] = [wrapper.LA(0), wrapper.LA(1)];
    // After a broken annotation its block is read again, and may fail in the same place.
    if (resyncedTokens.length === 0 || this.broken.at(-1)?.token !== token || body !== FILE)
      this.broken.push({ message, previousToken, token, resyncedTokens, body, container } as BrokenLine);
    const isLeftOut = (node?: CstNode): boolean => !!node && node.offset >= resyncedTokens[0]?.startOffset;
    const lists: AstNode[][] = Object.values(container).filter(Array.isArray);
    for (const list of lists) while (isLeftOut(list.at(-1)?.$cstNode)) list.pop();
    const content = nodeBuilder.current.content as CstNode[];
    while (isLeftOut(content.at(-1))) content.pop();
    wrapper.currIdx = end - 1;
  }
}

class SyntaxBuilder extends CstNodeBuilder {
  /** Langium looks for a place among all the lines so far, even for no comments, which makes long bodies quadratic. */
  override addHiddenNodes(comments: IToken[]): void {
    if (comments.length > 0) super.addHiddenNodes(comments);
  }
}
