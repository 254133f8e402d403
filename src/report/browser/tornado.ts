import * as Plot from '@observablehq/plot';
import { isEndless } from '../../model/figures.js';
import { shorten } from '../../model/quote.js';
import type { RunResult } from '../../model/result.js';
import { scaleOfRun } from '../../model/scale.js';
import { ONE_AT_A_TIME, tornadoOf, type TornadoBar } from '../../model/tornado.js';
import { asChart, FONT_SIZE, tickFormat } from './chart.js';
import { html, type Child } from './dom.js';
import { caption, heading, linkedRows, table, tableRow, type Column } from './widgets.js';

const ROW_HEIGHT = 30;
const LONGEST_NAME = 24;
const CHARACTER_WIDTH = 0.62 * FONT_SIZE;
/** Beside the bars, as a share of their span: room for an endless one to reach past the others. */
const PADDING = 0.06;

const COLUMNS: readonly Column[] = [
  { title: 'Constant' },
  { title: 'Stated range' },
  ...['Least', 'at', 'Greatest', 'at'].map((title): Column => ({ title, kind: 'number' })),
  { title: '' },
];

/** Nothing without stated ranges. */
export function drawTornado(result: RunResult, width: number): Child[] {
  const bars = tornadoOf(result);
  if (bars.length === 0) return [];
  const rows = bars.map(({ name, range, least, greatest, remark }) =>
    linkedRows(tableRow(COLUMNS, [name, range, least.text, least.at, greatest.text, greatest.at, remark])),
  );
  return [
    heading('h2', 'Tornado diagram'),
    caption(
      `Each bar reaches from the least to the greatest ${scaleOfRun(result).noun} over one constant's whole stated range, the widest first. `,
      'The part beyond the threshold is red. ',
      bars.length > 1 && ONE_AT_A_TIME,
    ),
    html('figure', { class: 'charts' }, tornadoChart(result, bars, width)),
    table('The figures of the tornado diagram', COLUMNS, rows),
  ];
}

function tornadoChart(result: RunResult, bars: readonly TornadoBar[], width: number): SVGElement {
  const scale = scaleOfRun(result);
  const [nominal, threshold] = [scale.of(result.nominalValue), scale.of(result.threshold)];
  const finite = [nominal, threshold, ...bars.flatMap(({ least, greatest }) => [least.value, greatest.value])].filter(
    (value) => !isEndless(value),
  );
  const padding = PADDING * (Math.max(...finite) - Math.min(...finite) || 1);
  const [from, to] = [Math.min(...finite) - padding, Math.max(...finite) + padding];
  const isLessBetter = scale.showsFailure || result.objective === 'cost';
  const partWithin = (low: number, high: number, fill: string, className: string): Plot.Markish =>
    Plot.barX(
      bars.filter(({ least, greatest }) => least.value < high && greatest.value > low),
      {
        y: 'name',
        x1: ({ least }: TornadoBar) => Math.max(least.value, low),
        x2: ({ greatest }: TornadoBar) => Math.min(greatest.value, high),
        title: ({ name, range, least, greatest }: TornadoBar) =>
          `${name} in ${range}: ${least.text} to ${greatest.text}`,
        fill,
        className,
      },
    );
  // The two labels lean away from each other, so that they never overlap.
  const line = (x: number, other: number, name: string, strokeDasharray?: string): Plot.Markish => [
    Plot.ruleX([x], { strokeDasharray, className: name }),
    Plot.text([x], {
      x: Plot.identity,
      text: () => name,
      frameAnchor: 'top',
      textAnchor: x < other || (x === other && strokeDasharray) ? 'end' : 'start',
      dy: -16,
    }),
  ];
  const longestName = Math.max(...bars.map(({ name }) => Math.min(name.length, LONGEST_NAME)));
  return asChart(
    Plot.plot({
      width,
      height: 70 + ROW_HEIGHT * bars.length,
      marginTop: 26,
      marginRight: 40,
      marginBottom: 44,
      marginLeft: Math.max(48, 16 + CHARACTER_WIDTH * longestName),
      ariaLabel: 'Tornado diagram',
      x: {
        label: scale.noun.replace(/^./, (first) => first.toUpperCase()),
        labelAnchor: 'center',
        labelArrow: 'none',
        domain: [from, to],
        ticks: width / 110,
        tickFormat,
      },
      y: {
        label: null,
        domain: bars.map(({ name }) => name),
        tickFormat: (name: string) => shorten(name, LONGEST_NAME),
        tickSize: 0,
        padding: 0.3,
      },
      marks: [
        Plot.frame({ anchor: 'bottom', strokeOpacity: 0.6 }),
        partWithin(isLessBetter ? from : threshold, isLessBetter ? threshold : to, 'var(--series-0)', 'kept'),
        partWithin(isLessBetter ? threshold : from, isLessBetter ? to : threshold, 'var(--harm)', 'missed'),
        line(nominal, threshold, 'nominal'),
        line(threshold, nominal, 'threshold', '3 3'),
      ],
    }),
  );
}
