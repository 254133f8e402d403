import type { IToken } from 'chevrotain';
import type * as ast from '../../../src/language/generated/ast.js';
import type { Span } from '../../../src/language/syntax/places.js';
import { keywordOf, statementsOf, type Statement } from '../../documents/statements.js';
import type { Cursor } from './cursor.js';

export type Declaration = ast.Model | ast.Controller | ast.Block;

/** The line that was last begun before the cursor. At the top level, a declaration counts as a line. */
export interface Line {
  /** Whose body the cursor is in. */
  readonly declaration?: Declaration;
  /** That declaration's tokens, up to and with its brace. */
  readonly header: readonly IToken[];
  /** On both sides of the cursor. None at the start of a body, or after its end. */
  readonly tokens: readonly IToken[];
  /** The words that start the lines of the body. */
  readonly written: ReadonlySet<string>;
}

export function lineAt(file: ast.SourceFile, { word, tokens }: Cursor): Line {
  const within = ({ offset, end }: Span): IToken[] =>
    tokens.filter(({ startOffset }) => offset <= startOffset && startOffset < end);
  const lastBegun = (statements: readonly Statement[]): Statement | undefined =>
    statements.findLast(({ offset }) => offset < word.offset);
  const outside = (line?: Span): Line => ({ header: [], tokens: line ? within(line) : [], written: new Set() });

  const top = lastBegun(statementsOf(file));
  const [opening, closing] = ['{', '}'].map((brace) => top?.node && keywordOf(top.node, brace));
  if (!top || !opening || opening.offset >= word.offset) return outside(top);
  if (closing && closing.offset < word.offset) return outside();

  const declaration = top.node as Declaration;
  const statements = statementsOf(declaration).filter(({ offset }) => offset > opening.offset);
  const line = lastBegun(statements);
  const starts = new Set(statements.map(({ offset }) => offset));
  // A mistake takes with it the statements that share its line.
  const broken = statements
    .flatMap(({ broken = [] }) => broken)
    .filter(({ startOffset }) => startOffset !== word.offset);
  const written = [...tokens.filter(({ startOffset }) => starts.has(startOffset)), ...broken];
  return {
    declaration,
    header: within({ offset: top.offset, end: opening.end }),
    tokens: line ? within(line) : [],
    written: new Set(written.map(({ image }) => image)),
  };
}
