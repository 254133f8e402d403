import { formatCount } from '../../model/counts.js';
import type { Explanation, Sensitivity, WitnessDescription, WitnessRow } from '../../model/explanation.js';
import { formatDelta, formatValue, roundUp } from '../../model/figures.js';
import { formatEnds } from '../../model/range-figures.js';
import { placeText } from './diagnostics.js';
import { indent, table } from './table.js';

const MOST_ROWS = 10;

export function explanationLines({ actions, rows, rowCount, witness }: Explanation, noun: string): string[] {
  if (rowCount === 0) return [];
  const rates = ({ atZero, atDelta }: Sensitivity): string[] => [formatValue(atZero), formatValue(atDelta)];
  const shownRows = rows.slice(0, MOST_ROWS);
  const byAction = table([
    ['action', 'at 0', 'at δ', 'on its own'],
    ...actions.map((action) => [action.action, ...rates(action), formatDelta(action.own)]),
  ]);
  return [
    '',
    `Sensitivity: ${noun} ${noun === 'cost' ? 'added' : 'lost'} per unit of δ`,
    ...(actions.length > 0 ? [...indent(byAction), ''] : []),
    ...indent(
      table([
        ['action', 'state reached', 'at 0', 'at δ', ''],
        ...shownRows.map((row) => [row.action, row.state, ...rates(row), row.place ? placeText(row.place) : '']),
      ]),
    ),
    ...indent(remainder(rowCount, shownRows.length)),
    ...witnessLines(witness, noun),
  ];
}

function witnessLines({ delta, value, rows, rowCount }: WitnessDescription, noun: string): string[] {
  const shown = rows.slice(0, MOST_ROWS);
  const heading = `Witness at δ = ${roundUp(delta, 6)}, with ${noun} ${formatValue(value, 6)}`;
  return ['', heading, ...indent([...shown.flatMap(witnessRowLines), ...remainder(rowCount, shown.length)])];
}

function witnessRowLines({
  action,
  state,
  observations,
  nominal,
  least,
  most,
  cases,
  caseCount,
}: WitnessRow): string[] {
  const rangeAt = (index: number): string => (least && most ? ` in ${formatEnds(least[index], most[index])}` : '');
  const lines = cases.map(({ probabilities, when }) => {
    const changes = observations.flatMap((name, index) =>
      Math.abs(probabilities[index] - nominal[index]) < 1e-12
        ? []
        : [`${name} ${formatValue(nominal[index])}${rangeAt(index)} → ${formatValue(probabilities[index])}`],
    );
    return `${action} in ${state}${when ? `, ${when}` : ''}: ${changes.join(', ') || 'unchanged'}`;
  });
  return [...lines, ...indent(remainder(caseCount, cases.length, 'cases'))];
}

function remainder(count: number, shown: number, what = 'rows'): string[] {
  return count > shown ? [`and ${formatCount(count - shown)} more ${what}`] : [];
}
