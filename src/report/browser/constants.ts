import { formatChancesApart } from '../../model/figures.js';
import { nounOfParts } from '../../model/moving.js';
import type { ConstantRange } from '../../model/outcome.js';
import type { RunResult } from '../../model/result.js';
import { formatCovered, formatRange } from '../../model/varied-figures.js';
import { svg, type Child } from './dom.js';
import { BAR_LENGTH, caption, heading, linkedRows, table, tableRow, type Column } from './widgets.js';

const STATED: readonly Column[] = [{ title: 'Stated range' }, { title: 'Admissible all at once' }];

/** The varied constants, if there are any. */
export function drawConstants(result: RunResult): Child[] {
  const { varied, statedRanges, worstConstants, constantRanges } = result;
  if (!varied) return [];
  const columns: Column[] = [
    { title: 'Constant' },
    { title: 'Nominal', kind: 'number' },
    { title: 'Worst', kind: 'number' },
    ...(statedRanges ? STATED : []),
    { title: 'Admissible on its own' },
    { title: '', kind: 'picture' },
  ];
  const rows = Object.entries(varied).map(([name, value]) => {
    const range = constantRanges?.find((each) => each.name === name);
    const [nominal, worst] = formatChancesApart(value, worstConstants?.[name] ?? value);
    const stated = statedRanges?.[name];
    const covered = stated ? [1, result.delta].map((share) => formatCovered(value, stated, share)) : [];
    const cells = [
      name,
      nominal,
      worstConstants && worst,
      ...covered,
      range && formatRange(range),
      range && rangeBar(range),
    ];
    return linkedRows(tableRow(columns, cells));
  });
  return [
    heading('h2', 'How far each constant may go'),
    caption(
      `The column "Worst" has the values in the most harmful ${nounOfParts(result.moving)} that was found. `,
      statedRanges &&
        'The column "Admissible all at once" is proved to meet the threshold even if all the constants move together. ',
      'The column "Admissible on its own" is proved only while the other constants keep their nominal values. ',
      `The bar shows that interval within ${statedRanges ? 'the stated range' : 'the range from 0 to 1'}, with a mark at the nominal value.`,
    ),
    table('Varied constants', columns, rows),
  ];
}

function rangeBar({ nominal, low, high, stated = { low: 0, high: 1 } }: ConstantRange): SVGElement {
  const along = (value: number): number => ((value - stated.low) / (stated.high - stated.low) || 0) * (BAR_LENGTH - 1);
  const bar = (kind: string, from: number, to: number, y: number, height: number): SVGElement =>
    svg('rect', { class: kind, x: 0.5 + along(from), y, width: along(to) - along(from) || 0.5, height });
  const parts = [
    bar('nominal', stated.low, stated.high, 3.5, 5),
    bar('admissible', low, high, 3.5, 5),
    bar('nominal', nominal, nominal, 0, 12),
  ];
  return svg('svg', { width: BAR_LENGTH, height: 12, 'aria-hidden': 'true' }, ...parts);
}
