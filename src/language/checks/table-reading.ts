// Says how a table was read, and warns where it may have been meant otherwise.
import { isNumeric } from '../../formats/counts/cells.js';
import { opposite, type Cue } from '../../formats/counts/headings.js';
import { groupKey } from '../../formats/counts/labels.js';
import type { Pooling } from '../../formats/counts/pooling.js';
import { listed } from '../../formats/counts/request.js';
import { nameText } from '../../formats/leeway-names.js';
import { DOUBTFUL_MARK, HEADING_DISAGREES, POOLED_GROUPS, ROUNDED_SUM, UNTOLD_DIRECTION } from '../../formats/rules.js';
import { formatCount } from '../../model/counts.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import { formatChance } from '../../model/figures.js';
import { indexOfLargest } from '../../model/largest.js';
import { sumOf, type TableReading } from '../../model/measurements.js';
import { escaped, quote } from '../../model/quote.js';
import type { ConfusionMatrix } from '../compile/confusion-matrix.js';
import type { ReadTable, TablePart } from '../compile/table-groups.js';
import type { TableNames } from '../compile/table-names.js';
import { DIRECTIONS } from '../compile/table-sides.js';
import { diagnoseAt } from '../syntax/places.js';
import { fixOf, groupText, headingText, selecting } from './table-fixes.js';

export function readingOf({ names, parts }: ReadTable): TableReading {
  const [{ matrix }] = parts;
  const example = exampleOf(parts, names);
  const read = `${quote(names.node.path)} is read ${mannerOf(matrix, names)}`;
  const lacking = matrix.table.layout === 'log' && matrix.lacking.length > 0;
  const gap = lacking
    ? ` No row has ${listed(matrix.lacking)} as its outcome, so Leeway treats such an outcome as impossible.`
    : '';
  const { leftOut = [] } = matrix.table;
  const remarks = leftOut.length > 0 ? ` The numbers of ${listed(leftOut)} are treated as comments and ignored.` : '';
  const note = example && `${read}: ${example}.${gap}${remarks}`;
  const doubts = parts.flatMap((part) => [
    ...doubtOnDirection(names, part.matrix, note ?? `${read}.`),
    ...doubtOnMark(names, part.matrix),
    ...doubtOnRounding(names, part.matrix),
  ]);
  const firstOfKinds = doubts.filter(({ code }, index) => doubts.findIndex((other) => other.code === code) === index);
  return { note, warnings: [...firstOfKinds, ...doubtOnPooling(names, parts)] };
}

function mannerOf({ table, direction, isByOrder, rows }: ConfusionMatrix, { request }: TableNames): string {
  if (table.layout === 'binary') return `with ${escaped(rows[1].name)} as the positive class`;
  if (table.outcomeHeading) {
    const [given, drawn] = [table.corner, table.outcomeHeading].map(({ text }) => quote(text));
    return request.isTransition
      ? `as steps from ${given} to ${drawn}`
      : `with the truth in ${given} and the reading in ${drawn}`;
  }
  return `by ${direction}${isByOrder ? ', in the order of declaration' : ''}`;
}

/**
 * The state that is told worst, as there the two directions differ most: "cracked is seen as cracked 20 of 50 times".
 * Of a transition it is the likeliest move to another state.
 */
function exampleOf(parts: readonly TablePart[], { node, request }: TableNames): string | undefined {
  const examples = parts.flatMap(({ matrix: { rows, outcomeNames }, where }) => {
    // Two ranges that only overlap are different scales.
    const areClasses = !outcomeNames.every(isNumeric) || rows.every(({ namesake }) => namesake !== undefined);
    return rows.flatMap(({ name, numbers, namesake }) => {
      const moves = numbers.map((number, column) => (column === namesake ? -1 : number));
      const column = request.isTransition
        ? indexOfLargest(moves)
        : ((areClasses ? namesake : undefined) ?? indexOfLargest(numbers));
      const total = sumOf(numbers);
      const rank = ((request.isTransition ? -1 : 1) * numbers[column]) / total;
      return total > 0 ? { name, outcome: outcomeNames[column], count: numbers[column], total, where, rank } : [];
    });
  });
  if (examples.length === 0) return undefined;
  const { name, outcome, count, total, where } = examples.reduce((a, b) => (b.rank < a.rank ? b : a));
  const often =
    node.form === 'counts' ? oftenAfter(outcome, [count, total]) : `with probability ${formatChance(count)}`;
  return `${escaped(name)} ${verbOf(request)} ${escaped(outcome)} ${often}${where}`;
}

function verbOf({ isTransition }: TableNames['request']): string {
  return isTransition ? 'goes to' : 'is seen as';
}

/** Two numbers must not stand side by side. */
function oftenAfter(outcome: string, share: readonly [number, number]): string {
  return isNumeric(outcome) ? `in ${ofAll(share)} cases` : `${ofAll(share)} times`;
}

function ofAll([count, total]: readonly [number, number]): string {
  return `${formatCount(count)} of ${formatCount(total)}`;
}

function doubtOnDirection({ node, request }: TableNames, matrix: ConfusionMatrix, reading: string): Diagnostic[] {
  const { table, direction, fitsBothWays, cues, isByOrder } = matrix;
  if (table.layout === 'binary' && isByOrder && !node.direction) {
    const message =
      `tn, fp, fn and tp do not say which class is the positive one, so Leeway assumes that it is the second class that the model declares. ${reading} ` +
      "If that is right, add 'by rows'. If not, declare the negative state and the negative observation first.";
    const confirming = {
      ...fixOf(node, { direction }),
      title: "The negative class is declared first: write 'by rows'",
    };
    return [diagnoseAt(UNTOLD_DIRECTION, node, message, [confirming])];
  }
  const state = request.isTransition ? 'one state before the step' : 'one true state';
  const against = cues.find((cue) => cue.isSure && cue.direction !== direction);
  const isTold = cues.length > 0 && cues.every((cue) => cue.isSure && cue.direction === direction);
  if (fitsBothWays && !node.direction && !isTold) {
    const question = `which side is ${request.isTransition ? 'the state before the step' : 'the true state'}`;
    const message = `${whyUntold(cues, question)} ${reading} Add 'by rows' if each row is ${state}, or 'by columns' if each column is.`;
    return [
      diagnoseAt(
        UNTOLD_DIRECTION,
        node,
        message,
        DIRECTIONS.map((each) => fixOf(node, { direction: each })),
      ),
    ];
  }
  if (!against) return [];
  const cause = node.direction ? `this rule says 'by ${direction}'` : 'the labels do not fit in that direction';
  const mayTurn = fitsBothWays || isByOrder;
  const wayOut = mayTurn ? 'Correct the rule, or the heading.' : 'Correct the heading, or the labels.';
  const message = `According to ${quote(against.cell.text)} in the table, each ${against.direction.slice(0, -1)} is ${state}, but ${cause}. ${reading} ${wayOut}`;
  return [
    diagnoseAt(HEADING_DISAGREES, node, message, mayTurn ? [fixOf(node, { direction: opposite(direction) })] : []),
  ];
}

function whyUntold(cues: readonly Cue[], question: string): string {
  if (cues.length === 0) return `Both sides of this table have the same labels, and no heading says ${question}.`;
  const texts = [...new Set(cues.map(({ cell }) => cell.text))].slice(0, 3).map(quote);
  return `Both sides of this table have the same labels, and it is not clear from ${texts.join(' and ')} ${question}.`;
}

function doubtOnMark({ node }: TableNames, { doubtfulCount }: ConfusionMatrix): Diagnostic[] {
  if (!doubtfulCount) return [];
  const { text, line, count, decimal } = doubtfulCount;
  const message =
    `${quote(text)} on line ${line + 1} of ${quote(node.path)} is read as ${count}, but it could be the decimal number ${decimal}. ` +
    'Save the counts as whole numbers, with no thousands separators.';
  return [diagnoseAt(DOUBTFUL_MARK, node, message)];
}

function doubtOnRounding({ node }: TableNames, { table, rounded }: ConfusionMatrix): Diagnostic[] {
  if (!rounded) return [];
  const line = table.source.place(rounded.label.start).range?.start.line ?? 0;
  const message =
    `The probabilities of ${quote(rounded.label.text)}, on line ${line + 1} of ${quote(node.path)}, add up to ${rounded.sum}. ` +
    "Rounding can explain the difference, so Leeway scales them to add up to 1. Save more decimals, or write 'rest' in one cell.";
  return [diagnoseAt(ROUNDED_SUM, node, message)];
}

/** One warning at a time, as choosing by one column often explains the others. */
function doubtOnPooling(names: TableNames, parts: readonly TablePart[]): Diagnostic[] {
  const { node, request } = names;
  const poolings = parts.flatMap(({ matrix: { table, axis }, where }) =>
    (table.poolings ?? []).map((pooling) => ({ ...pooling, where, variable: variableFor(pooling, axis, names) })),
  );
  const pooling =
    poolings.find(({ outlier }) => outlier) ??
    poolings.find(({ heading, variable }) => variable && request.isVariable(heading));
  if (!pooling) return [];
  const { heading, outlier, groups, variable, where } = pooling;
  const evidence = outlier
    ? `the groups differ. In this table, ${escaped(outlier.given)} ${verbOf(request)} ${escaped(outlier.drawn)} ${oftenAfter(outlier.drawn, outlier.within)} for ${groupsOf(outlier)}, ` +
      `and ${ofAll(outlier.elsewhere)} times for the others${where}`
    : 'the model has a variable of that name';
  const group = groupText(outlier?.group ?? groups[0]);
  const column = escaped(headingText(heading));
  const message =
    `The rows of ${quote(node.path)} are counted together for all values of ${quote(heading)}, but ${evidence}. An average can hide a group that is much worse. ` +
    `Choose the rows with 'where ${column} = ${escaped(variable ?? group)}', or pool them on purpose with 'where ${column} = any'.`;
  const fixes = [
    ...(variable ? [selecting(node, heading, variable, 'Give each state the rows of its own group')] : []),
    ...(outlier ? [selecting(node, heading, group, 'Use only the group that differs from the others')] : []),
    selecting(node, heading, 'any', 'Pool the groups, assuming that runs meet them in the same proportions'),
  ];
  return [diagnoseAt(POOLED_GROUPS, node, message, fixes)];
}

function groupsOf({ group, through }: NonNullable<Pooling['outlier']>): string {
  if (through === undefined) return quote(group);
  return `${quote(through)} and ${Number(group) > Number(through) ? 'above' : 'below'}`;
}

/** As source text: the variable that the column is named after, or else the only one that has all its groups as values. */
function variableFor({ heading, groups }: Pooling, given: number, names: TableNames): string | undefined {
  const { axes } = names.scope.frame;
  const fitting = [...axes.keys()].filter((axis) => {
    const keys = new Set(names.triedFor(axis).names.map(groupKey));
    return axis !== given && groups.every((group) => keys.has(groupKey(group)));
  });
  const axis = names.axisNamed(heading) ?? (fitting.length === 1 ? fitting[0] : given);
  return axis === given ? undefined : axes[axis].name.replace(/^[^[]+/, nameText);
}
