import type { IToken } from 'chevrotain';
import { cached } from '../../src/language/cached.js';
import type { SourceFile } from '../../src/language/generated/ast.js';
import { syntaxOf } from '../../src/language/syntax/places.js';
import { sourcesOf } from '../../src/language/workspace/sources.js';

// While someone types, the text seldom parses, and the parser's recovery may drop all that follows a mistake.
// A sketch finds declarations and their lines from tokens and layout alone, so a mistake spoils one line.

/** The tokens of one line of a body, its keyword first. */
export type Statement = readonly IToken[];

export interface Declaration {
  /** From its keyword up to its body. */
  readonly header: IToken[];
  readonly statements: IToken[][];
  opening?: IToken;
  closing?: IToken;
}

/** The words that start a declaration, and those that start the lines of its body. */
export const LINE_WORDS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    pomdp: 'const def discount states var actions observations initial transition observe reward cost terminal',
    controller: 'start node const def',
    robustness: 'loss value sticky nonsticky horizon discount floor support perturb with tolerance timeout require',
    import: '',
  }).map(([declaration, words]) => [declaration, words.split(' ')]),
);

const AFTER_A_NAME = /^([:,'=}[\]).*/+^]|->|==|!=|when|and|or|then)$/;
const AFTER_A_DECLARED_NAME = /^(\{|from|for|of)$/;

export const isOpener = ({ image }: IToken): boolean => image === '(' || image === '[' || image === '{';
export const isCloser = ({ image }: IToken): boolean => image === ')' || image === ']' || image === '}';
export const depthChange = (token: IToken): number => Number(isOpener(token)) - Number(isCloser(token));
export const endOf = ({ startOffset, image }: IToken): number => startOffset + image.length;

export function isName({ tokenType }: IToken): boolean {
  return tokenType.name === 'ID' || Boolean(tokenType.CATEGORIES?.length);
}

export function endsOperand(token: IToken): boolean {
  return (
    isName(token) || isCloser(token) || token.tokenType.name === 'NUMBER' || /^(['%]|true|false)$/.test(token.image)
  );
}

/** What a name or a path spells, without its quotes. */
export function unquoted(image: string): string {
  const quote = image[0];
  if (quote !== '`' && quote !== '"') return image;
  return image.slice(1, -1).replace(/\\(.)/g, (escape, next) => (next === quote || next === '\\' ? next : escape));
}

const sketches = new WeakMap<SourceFile, Declaration[]>();

export function sketchOf(file: SourceFile): Declaration[] {
  return cached(sketches, file, () =>
    sketch(sourcesOf(file).parsing.Lexer.tokenize(syntaxOf(file).root.fullText).tokens),
  );
}

export function sketch(tokens: readonly IToken[]): Declaration[] {
  const declarations: Declaration[] = [];
  let depth = 0;
  tokens.forEach((token, index) => {
    const current = declarations.at(-1);
    const statement = current?.statements.at(-1);
    if (startsDeclaration(tokens, index, current)) {
      declarations.push({ header: [token], statements: [] });
      depth = 0;
    } else if (!current) return;
    else if (!current.opening) {
      if (token.image === '{') current.opening = token;
      else current.header.push(token);
    } else if (startsStatement(tokens, index, current, depth)) {
      // After one closing brace too many, the body goes on.
      current.closing = undefined;
      current.statements.push([token]);
      depth = 0;
    } else if (current.closing) return;
    else if (token.image === '}' && (depth === 0 || (token.startColumn === 1 && statement?.[0].startColumn !== 1))) {
      current.closing = token;
    } else {
      statement?.push(token);
      depth = Math.max(0, depth + depthChange(token));
    }
  });
  return declarations;
}

function startsDeclaration(tokens: readonly IToken[], index: number, current?: Declaration): boolean {
  const [token, next, afterNext] = [tokens[index], tokens.at(index + 1), tokens.at(index + 2)];
  if (!LINE_WORDS.has(token.image)) return false;
  if (!current || current.closing || next?.tokenType.name === 'STRING') return true;
  if (next && isName(next) && AFTER_A_DECLARED_NAME.test(afterNext?.image ?? '')) return true;
  return token.startColumn === 1 && !AFTER_A_NAME.test(next?.image ?? '');
}

function startsStatement(tokens: readonly IToken[], index: number, current: Declaration, depth: number): boolean {
  const [before, token, next] = [tokens[index - 1], tokens[index], tokens.at(index + 1)];
  if (!LINE_WORDS.get(current.header[0].image)?.includes(token.image)) return false;
  const isUsedAsName =
    next?.startLine === token.startLine && next?.image !== '}' && AFTER_A_NAME.test(next?.image ?? '');
  if (before.endLine !== token.startLine) return !isUsedAsName;
  if (before === current.opening || before.image.endsWith('sticky')) return true;
  return !current.closing && depth === 0 && endsOperand(before) && before !== current.statements.at(-1)?.[0];
}

export interface DeclaredName {
  readonly token: IToken;
  /** The keyword of its line, or `value` for a value of an enumeration. */
  readonly kind: string;
  /** How many indices, or parameters, it takes. */
  readonly arity: number;
}

export function declaredNames(statement: Statement): DeclaredName[] {
  const kind = statement[0].image;
  const isList = /^(states|actions|observations)$/.test(kind);
  if (!isList && !/^(const|def|var|node)$/.test(kind)) return [];
  const names: DeclaredName[] = [];
  let [depth, isEnumeration] = [0, false];
  for (let index = 1; index < statement.length; index++) {
    const [before, token] = [statement[index - 1].image, statement[index]];
    isEnumeration ||= kind === 'var' && before === '{';
    if (isName(token) && (index === 1 || (isList && depth === 0 && before === ','))) {
      names.push({ token, kind, arity: arityAt(statement, index) });
    } else if (isName(token) && isEnumeration) names.push({ token, kind: 'value', arity: 0 });
    depth += depthChange(token);
  }
  return names;
}

function arityAt(statement: Statement, name: number): number {
  let [arity, depth] = [0, 0];
  const hasParameters = statement[name + 1]?.image === '(';
  for (let index = name + 1; index < statement.length && (depth > 0 || isOpener(statement[index])); index++) {
    const token = statement[index];
    if (hasParameters ? isName(token) : depth === 0 && token.image === '[') arity++;
    depth += depthChange(token);
  }
  return arity;
}
