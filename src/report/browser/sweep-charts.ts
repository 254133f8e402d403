import * as Plot from '@observablehq/plot';
import { formatChance, isEndless, roundDown } from '../../model/figures.js';
import { shorten } from '../../model/quote.js';
import type { Standing } from '../../model/sweep-result.js';
import { figure } from '../content/phrases.js';
import type { Sample, SweepChart } from '../content/sweep.js';
import { asChart, FONT_SIZE, tickFormat } from './chart.js';

export type Quantity = 'value' | 'delta';

/** How a chart marks a point that does not hold, and what the mark means. */
export const MARKS: Partial<Record<Standing, { readonly sign: string; readonly meaning: string }>> = {
  missed: { sign: '✗', meaning: 'misses the threshold, so it has no δ' },
  fails: { sign: '!', meaning: 'fails the require' },
  unproved: { sign: '?', meaning: 'is unproved' },
  refused: { sign: '–', meaning: 'cannot run' },
};

const COLOUR = 'var(--series-0)';
const HARM = 'var(--harm)';
const LETTER = 0.62 * FONT_SIZE;
const AXIS = { labelAnchor: 'center', labelArrow: 'none' } as const;
const SIGN = {
  fill: HARM,
  stroke: 'var(--paper)',
  strokeWidth: 3,
  fontWeight: 700,
  fontSize: 15,
  title: 'title',
  className: 'setback',
};
const ROW_HEIGHT = 30;
const TALLEST = 720;

export function quantityName({ scale }: SweepChart, quantity: Quantity): string {
  return quantity === 'delta' ? 'admissible δ' : `nominal ${scale.noun}`;
}

export function formatQuantity(quantity: Quantity, amount: number): string {
  if (quantity === 'delta') return String(roundDown(amount, 3));
  return amount > 0.5 && amount < 1 ? formatChance(amount) : figure(amount, Math.abs(amount) < 1 ? 3 : 5);
}

export function amountsOf({ samples }: SweepChart, quantity: Quantity): number[] {
  return samples.flatMap((sample) => finite(sample[quantity]) ?? []);
}

function finite(amount: number | undefined): number | undefined {
  return amount === undefined || isEndless(amount) ? undefined : amount;
}

function signOf({ standing }: Sample): string {
  return MARKS[standing]?.sign ?? '';
}

/** Against one constant. A point with no figure breaks the line, and is marked at the foot of the chart. */
export function drawLine(chart: SweepChart, quantity: Quantity, width: number): SVGElement {
  const [name] = chart.axes;
  const x = ({ at }: Sample): number => at[name];
  const y = (sample: Sample): number | undefined => finite(sample[quantity]);
  const samples = chart.samples.toSorted((a, b) => x(a) - x(b));
  const thresholds = quantity === 'value' ? samples.filter(({ threshold }) => threshold !== undefined) : [];
  const marked = samples.filter(signOf);
  const isWhole = samples.every((sample) => Number.isInteger(x(sample)));
  const label = quantityName(chart, quantity);
  const longest = Math.max(0, ...amountsOf(chart, quantity).map((amount) => figure(amount, 3).length + 1));
  return asChart(
    Plot.plot({
      width,
      height: 280,
      marginTop: 22,
      marginBottom: 44,

      marginLeft: Math.max(64, 34 + LETTER * longest),
      ariaLabel: `${label} against ${name}`,
      x: {
        ...AXIS,
        label: shorten(name, 40),
        inset: 14,
        domain: [x(samples[0]), x(samples[samples.length - 1])],
        ticks: isWhole && samples.length <= 8 ? samples.map(x) : width / 90,
        tickFormat,
      },
      y: { ...AXIS, label, nice: true, zero: quantity === 'delta', ticks: 6, tickFormat, grid: true, inset: 10 },
      marks: [
        Plot.frame({ anchor: 'left', strokeOpacity: 0.6 }),
        Plot.frame({ anchor: 'bottom', strokeOpacity: 0.6 }),
        Plot.line(thresholds, { x, y: 'threshold', strokeOpacity: 0.7, strokeWidth: 1, strokeDasharray: '3 3' }),
        Plot.line(samples, { x, y, stroke: COLOUR, strokeOpacity: 0.35 }),
        Plot.dot(samples, { x, y, r: samples.length > 60 ? 2 : 4, fill: COLOUR, title: 'title', className: 'points' }),
        Plot.text(marked, { ...SIGN, x, y, dy: -13, text: signOf }),
        Plot.text(
          marked.filter((sample) => y(sample) === undefined),
          { ...SIGN, x, frameAnchor: 'bottom', dy: -3, text: signOf },
        ),
      ],
    }),
  );
}

/** The last constant runs across. There is a row for each combination of the others. */
export function drawHeatMap(chart: SweepChart, quantity: Quantity, width: number): SVGElement {
  const [across, down] = [chart.axes[chart.axes.length - 1], chart.axes.slice(0, -1)];
  const x = ({ at }: Sample): string => String(at[across]);
  const y = ({ at }: Sample): string => down.map((name) => at[name]).join(', ');
  const samples = chart.samples.toSorted(
    (a, b) => chart.axes.map((name) => a.at[name] - b.at[name]).find(Boolean) ?? 0,
  );
  const [columns, rows] = [x, y].map((of) => [...new Set(samples.map(of))]);
  const longest = (texts: readonly string[]): number => LETTER * Math.max(...texts.map(({ length }) => length));
  const marginLeft = Math.min(40 + longest(rows), width / 2);
  const [cellWidth, cellHeight] = [(width - marginLeft) / columns.length, Math.min(ROW_HEIGHT, TALLEST / rows.length)];
  const every = (texts: readonly string[], step: number): string[] =>
    texts.filter((_, index) => index % Math.ceil(step) === 0);

  const amounts = amountsOf(chart, quantity);
  const [least, most] = [Math.min(...amounts), Math.max(...amounts)];
  const strength = (sample: Sample): number => {
    const amount = finite(sample[quantity]);
    return amount === undefined ? 0 : 0.1 + 0.55 * (most > least ? (amount - least) / (most - least) : 0.5);
  };
  const written = (sample: Sample): string => {
    const amount = sample[quantity];
    return `${signOf(sample)} ${amount === undefined ? '' : formatQuantity(quantity, amount)}`.trim();
  };
  const hasRoom = cellHeight >= 16 && cellWidth >= longest(samples.map(written));
  return asChart(
    Plot.plot({
      width,
      height: Math.max(cellHeight * rows.length, 90) + 52,
      marginTop: 8,
      marginRight: 0,
      marginBottom: 44,
      marginLeft,
      padding: 0.04,
      round: false,
      ariaLabel: `${quantityName(chart, quantity)} against ${chart.axes.join(', ')}`,
      x: {
        ...AXIS,
        type: 'band',
        label: shorten(across, 40),
        domain: columns,
        ticks: every(columns, (longest(columns) + 8) / cellWidth),
      },
      y: {
        ...AXIS,
        type: 'band',
        label: shorten(down.join(', '), 40),
        domain: rows,
        ticks: every(rows, 15 / cellHeight),
      },
      opacity: { type: 'identity' },
      marks: [
        Plot.cell(samples, { x, y, fill: COLOUR, fillOpacity: strength, title: 'title', className: 'points' }),
        hasRoom
          ? Plot.text(
              samples.filter((sample) => !signOf(sample)),
              { x, y, text: written, title: 'title' },
            )
          : null,
        Plot.text(samples.filter(signOf), {
          ...SIGN,
          x,
          y,
          text: hasRoom ? written : signOf,
          fontSize: Math.min(FONT_SIZE, cellHeight, cellWidth),
        }),
      ],
    }),
  );
}
