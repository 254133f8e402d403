import type { ILexingError, IToken } from 'chevrotain';
import { AstUtils, type CompositeCstNode, type LangiumCoreServices } from 'langium';
import { diagnose, type Diagnostic, type Fix, type TextEdit } from '../../model/diagnostic.js';
import { enforceLimit, type Limits } from '../../model/limits.js';
import { LIMIT_EXCEEDED } from '../../model/rules.js';
import type { SourceFile } from '../generated/ast.js';
import { SYNTAX_ERROR } from '../rules.js';
import { tooLargeMessage } from './capacity.js';
import { counterDraft } from './counter-draft.js';
import { fix, insertAt, lineBreak, replaceSpan } from './edits.js';
import { FILE } from './grammar.js';
import { CHAIN_PER_LEVEL, TOO_DEEP, TOO_LARGE } from './lexer.js';
import { HYPHENATED, NEW_LINE, SPACED, underscored, type Mistake } from './mistakes.js';
import { brokenLinesOf, spanOfLine, type BrokenLine } from './parser.js';
import { placeOf, spanOf, syntaxOf, type Span } from './places.js';
import { quoted, Repairer, type Explanation, type Stop } from './repair.js';
import { endOf, STRAY } from './tokens.js';

type Parser = LangiumCoreServices['parser']['LangiumParser'];

/** The mistakes in a line that take the names of a model to mend. */
export type MistakesOf = (text: string, line: BrokenLine) => readonly Mistake[];

const MOST_ERRORS = 100;
/** The characters that may be parsed in search of the fixes for one file, as someone may be typing. */
const REPAIR_BUDGET = 200_000;

const MOST_INDENTATION = 80;
const MOST_SEARCHED = 4000;

const UNCLOSED: Readonly<Record<string, string>> = {
  '/': "This comment is never closed. End it with '*/'.",
  '"': 'This text is too long, or is not closed on its line. End it with a double quote.',
  '`': 'This name is empty, too long, or not closed on its line. End it with a backtick.',
};

/** One for each broken line. Text that is too deep throws an `InputError`. */
export function syntaxErrors(file: SourceFile, parser: Parser, limits: Limits, mistakesOf?: MistakesOf): Diagnostic[] {
  const refusal = AstUtils.getDocument(file).parseResult.lexerErrors.at(0);
  if (refusal) return [unreadable(file, refusal, limits)];
  const errors = new SyntaxErrors(file, parser, mistakesOf);
  return brokenLinesOf(file)
    .slice(0, MOST_ERRORS)
    .flatMap((line) => errors.of(line) ?? []);
}

function unreadable(file: SourceFile, { message, offset, length }: ILexingError, limits: Limits): Diagnostic {
  const place = placeOf(file, { offset, end: offset + length });
  const subject = `This is nested too deeply (${CHAIN_PER_LEVEL} operators in a row count as one level)`;
  if (message === TOO_DEEP) enforceLimit(limits, 'nesting', Infinity, subject, place);
  const tooDeep = 'This is nested too deeply to be read. Move parts of it into functions.';
  return diagnose(LIMIT_EXCEEDED, message === TOO_LARGE ? tooLargeMessage() : tooDeep, place);
}

/** Where `text` fails to parse between two other pieces, and what was expected there. */
export function stopBetween(
  parser: Parser,
  [before, text, after]: readonly string[],
): (Stop & { expected: string }) | undefined {
  const { parserErrors, lexerErrors } = parser.parse(before + text + after);
  if (lexerErrors.length > 0) return { offset: 0, end: 0, after: 0, expected: '' };
  const error = parserErrors.at(0) as BrokenLine | undefined;
  return error && stopOf(error, before.length, text.length);
}

function stopOf(
  { token, previousToken, message }: BrokenLine,
  start: number,
  length: number,
): Stop & { expected: string } {
  const within = (offset: number): number => (offset >= 0 ? Math.max(0, Math.min(offset - start, length)) : length);
  const after = previousToken && previousToken.startOffset >= 0 ? within(endOf(previousToken)) : 0;
  return { offset: within(token.startOffset), end: within(endOf(token)), after, expected: message };
}

class SyntaxErrors {
  private readonly text: string;
  private readonly renamed = new Set<string>();
  /** The names of several words that have been reported. Their fixes mend the lines that use them too. */
  private readonly spaced = new Set<string>();
  private budget = REPAIR_BUDGET;

  constructor(
    private readonly file: SourceFile,
    private readonly parser: Parser,
    private readonly mistakesOf?: MistakesOf,
  ) {
    this.text = syntaxOf(file).root.fullText;
  }

  of(line: BrokenLine): Diagnostic | undefined {
    if (line.resyncedTokens.length === 0) return this.unclosedBody(line);
    const counter = counterDraft(line.container);
    if (counter?.lines.includes(line)) return line === counter.lines[0] ? counter.diagnostic : undefined;
    const { tokens, before, after } = this.surroundings(line);
    const start = tokens[0].startOffset;
    const text = this.text.slice(start, endOf(tokens[tokens.length - 1]));
    const known = stopOf(line, start, text.length);
    // Without a budget, every rewrite is taken to fail at once.
    const stopIn = (tried: string): typeof known | undefined =>
      (this.budget -= before.length + tried.length) < 0
        ? { ...known, offset: -Infinity }
        : stopBetween(this.parser, [before, tried, after]);
    // On its own, a line cannot run into the next. If it is then whole, the fault lies with the next.
    const alone = known.offset === text.length ? stopBetween(this.parser, [before, text, after]) : known;
    if (!alone && line !== brokenLinesOf(this.file).at(-1)) return undefined;
    const stop = alone ?? known;
    if (usesOf(this.spaced, text).some(({ offset, end }) => offset <= stop.offset && stop.offset < end))
      return undefined;
    const explanation =
      this.budget > 0 ? new Repairer(stopIn, line.body, this.mistakesOf?.(text, line)).explain(text, stop) : undefined;
    const isName = explanation?.pattern === HYPHENATED;
    const spaced = explanation?.pattern === SPACED ? spacedNames(text) : [];
    for (const name of spaced) this.spaced.add(name);
    const inFile = ({ offset, end }: Span): Span => ({ offset: start + offset, end: start + end });
    const last = tokens[tokens.length - 1];
    const span = inFile(explanation?.span ?? stop);
    const written = this.text.slice(span.offset, span.end);
    if (isName && this.renamed.has(written)) return undefined;
    if (isName) this.renamed.add(written);
    const fixes = (explanation?.repairs ?? []).map((repair) => {
      const own = this.fixOf(start, text, repair);
      if (spaced.length > 0 && !repair.write.includes(','))
        return fix(`${own.title} throughout`, own.edits, this.joining(spaced, line));
      return isName ? this.throughout(own, written, repair.write, inFile({ offset: 0, end: text.length })) : own;
    });
    const found = tokens.find(({ startOffset }) => startOffset === start + stop.offset);
    const message = explanation?.message ?? plainMessage(found, last, stop.expected);
    const marked = written ? span : { offset: last.startOffset, end: endOf(last) };
    return diagnose(SYNTAX_ERROR, message, placeOf(this.file, marked), fixes);
  }

  /** The tokens to repair, and the least text around them that makes a file. Of a declaration, its heading is enough. */
  private surroundings({ resyncedTokens: tokens, body, container }: BrokenLine): {
    tokens: IToken[];
    before: string;
    after: string;
  } {
    if (body === FILE) {
      const brace = tokens.findIndex(({ image }) => image === '{');
      const hasBody = brace >= 0 && tokens[brace].startLine === tokens[0].startLine;
      return { tokens: hasBody ? tokens.slice(0, brace + 1) : tokens, before: '', after: hasBody ? '\n}' : '' };
    }
    const { offset } = spanOf(container);
    const brace = (syntaxOf(container) as CompositeCstNode).content.find(
      (node) => node.length === 1 && node.text === '{',
    );
    return { tokens, before: `${this.text.slice(offset, brace?.end)}\n `, after: '\n}' };
  }

  private unclosedBody({ container, previousToken }: BrokenLine): Diagnostic {
    const last = previousToken as IToken;
    const message = `The '{' on line ${syntaxOf(container).range.start.line + 1} is never closed. Add '}' after this.`;
    const fixes = [fix("Add '}'", insertAt(container, endOf(last), `${lineBreak(container)}}`))];
    return diagnose(SYNTAX_ERROR, message, placeOf(container, { offset: last.startOffset, end: endOf(last) }), fixes);
  }

  /** Replaces only what differs. */
  private fixOf(start: number, text: string, { title, text: repaired }: Explanation['repairs'][number]): Fix {
    const most = Math.min(text.length, repaired.length);
    let [head, tail] = [0, 0];
    while (head < most && text[head] === repaired[head]) head++;
    while (head + tail < most && text.at(-1 - tail) === repaired.at(-1 - tail)) tail++;
    const span = { offset: start + head, end: start + text.length - tail };
    const indentation = /[ \t]*$/.exec(this.text.slice(Math.max(0, start - MOST_INDENTATION), start))?.[0] ?? '';
    const newLine = (/\r\n|\r|\n/.exec(this.text)?.[0] ?? '\n') + indentation;
    const written = repaired.slice(head, repaired.length - tail).replaceAll(NEW_LINE, newLine);
    return fix(title, replaceSpan(this.file, span, written));
  }

  /** Joins the words of these names in the other broken lines. In a sound one, `not seen` means what it says. */
  private joining(names: readonly string[], own: BrokenLine): TextEdit[] {
    const others = brokenLinesOf(this.file).filter((line) => line !== own && line.resyncedTokens.length > 0);
    return others
      .map(spanOfLine)
      .flatMap(({ offset: start, end: lineEnd }) =>
        usesOf(names, this.text.slice(start, lineEnd)).map(({ offset, end, name }) =>
          replaceSpan(this.file, { offset: start + offset, end: start + end }, underscored(name)),
        ),
      );
  }

  private throughout(own: Fix, name: string, spelling: string, line: Span): Fix {
    const others = [...withoutAsides(this.text).matchAll(new RegExp(HYPHENATED, 'gu'))]
      .filter(({ 0: other, index }) => other === name && (index < line.offset || index >= line.end))
      .map(({ index }) => replaceSpan(this.file, { offset: index, end: index + name.length }, spelling));
    return fix(`${own.title} throughout`, own.edits, others);
  }
}

/** Only the start of a long line is searched, as the pattern looks back to its first word from every name. */
function spacedNames(line: string): string[] {
  return line.slice(0, MOST_SEARCHED).match(new RegExp(SPACED, 'gu')) ?? [];
}

/** Where names of several words stand in a text, the longest first and outside comments. */
function usesOf(names: Iterable<string>, text: string): (Span & { name: string })[] {
  const choices = [...names].sort((first, second) => second.length - first.length).join('|');
  if (!choices) return [];
  const matches = withoutAsides(text).matchAll(
    new RegExp(`(?<![\\p{L}\\p{N}_])(?:${choices})(?![\\p{L}\\p{N}_])`, 'gu'),
  );
  return [...matches].map(({ 0: name, index }) => ({ offset: index, end: index + name.length, name }));
}

function withoutAsides(text: string): string {
  return text.replace(/\/\/.*|\/\*[^]*?\*\/|".*?"/g, (aside) => ' '.repeat(aside.length));
}

function plainMessage(found: IToken | undefined, last: IToken, expected: string): string {
  if (!found) return `This line is unfinished. Expected ${expected} after ${quoted(last.image)}.`;
  if (found.tokenType !== STRAY) return `Expected ${expected}, but found ${quoted(found.image)}.`;
  const code = (found.image.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  const shown = /\p{C}/u.test(found.image) ? `U+${code}` : quoted(found.image);
  return (
    UNCLOSED[found.image[0]] ?? `The character ${shown} has no meaning here. Remove it, or put the name in backticks.`
  );
}
