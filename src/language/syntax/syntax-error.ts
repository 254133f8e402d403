import type { IRecognitionException } from 'chevrotain';
import { AstUtils, type LangiumCoreServices, type ParseResult } from 'langium';
import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import { enforceLimit, type Limits } from '../../model/limits.js';
import { LIMIT_EXCEEDED } from '../../model/rules.js';
import type { SourceFile } from '../generated/ast.js';
import { SYNTAX_ERROR } from '../rules.js';
import { tooLargeMessage } from './capacity.js';
import { fix, replaceSpan } from './edits.js';
import { CHAIN_PER_LEVEL, OUT_OF_STACK, TOO_DEEP, TOO_LARGE } from './lexer.js';
import { placeOf, syntaxOf, type Span } from './places.js';
import { STATEMENT_WORDS, foreignSlips, slipsAt, spanOfToken, type Rewrite, type Slip, type Stop } from './slips.js';

type Parsing = Pick<LangiumCoreServices['parser'], 'Lexer' | 'LangiumParser'>;

/** A mend counts when the parser then gets through this many more tokens. */
const TOKENS_OF_PROGRESS = 2;

const UNCLOSED: Readonly<Record<string, string>> = {
  '/': "This comment is never closed. End it with '*/'.",
  '"': 'This text is too long, or is not closed on its line. End it with a double quote.',
  '`': 'This name is empty, too long, or not closed on its line. End it with a backtick.',
};

/** Only the first error is given: those after it mostly follow from it. Text that is too deep throws an `InputError`. */
export function syntaxError(file: SourceFile, parsing: Parsing, limits: Limits): Diagnostic | undefined {
  const { parseResult } = AstUtils.getDocument(file);
  const offset = firstErrorOffset(parseResult);
  if (offset === undefined) return undefined;
  const text = syntaxOf(file).root.fullText;
  const stray = parseResult.lexerErrors.find((error) => error.offset === offset);
  if (stray?.message === TOO_LARGE) return diagnose(LIMIT_EXCEEDED, tooLargeMessage(), placeOf(file));
  if (stray?.message === TOO_DEEP) refuseDepth(file, { offset, end: offset + stray.length }, limits);
  if (stray?.message === OUT_OF_STACK) {
    const message = 'This is nested too deeply to be read. Move parts of it into functions.';
    return diagnose(LIMIT_EXCEEDED, message, placeOf(file, { offset, end: offset + stray.length }));
  }
  const { tokens } = parsing.Lexer.tokenize(text);
  const following = tokens.findIndex(({ startOffset }) => startOffset >= offset);
  const stop = { text, tokens, at: following < 0 ? tokens.length : following };
  const slips = stray ? foreignSlips(text, offset) : slipsAt(stop);
  const { span, message, mends } =
    slips.find((slip) => helps(slip, stop, parsing)) ??
    (stray ? strayCharacter(text, offset) : unexpectedToken(stop, parseResult.parserErrors[0]));
  const fixes = mends.map(({ title, rewrites }) =>
    fix(title, ...rewrites.map((part) => replaceSpan(file, part, part.text))),
  );
  return diagnose(SYNTAX_ERROR, message, placeOf(file, span), fixes);
}

function refuseDepth(file: SourceFile, span: Span, limits: Limits): void {
  const subject = `This is nested too deeply (${CHAIN_PER_LEVEL} operators in a row count as one level)`;
  enforceLimit(limits, 'nesting', Infinity, subject, placeOf(file, span));
}

/** `Infinity` for an error at the end of the text. */
function firstErrorOffset({ lexerErrors, parserErrors }: ParseResult): number | undefined {
  const offsets = [lexerErrors.at(0)?.offset, parserErrors.at(0)?.token.startOffset].flatMap((offset) => {
    return offset === undefined ? [] : offset >= 0 ? offset : Infinity;
  });
  return offsets.length > 0 ? Math.min(...offsets) : undefined;
}

function helps({ mends }: Slip, { text, tokens, at }: Stop, parsing: Parsing): boolean {
  const { rewrites } = mends[0];
  const offset = firstErrorOffset(parsing.LangiumParser.parse(rewritten(text, rewrites)));
  const goal = tokens.at(at + TOKENS_OF_PROGRESS)?.startOffset ?? Infinity;
  const growth = (part: Rewrite): number => (part.offset < goal ? part.text.length - (part.end - part.offset) : 0);
  return (
    offset === undefined || (goal < Infinity && offset >= rewrites.reduce((sum, part) => sum + growth(part), goal))
  );
}

function rewritten(text: string, rewrites: readonly Rewrite[]): string {
  const parts = rewrites.map((part, index) => text.slice(rewrites[index - 1]?.end ?? 0, part.offset) + part.text);
  return parts.join('') + text.slice(rewrites.at(-1)?.end);
}

function strayCharacter(text: string, offset: number): Slip {
  const code = text.codePointAt(offset) ?? 0;
  const character = String.fromCodePoint(code);
  const shown = /\p{C}/u.test(character) ? `U+${code.toString(16).toUpperCase().padStart(4, '0')}` : `'${character}'`;
  const message =
    UNCLOSED[character] ?? `The character ${shown} has no meaning here. Remove it, or put the name in backticks.`;
  return { span: { offset, end: offset + character.length }, message, mends: [] };
}

function unexpectedToken({ tokens, at }: Stop, { message: expected }: IRecognitionException): Slip {
  const [beforeThat, before, token] = [tokens[at - 2], tokens[at - 1], tokens.at(at)];
  const pointAt = (index: number, message: string): Slip => ({ span: spanOfToken(tokens[index]), message, mends: [] });
  if (!token) return pointAt(at - 1, `The file ends too soon. Expected ${expected} after this.`);
  // A keyword that starts the next line can pass for the name that this line lacks.
  const isUnfinished =
    at >= 2 &&
    STATEMENT_WORDS.includes(before.image) &&
    before.startLine !== beforeThat.endLine &&
    /^([-+*/^,:=<>]|->|[=!<>]=|\.\.|when|and|or|not|then|else)$/.test(beforeThat.image);
  if (isUnfinished) return pointAt(at - 2, `This line is unfinished. Something must follow '${beforeThat.image}'.`);
  return pointAt(at, `Expected ${expected}, but found '${token.image.slice(0, 40)}'.`);
}
