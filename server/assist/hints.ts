import type { AstNode } from 'langium';
import { MarkupKind, type InlayHint, type Range } from 'vscode-languageserver';
import { cached } from '../../src/language/cached.js';
import * as ast from '../../src/language/generated/ast.js';
import { resolvedDistribution } from '../../src/language/inspect.js';
import { syntaxOf, textOf, walk } from '../../src/language/syntax/places.js';
import type { AssistSources } from './sources.js';
import { probabilityText } from './hover.js';
import { oneLine } from './markdown.js';
import { ModelRanges, type Counts } from './ranges.js';
import { describeRates, ratesByRule, summariseRates, type Rate } from './sensitivity.js';

const MOST_ROWS_HINTED = 2;

export function inlayHints(file: ast.SourceFile, range: Range, sources: AssistSources): InlayHint[] {
  const [from, to] = [range.start, range.end].map((position) => textOf(file).offsetAt(position));
  const isInView = ({ $cstNode }: AstNode): boolean =>
    $cstNode !== undefined && $cstNode.end >= from && $cstNode.offset <= to;
  const ratesOf = ratesByRule(file, sources);
  const ranges = new Map<ast.Model, ModelRanges>();
  const hints: InlayHint[] = [];
  for (const statement of file.models
    .flatMap(({ initials, rules, rewards }) => [...initials, ...rules, ...rewards])
    .filter(isInView)) {
    const model = statement.$container;
    walk(statement, (node) => {
      if (node.$type === 'Distribution') hints.push(...restHints(node as ast.Distribution));
      if (node.$type !== 'Counts' && node.$type !== 'TableFile') return;
      hints.push(
        ...countHints(
          node as Counts,
          cached(ranges, model, () => new ModelRanges(model)),
        ),
      );
    });
    hints.push(...sensitivityHints(statement, ratesOf(statement)));
  }
  return hints;
}

function restHints(distribution: ast.Distribution): InlayHint[] {
  if (!distribution.entries.some(({ rest }) => rest)) return [];
  const rest = resolvedDistribution(distribution)?.find(({ entry }) => entry.rest);
  return rest ? [after(rest.entry, `= ${probabilityText(rest)}`)] : [];
}

/** A count gets its own range. A file, or a loop, gets that of each row's commonest observation. */
function countHints(node: Counts, ranges: ModelRanges): InlayHint[] {
  const rows = ranges.of(node);
  if (rows.length === 0) return [];
  if (node.$type === 'Counts' && node.entries.every(({ loops }) => loops.length === 0)) {
    return rows[0].map(({ range }, index) => after(node.entries[index], `→ ${range}`));
  }
  const shown = rows.slice(0, MOST_ROWS_HINTED).map((row) => row.reduce((a, b) => (b.count > a.count ? b : a)));
  const label = shown.map((entry) => `${oneLine(entry.label, 40)} ${entry.range}`).join(', ');
  const tooltip = { kind: MarkupKind.Markdown, value: ranges.describe(rows) };
  return [{ ...after(node, `${label}, …`), tooltip }];
}

function sensitivityHints(rule: AstNode, rates: readonly Rate[]): InlayHint[] {
  if (rates.length === 0) return [];
  return [
    { ...after(rule, summariseRates(rates)), tooltip: { kind: MarkupKind.Markdown, value: describeRates(rates) } },
  ];
}

function after(node: AstNode, label: string): InlayHint {
  return { position: textOf(node).positionAt(syntaxOf(node).end), label, paddingLeft: true };
}
