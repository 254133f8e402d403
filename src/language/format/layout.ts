import { isCompositeCstNode, type AstNode, type CstNode } from 'langium';
import type { SourceFile } from '../generated/ast.js';
import { syntaxOf, type Span } from '../syntax/places.js';
import { isTight } from './spacing.js';

const INDENT = '  ';
const LINE_END = /\r\n|\r|\n/g;
const OPENERS = new Set(['(', '[', '{']);
const CLOSERS = new Set([')', ']', '}']);

interface Rewrite extends Span {
  readonly text: string;
}

interface Bracket {
  /** That of the line on which it opens. */
  readonly indent: number;
  /** Its content starts on a new line, so it closes on a line of its own. */
  readonly isBroken: boolean;
}

/** What may stand between two tokens. Within these bounds the author's line breaks stay. */
interface Gap {
  readonly leastBreaks: number;
  readonly mostBreaks: number;
  readonly isTight: boolean;
  readonly indent: number;
  readonly closes?: boolean;
}

/** Every run of white space in a file without syntax errors, as it should be. */
export function layOut(file: SourceFile): Rewrite[] {
  return new Layout(file).gaps();
}

class Layout {
  private readonly text: string;
  private readonly lineEnd: string;
  private readonly tokens: CstNode[] = [];
  /** By the index of the token that follows them. */
  private readonly comments: CstNode[][] = [];
  private readonly statementStarts: ReadonlySet<number>;
  private readonly brackets: Bracket[] = [];
  private readonly rewrites: Rewrite[] = [];
  private lineIndent = 0;
  private done: number;

  constructor(file: SourceFile) {
    this.text = syntaxOf(file).root.fullText;
    this.lineEnd = /\r\n|\r|\n/.exec(this.text)?.[0] ?? '\n';
    this.done = this.text.startsWith('\uFEFF') ? 1 : 0;
    this.statementStarts = new Set(statementsOf(file).map((statement) => syntaxOf(statement).offset));
    this.collect(syntaxOf(file).root);
  }

  gaps(): Rewrite[] {
    this.tokens.forEach((token, index) => {
      this.fill(index, this.gapBefore(index));
      if (CLOSERS.has(token.text)) this.lineIndent = (this.brackets.pop() as Bracket).indent;
      if (OPENERS.has(token.text)) this.brackets.push({ indent: this.lineIndent, isBroken: this.isBroken(index) });
    });
    this.fill(this.tokens.length, { leastBreaks: 1, mostBreaks: 2, isTight: false, indent: 0, closes: true });
    return this.rewrites;
  }

  private collect(node: CstNode): void {
    if (isCompositeCstNode(node)) for (const child of node.content) this.collect(child);
    else if (node.hidden) (this.comments[this.tokens.length] ??= []).push(node);
    else this.tokens.push(node);
  }

  private isBroken(opener: number): boolean {
    const next = this.tokens[opener + 1];
    if (CLOSERS.has(next.text) && !this.comments[opener + 1]) return false;
    const isBody = this.brackets.length === 0 && this.tokens[opener].text === '{';
    return isBody || /[\r\n]/.test(this.text.slice(this.tokens[opener].end, next.offset));
  }

  private gapBefore(index: number): Gap {
    if (index === 0) return { leastBreaks: 0, mostBreaks: 2, isTight: false, indent: 0 };
    const [before, token] = [this.tokens[index - 1], this.tokens[index]];
    const depth = this.brackets.length;
    const bracket = this.brackets.at(-1);
    if (this.statementStarts.has(token.offset)) {
      const standsApart = depth === 0 && (before.text === '}' || this.hasBody(token));
      const mostBreaks = before.text === '{' ? 1 : 2;
      return { leastBreaks: standsApart ? 2 : 1, mostBreaks, isTight: false, indent: depth };
    }
    if (!bracket && before.text === ')') return { leastBreaks: 1, mostBreaks: 1, isTight: false, indent: 0 };
    const tight = isTight(this.tokens, index);
    if (bracket && CLOSERS.has(token.text)) {
      const breaks = bracket.isBroken ? 1 : 0;
      return { leastBreaks: breaks, mostBreaks: 2 * breaks, isTight: tight, indent: bracket.indent + 1, closes: true };
    }
    if (!bracket) {
      const opensBody = token.text === '{';
      return { leastBreaks: 0, mostBreaks: opensBody || tight ? 0 : 1, isTight: tight, indent: opensBody ? 0 : 1 };
    }
    const startsItem = depth > 1 && (before.text === ',' || OPENERS.has(before.text));
    const continues = !startsItem && (depth === 1 || bracket.isBroken);
    const mostBreaks = tight && !startsItem ? 0 : startsItem && before.text === ',' ? 2 : 1;
    return { leastBreaks: 0, mostBreaks, isTight: tight, indent: bracket.indent + (continues ? 2 : 1) };
  }

  private hasBody({ astNode }: CstNode): boolean {
    return !('path' in astNode);
  }

  /** Lays out the comments before the token at `index`, and the token. Past the last token, the end of the file. */
  private fill(index: number, gap: Gap): void {
    const comments = this.comments[index] ?? [];
    const token = this.tokens.at(index) ?? { offset: this.text.length, end: this.text.length };
    let owed = this.rewrites.length === 0 ? 0 : gap.leastBreaks;
    comments.forEach((comment, position) => {
      const written = Math.min(this.lineEndsBefore(comment).length, position === 0 ? gap.mostBreaks || 1 : 2);
      this.put(comment, written && Math.max(written, owed), gap.indent, false);
      if (written) owed = 0;
    });
    const written = this.lineEndsBefore(token).length;
    const most = comments.length > 0 ? 2 : gap.mostBreaks;
    const breaks = gap.closes
      ? Math.max(gap.leastBreaks, Math.min(written, most, 1))
      : Math.max(owed, Math.min(written, most));
    this.put(token, breaks, gap.closes ? Math.max(0, gap.indent - 1) : gap.indent, gap.isTight);
  }

  private lineEndsBefore({ offset }: Pick<CstNode, 'offset'>): readonly string[] {
    return this.text.slice(this.done, offset).match(LINE_END) ?? [];
  }

  private put(piece: Pick<CstNode, 'offset' | 'end'>, breaks: number, indent: number, tight: boolean): void {
    // A slash must not run into a comment, and a comment stands clear on both sides.
    let text = tight && !this.text.endsWith('*/', this.done) ? '' : ' ';
    if (breaks > 0) {
      text = (this.lineEndsBefore(piece).at(0) ?? this.lineEnd).repeat(breaks) + INDENT.repeat(indent);
      this.lineIndent = indent;
    }
    this.rewrites.push({ offset: this.done, end: piece.offset, text: this.rewrites.length === 0 ? '' : text });
    this.done = piece.end;
  }
}

/** The declarations of a file, and the lines in their bodies. */
function statementsOf({ imports, models, controllers, blocks }: SourceFile): AstNode[] {
  const declarations: AstNode[] = [...imports, ...models, ...controllers, ...blocks];
  const linesOf = (declaration: AstNode): AstNode[] => Object.values(declaration).filter(Array.isArray).flat();
  return declarations.concat(declarations.flatMap(linesOf));
}
