import type { AstNode } from 'langium';
import { MarkupKind, type InlayHint, type Range } from 'vscode-languageserver';
import * as ast from '../../src/language/generated/ast.js';
import { resolvedDistribution } from '../../src/language/inspect.js';
import { syntaxOf, textOf, walk } from '../../src/language/syntax/places.js';
import { formatValue } from '../../src/model/figures.js';
import type { AssistSources } from './sources.js';
import { PROBABILITY_DIGITS } from './hover.js';
import { describeRates, ratesByRule, summariseRates, type Rate } from './sensitivity.js';

export function inlayHints(file: ast.SourceFile, range: Range, sources: AssistSources): InlayHint[] {
  const [from, to] = [range.start, range.end].map((position) => textOf(file).offsetAt(position));
  const isInView = ({ $cstNode }: AstNode): boolean =>
    $cstNode !== undefined && $cstNode.end >= from && $cstNode.offset <= to;
  const ratesOf = ratesByRule(file, sources);
  const hints: InlayHint[] = [];
  for (const statement of file.models.flatMap(({ initials, rules }) => [...initials, ...rules]).filter(isInView)) {
    walk(
      statement,
      (node) => void (node.$type === 'Distribution' && hints.push(...restHints(node as ast.Distribution))),
    );
    if (ast.isBehaviour(statement)) hints.push(...sensitivityHints(statement, ratesOf(statement)));
  }
  return hints;
}

function restHints(distribution: ast.Distribution): InlayHint[] {
  if (!distribution.entries.some(({ rest }) => rest)) return [];
  const rest = resolvedDistribution(distribution)?.find(({ entry }) => entry.rest);
  return rest ? [after(rest.entry, `= ${formatValue(rest.probability, PROBABILITY_DIGITS)}`)] : [];
}

function sensitivityHints(rule: ast.Behaviour, rates: readonly Rate[]): InlayHint[] {
  if (rates.length === 0) return [];
  return [
    { ...after(rule, summariseRates(rates)), tooltip: { kind: MarkupKind.Markdown, value: describeRates(rates) } },
  ];
}

function after(node: AstNode, label: string): InlayHint {
  return { position: textOf(node).positionAt(syntaxOf(node).end), label, paddingLeft: true };
}
