import type { AstNode } from 'langium';
import type { Diagnostic } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { ownersOf } from '../names/lookup.js';
import { BAD_START, INCOMPLETE_MODEL, NO_LOSS, UNKNOWN_NAME } from '../rules.js';
import { FILE, firstTokens } from '../syntax/grammar.js';
import { brokenLinesOf, type BrokenLine } from '../syntax/parser.js';
import { textOf } from '../syntax/places.js';

const OF_MISSING_LINES = new Set<string>([INCOMPLETE_MODEL, BAD_START, NO_LOSS].map(({ code }) => code));
const firstWords = (...rules: string[]): Set<string> => new Set(rules.flatMap(firstTokens));
/** A model is whole without any one of these lines. */
const RULES = firstWords('Behaviour', 'Reward', 'Terminal');
const DECLARING = firstWords('Constant', 'Definition', 'Variable', 'ItemList', 'Node');

/** Leaves out what may be wrong with a declaration only because the tree lacks a broken line. */
export function withoutKnockOn(node: ast.Model | ast.Controller | ast.Block, found: Diagnostic[]): Diagnostic[] {
  if (brokenLinesOf(node).length === 0) return found;
  const around = new Set<AstNode>([node, ...ownersOf(node)]);
  const lines = brokenLinesOf(node).filter(({ container, body }) => around.has(container) || body === FILE);
  const lacksDeclaration = lines.some(({ body }) => body === FILE);
  const lacksLine = lines.some(
    (line) => line.container === node && (mayDeclare(line) || !RULES.has(line.resyncedTokens[0].image)),
  );
  const lacksOwner = ownersOf(node).at(-1)?.$type !== 'Model';
  const doubtful = new Set(
    lines.filter(mayDeclare).flatMap(({ resyncedTokens }) => resyncedTokens.flatMap(({ image }) => wordsOf(image))),
  );
  return found.filter(({ code, place }) => {
    if (OF_MISSING_LINES.has(code)) return !lacksLine && !lacksDeclaration;
    if (code === UNKNOWN_NAME.code && lacksOwner && lacksDeclaration) return false;
    return !wordsOf(textOf(node).getText(place?.range)).some((word) => doubtful.has(word));
  });
}

function mayDeclare({ body, resyncedTokens: tokens }: BrokenLine): boolean {
  return !body.lines.includes(tokens[0]?.image) || tokens.some(({ image }) => DECLARING.has(image));
}

function wordsOf(text: string): string[] {
  return text.match(/[\p{L}_][\p{L}\p{N}\p{M}_]*/gu) ?? [];
}
