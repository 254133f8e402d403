import type { AstNode } from 'langium';
import { MarkupKind, type InlayHint, type Range } from 'vscode-languageserver';
import { cached } from '../../src/language/cached.js';
import * as ast from '../../src/language/generated/ast.js';
import { resolvedDistribution } from '../../src/language/inspect.js';
import { syntaxOf, textOf, walk } from '../../src/language/syntax/places.js';
import { counted } from '../../src/model/counts.js';
import { indexOfLargest } from '../../src/model/largest.js';
import { sumOf } from '../../src/model/measurements.js';
import type { AssistSources } from './sources.js';
import { probabilityText } from './hover.js';
import { ModelRanges, type Counts } from './ranges.js';
import { describeRates, ratesByRule, summariseRates, type Rate } from './sensitivity.js';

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

/** VS Code cuts a line's hints at 43 characters. So only a count on a line of its own has its range in full. */
function countHints(node: Counts, ranges: ModelRanges): InlayHint[] {
  const rows = ranges.of(node);
  if (rows.length === 0) return [];
  const tooltip = { kind: MarkupKind.Markdown, value: ranges.describe(rows) };
  if (node.$type !== 'Counts' || node.entries.some(({ loops }) => loops.length > 0))
    return [{ ...after(node, counted(sumOf(rows.map((row) => row[0]?.total ?? 0)), 'sample')), tooltip }];

  const [row] = rows;
  const hints = row.map(({ range }, index) => ({ ...after(node.entries[index], `→ ${range}`), tooltip }));
  if (new Set(hints.map(({ position }) => position.line)).size === hints.length) return hints;
  const commonest = indexOfLargest(row.map(({ count }) => count));
  return [{ ...hints[commonest], label: `→ ${row[commonest].ends}` }];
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
