// Says how a table of counts was read, and warns where it may have been meant otherwise.
import { opposite, type Cue, type Direction } from '../../formats/counts/headings.js';
import { DOUBTFUL_MARK, HEADING_DISAGREES, UNTOLD_DIRECTION } from '../../formats/rules.js';
import { formatCount } from '../../model/counts.js';
import type { Diagnostic, Fix } from '../../model/diagnostic.js';
import { sumOf, type TableReading } from '../../model/measurements.js';
import { escaped, quote } from '../../model/quote.js';
import { indexOfLargest } from '../../model/largest.js';
import type { ConfusionMatrix } from '../compile/confusion-matrix.js';
import type * as ast from '../generated/ast.js';
import { fix, insertAt, replaceSpan } from '../syntax/edits.js';
import { diagnoseAt, partOf, spanOf } from '../syntax/places.js';

const ONE = { rows: 'row', columns: 'column' };

export function readingOf(node: ast.TableFile, matrix: ConfusionMatrix): TableReading {
  const example = exampleOf(matrix);
  const read = `${quote(node.path)} is read by ${matrix.direction}`;
  const note = example && `${read}: ${example}.`;
  return { note, warnings: [...doubtOnDirection(node, matrix, note ?? `${read}.`), ...doubtOnMark(node, matrix)] };
}

/** The state that is told worst, as there the two directions differ most: "cracked is seen as cracked 20 of 50 times". */
function exampleOf({ rows, observationNames }: ConfusionMatrix): string | undefined {
  const examples = rows.flatMap(({ name, counts, namesake }) => {
    const column = namesake ?? indexOfLargest(counts);
    const total = sumOf(counts);
    return total > 0 ? { name, seen: observationNames[column], count: counts[column], total } : [];
  });
  if (examples.length === 0) return undefined;
  const { name, seen, count, total } = examples.reduce((a, b) => (b.count / b.total < a.count / a.total ? b : a));
  return `${escaped(name)} is seen as ${escaped(seen)} ${formatCount(count)} of ${formatCount(total)} times`;
}

function doubtOnDirection(node: ast.TableFile, matrix: ConfusionMatrix, reading: string): Diagnostic[] {
  const { direction, fitsBothWays, cues } = matrix;
  const against = cues.find((cue) => cue.isSure && cue.direction !== direction);
  const isTold = cues.length > 0 && cues.every((cue) => cue.isSure && cue.direction === direction);
  if (fitsBothWays && !node.direction && !isTold) {
    const message = `${whyUntold(cues)} ${reading} Add 'by rows' if each row is one true state, or 'by columns' if each column is.`;
    return [diagnoseAt(UNTOLD_DIRECTION, node, message, [saying(node, 'rows'), saying(node, 'columns')])];
  }
  if (!against) return [];
  const cause = node.direction ? `this rule says 'by ${direction}'` : 'the labels do not fit that way';
  const wayOut = fitsBothWays ? 'Correct the rule, or the heading.' : 'Correct the heading, or the labels.';
  const message = `By ${quote(against.cell.text)} in the table, each ${ONE[against.direction]} is one true state, but ${cause}. ${reading} ${wayOut}`;
  return [diagnoseAt(HEADING_DISAGREES, node, message, fitsBothWays ? [saying(node, opposite(direction))] : [])];
}

function whyUntold(cues: readonly Cue[]): string {
  if (cues.length === 0)
    return 'Both sides of this table have the same labels, and no heading tells which side is the truth.';
  const texts = [...new Set(cues.map(({ cell }) => cell.text))].slice(0, 3).map(quote);
  return `Both sides of this table have the same labels, and ${texts.join(' with ')} leaves in doubt which side is the truth.`;
}

function saying(node: ast.TableFile, direction: Direction): Fix {
  const edit = node.direction
    ? replaceSpan(node, partOf(node, 'direction'), direction)
    : insertAt(node, spanOf(node).end, ` by ${direction}`);
  return fix(`Each ${ONE[direction]} is one true state: write 'by ${direction}'`, edit);
}

function doubtOnMark(node: ast.TableFile, { doubtfulCount }: ConfusionMatrix): Diagnostic[] {
  if (!doubtfulCount) return [];
  const { text, line, count, decimal } = doubtfulCount;
  const message =
    `${quote(text)} on line ${line + 1} of ${quote(node.path)} is read as ${count}, but it could be the decimal number ${decimal}. ` +
    'Save the counts as whole numbers, with no thousands marks.';
  return [diagnoseAt(DOUBTFUL_MARK, node, message)];
}
