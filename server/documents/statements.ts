import type { IToken } from 'chevrotain';
import { AstUtils, isLeafCstNode, type AstNode, type CompositeCstNode } from 'langium';
import { brokenLinesOf } from '../../src/language/syntax/parser.js';
import { syntaxOf, type Span } from '../../src/language/syntax/places.js';
import { endOf } from '../../src/language/syntax/tokens.js';

/** A line of a body, or a declaration of a file. */
export interface Statement extends Span {
  /** Absent if it has a mistake, as the tree leaves it out. */
  readonly node?: AstNode;
  /** Its tokens, if it has a mistake. */
  readonly broken?: readonly IToken[];
}

/** In the order of the text. */
export function statementsOf(container: AstNode): Statement[] {
  const whole = AstUtils.streamContents(container).map((node) => {
    const { offset, end } = syntaxOf(node);
    return { node, offset, end };
  });
  const broken = brokenLinesOf(container)
    .filter((line) => line.container === container && line.resyncedTokens.length > 0)
    .map(({ resyncedTokens: broken }) => ({ broken, ...spanOfTokens(broken) }));
  return [...whole, ...broken].sort((first, second) => first.offset - second.offset);
}

export function spanOfTokens(tokens: readonly IToken[]): Span {
  return { offset: tokens[0].startOffset, end: endOf(tokens[tokens.length - 1]) };
}

/** Where a node's own rule has a keyword. Those of its children do not count. */
export function keywordOf(node: AstNode, text: string): Span | undefined {
  return (syntaxOf(node) as CompositeCstNode).content.find((part) => isLeafCstNode(part) && part.text === text);
}
