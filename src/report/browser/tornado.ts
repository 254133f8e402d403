import * as Plot from '@observablehq/plot';
import { capitalised } from '../../model/phrases.js';
import { shorten } from '../../model/quote.js';
import type { RunResult } from '../../model/result.js';
import { scaleOfRun } from '../../model/scale.js';
import { ONE_AT_A_TIME, tornadoOf, type TornadoBar } from '../../model/tornado.js';
import { axisOver, chartScale, onAxis, type Axis } from '../content/axis.js';
import { fileName } from '../content/phrases.js';
import { html, type Child } from './dom.js';
import { drawFigure } from './figure.js';
import { asChart, frameLine, LETTER_WIDTH, scaleOptions, TITLED } from './plot.js';
import { lookOf, PAINTS, type Medium } from './series.js';
import { caption, heading, linkedRows, table, tableRow, type Column } from './widgets.js';

const ROW_HEIGHT = 30;
const LONGEST_NAME = 24;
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
  const { noun } = chartScale(result, [result]);
  const picture = {
    title: `${capitalised(noun)} over the range of each constant`,
    fileName: fileName(result.name, 'tornado.svg'),
    draw: (room: number, medium: Medium) => tornadoChart(result, bars, room, medium),
  };
  return [
    heading('h2', 'Tornado diagram'),
    caption(
      `Each bar reaches from the least to the greatest ${noun} while one constant goes over its whole stated range. The widest bar comes first. `,
      'The part of a bar that misses the threshold is solid red. ',
      bars.length > 1 && ONE_AT_A_TIME,
    ),
    html('div', { class: 'charts' }, drawFigure(picture, width)),
    table('The figures of the tornado diagram', COLUMNS, rows),
  ];
}

function padded(axis: Axis): Axis {
  const [from, to] = axis.domain;
  const padding = PADDING * (to - from || 1);
  return axis.isLog ? axis : { ...axis, domain: [from - padding, to + padding] };
}

function tornadoChart(result: RunResult, bars: readonly TornadoBar[], width: number, medium: Medium): SVGElement {
  const scale = chartScale(result, [result]);
  // The bars are on the scale of the text, which may already be the chance of failure.
  const endsOf = ({ least, greatest }: TornadoBar): number[] =>
    [least, greatest]
      .map(({ value }) => (scaleOfRun(result).showsFailure ? value : scale.of(value)))
      .sort((a, b) => a - b);
  const threshold = scale.of(result.threshold);
  const axis = padded(
    axisOver([scale.of(result.nominalValue), ...bars.flatMap(endsOf)], [threshold], scale.showsFailure),
  );
  const [nominal, [from, to]] = [onAxis(axis, scale.of(result.nominalValue)), axis.domain];
  const isLessBetter = scale.showsFailure || result.objective === 'cost';
  const partWithin = (low: number, high: number, paint: Plot.BarXOptions): Plot.Markish =>
    Plot.barX(
      bars.filter((bar) => endsOf(bar)[0] < high && endsOf(bar)[1] > low),
      {
        y: 'name',
        x1: (bar: TornadoBar) => Math.max(endsOf(bar)[0], low),
        x2: (bar: TornadoBar) => Math.min(endsOf(bar)[1], high),
        title: ({ name, range, least, greatest }: TornadoBar) =>
          `${name} in ${range}: ${least.text} to ${greatest.text}`,
        ...paint,
      },
    );
  // Pale against solid, so that the two parts differ in grey too.
  const { colour } = lookOf(0, medium);
  const kept = { fill: colour, fillOpacity: 0.35, stroke: colour, className: 'kept' };
  const missed = { fill: PAINTS[medium].harm, stroke: PAINTS[medium].harm, className: 'missed' };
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
      marginLeft: Math.max(48, 16 + LETTER_WIDTH * longestName),
      ariaLabel: 'Tornado diagram',
      x: { ...TITLED, ...scaleOptions(axis, width / 110), nice: false, label: capitalised(scale.noun) },
      y: {
        label: null,
        domain: bars.map(({ name }) => name),
        tickFormat: (name: string) => shorten(name, LONGEST_NAME),
        tickSize: 0,
        padding: 0.3,
      },
      marks: [
        frameLine('bottom'),
        partWithin(isLessBetter ? from : threshold, isLessBetter ? threshold : to, kept),
        partWithin(isLessBetter ? threshold : from, isLessBetter ? to : threshold, missed),
        line(nominal, threshold, 'nominal'),
        line(threshold, nominal, 'threshold', '3 3'),
      ],
    }),
  );
}
