import * as Plot from '@observablehq/plot';
import { formatChance, isEndless, roundDown } from '../../model/figures.js';
import { capitalised } from '../../model/phrases.js';
import { shorten } from '../../model/quote.js';
import type { Standing } from '../../model/sweep-result.js';
import { axisOver, onAxis, type Axis } from '../content/axis.js';
import { figure } from '../content/phrases.js';
import type { Sample, SweepChart } from '../content/sweep.js';
import {
  asChart,
  FONT_SIZE,
  frameLine,
  LETTER_WIDTH,
  marginFor,
  scaleOptions,
  THRESHOLD,
  THRESHOLD_MARGIN,
  tickFormat,
  TITLED,
} from './plot.js';
import { lookOf, PAINTS, type Medium } from './series.js';

export type Quantity = 'value' | 'delta';

/** How a chart marks a point that does not hold, and what the mark means. */
export const MARKS: Partial<Record<Standing, { readonly sign: string; readonly meaning: string }>> = {
  missed: { sign: '✗', meaning: 'misses the threshold, so it has no δ' },
  fails: { sign: '!', meaning: 'does not reach the required δ' },
  unproved: { sign: '?', meaning: 'is neither proved nor disproved' },
  refused: { sign: '–', meaning: 'could not be run' },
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

function signStyle(medium: Medium): Plot.TextOptions {
  const { harm, paper } = PAINTS[medium];
  return {
    fill: harm,
    stroke: paper,
    strokeWidth: 3,
    fontWeight: 700,
    fontSize: 15,
    title: 'title',
    className: 'setback',
  };
}

function axisOf(chart: SweepChart, quantity: Quantity): Axis {
  const amounts = amountsOf(chart, quantity);
  if (quantity === 'delta') return axisOver([0, ...amounts, ...(amounts.some(Boolean) ? [] : [1])], [], false);
  const thresholds = chart.samples.flatMap(({ threshold }) => threshold ?? []);
  return axisOver(amounts, thresholds, chart.scale.showsFailure);
}

function signOf({ standing }: Sample): string {
  return MARKS[standing]?.sign ?? '';
}

/** Against one constant. A point with no figure breaks the line, and is marked at the foot of the chart. */
export function drawLine(chart: SweepChart, quantity: Quantity, width: number, medium: Medium): SVGElement {
  const [name] = chart.axes;
  const axis = axisOf(chart, quantity);
  const placed = (amount: number | undefined): number | undefined =>
    amount === undefined ? amount : onAxis(axis, amount);
  const x = ({ at }: Sample): number => at[name];
  const y = (sample: Sample): number | undefined => placed(finite(sample[quantity]));
  const samples = chart.samples.toSorted((a, b) => x(a) - x(b));
  const thresholds = quantity === 'value' ? samples.filter(({ threshold }) => threshold !== undefined) : [];
  const marked = samples.filter(signOf);
  const isWhole = samples.every((sample) => Number.isInteger(x(sample)));
  const label = capitalised(quantityName(chart, quantity));
  const [{ colour }, sign] = [lookOf(0, medium), signStyle(medium)];
  return asChart(
    Plot.plot({
      width,
      height: 280,
      marginTop: 22,
      marginRight: THRESHOLD_MARGIN,
      marginBottom: 44,
      marginLeft: marginFor(axis),
      ariaLabel: `${label} against ${name}`,
      x: {
        ...TITLED,
        label: shorten(name, 40),
        inset: 14,
        domain: [x(samples[0]), x(samples[samples.length - 1])],
        ticks: isWhole && samples.length <= 8 ? samples.map(x) : width / 90,
        tickFormat,
      },
      y: { ...TITLED, ...scaleOptions(axis, 6), label, grid: true, inset: 10 },
      marks: [
        frameLine('left'),
        frameLine('bottom'),
        Plot.line(thresholds, { x, y: 'threshold', strokeOpacity: 0.7, strokeWidth: 1, strokeDasharray: '3 3' }),
        Plot.text(thresholds.slice(-1), { x, y: 'threshold', text: () => THRESHOLD, textAnchor: 'start', dx: 10 }),
        Plot.line(samples, { x, y, stroke: colour, strokeOpacity: 0.5 }),
        Plot.dot(samples, { x, y, r: samples.length > 60 ? 2 : 4, fill: colour, title: 'title', className: 'points' }),
        Plot.text(marked, { ...sign, x, y, dy: -13, text: signOf }),
        Plot.text(
          marked.filter((sample) => y(sample) === undefined),
          { ...sign, x, frameAnchor: 'bottom', dy: -3, text: signOf },
        ),
      ],
    }),
  );
}

/** The last constant runs across. There is a row for each combination of the others. */
export function drawHeatMap(chart: SweepChart, quantity: Quantity, width: number, medium: Medium): SVGElement {
  const [across, down] = [chart.axes[chart.axes.length - 1], chart.axes.slice(0, -1)];
  const x = ({ at }: Sample): string => String(at[across]);
  const y = ({ at }: Sample): string => down.map((name) => at[name]).join(', ');
  const samples = chart.samples.toSorted(
    (a, b) => chart.axes.map((name) => a.at[name] - b.at[name]).find(Boolean) ?? 0,
  );
  const [columns, rows] = [x, y].map((of) => [...new Set(samples.map(of))]);
  const longest = (texts: readonly string[]): number => LETTER_WIDTH * Math.max(...texts.map(({ length }) => length));
  const marginLeft = Math.min(40 + longest(rows), width / 2);
  const [cellWidth, cellHeight] = [(width - marginLeft) / columns.length, Math.min(ROW_HEIGHT, TALLEST / rows.length)];
  const every = (texts: readonly string[], step: number): string[] =>
    texts.filter((_, index) => index % Math.ceil(step) === 0);

  const axis = axisOf(chart, quantity);
  const level = (amount: number): number => (axis.isLog ? Math.log(onAxis(axis, amount)) : amount);
  const levels = amountsOf(chart, quantity).map(level);
  const [least, most] = [Math.min(...levels), Math.max(...levels)];
  const strength = (sample: Sample): number => {
    const amount = finite(sample[quantity]);
    return amount === undefined ? 0 : 0.1 + 0.55 * (most > least ? (level(amount) - least) / (most - least) : 0.5);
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
        ...TITLED,
        type: 'band',
        label: shorten(across, 40),
        domain: columns,
        ticks: every(columns, (longest(columns) + 8) / cellWidth),
      },
      y: {
        ...TITLED,
        type: 'band',
        label: shorten(down.join(', '), 40),
        domain: rows,
        ticks: every(rows, 15 / cellHeight),
      },
      opacity: { type: 'identity' },
      marks: [
        Plot.cell(samples, {
          x,
          y,
          fill: lookOf(0, medium).colour,
          fillOpacity: strength,
          title: 'title',
          className: 'points',
        }),
        hasRoom
          ? Plot.text(
              samples.filter((sample) => !signOf(sample)),
              { x, y, text: written, title: 'title' },
            )
          : null,
        Plot.text(samples.filter(signOf), {
          ...signStyle(medium),
          x,
          y,
          text: hasRoom ? written : signOf,
          fontSize: Math.min(FONT_SIZE, cellHeight, cellWidth),
        }),
      ],
    }),
  );
}
