import { formatChancesApart } from '../../model/figures.js';
import type { ConstantRange } from '../../model/outcome.js';
import type { RunResult } from '../../model/result.js';
import { formatRange } from '../../model/varied-figures.js';
import { svg, type Child } from './dom.js';
import { BAR_LENGTH, caption, heading, linkedRows, table, tableRow, type Column } from './widgets.js';

const COLUMNS: readonly Column[] = [
  { title: 'Constant' },
  { title: 'Nominal', kind: 'number' },
  { title: 'Worst', kind: 'number' },
  { title: 'Admissible on its own' },
  { title: '', kind: 'picture' },
];

/** The varied constants, if there are any. */
export function drawConstants({ varied, worstConstants, constantRanges }: RunResult): Child[] {
  if (!varied) return [];
  const rows = Object.entries(varied).map(([name, value]) => {
    const range = constantRanges?.find((each) => each.name === name);
    const [nominal, worst] = formatChancesApart(value, worstConstants?.[name] ?? value);
    const cells = [name, nominal, worstConstants && worst, range && formatRange(range), range && rangeBar(range)];
    return linkedRows(tableRow(COLUMNS, cells));
  });
  return [
    heading('h2', 'How far each constant may go'),
    caption(
      'The worst values are those of the most harmful sensor found. Each range is proved admissible while the other ',
      'constants keep their nominal values. Its bar is on a scale from 0 to 1, with a mark at the nominal value.',
    ),
    table('Varied constants', COLUMNS, rows),
  ];
}

function rangeBar({ nominal, low, high }: ConstantRange): SVGElement {
  const along = (share: number): number => share * (BAR_LENGTH - 1);
  const bar = (kind: string, from: number, to: number, y: number, height: number): SVGElement =>
    svg('rect', { class: kind, x: 0.5 + along(from), y, width: along(to - from) || 0.5, height });
  const parts = [
    bar('nominal', 0, 1, 3.5, 5),
    bar('admissible', low, high, 3.5, 5),
    bar('nominal', nominal, nominal, 0, 12),
  ];
  return svg('svg', { width: BAR_LENGTH, height: 12, 'aria-hidden': 'true' }, ...parts);
}
