// What all charts share: their type, their axes, and how a plot is fitted into the page.
import * as Plot from '@observablehq/plot';
import type { Axis } from '../content/axis.js';
import { figure } from '../content/phrases.js';
import { fill } from './dom.js';

export const FONT_SIZE = 12;
export const LETTER_WIDTH = 0.62 * FONT_SIZE;
export const THRESHOLD = 'threshold';
/** On the right of a chart, for the name of that line. */
export const THRESHOLD_MARGIN = 16 + LETTER_WIDTH * THRESHOLD.length;
export const TITLED = { labelAnchor: 'center', labelArrow: 'none' } as const;

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const MOST_LOG_TICKS = 7;

export function tickFormat(value: number): string {
  return figure(value, 8).replace(/^-/, '−');
}

/** The options of Plot for an axis of values, with about so many ticks. */
export function scaleOptions({ domain, isLog, hasFloor }: Axis, ticks: number): Plot.ScaleOptions {
  if (!isLog) return { domain, nice: true, ticks, tickFormat };
  const [from, to] = domain.map((end) => Math.round(Math.log10(end)));
  const isShort = to - from <= 2;
  const step = Math.ceil((to - from + 1) / MOST_LOG_TICKS);
  const powers = Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, at) => from + at * step);
  const values = powers.flatMap((power) =>
    (isShort && power < to ? [1, 2, 5] : [1]).map((lead) => Number(`${lead}e${power}`)),
  );
  const format = (value: number): string =>
    (hasFloor && value === domain[0] ? '≤' : '') + (isShort ? tickFormat(value) : powerOfTen(value));
  return { type: 'log', domain, ticks: values, tickFormat: format };
}

function powerOfTen(value: number): string {
  const digits = String(-Math.round(Math.log10(value)));
  return value === 1 ? '1' : `10⁻${digits.replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}

/** Room on the left for an axis's title beside its longest tick. */
export function marginFor({ domain: [from, to], isLog }: Axis): number {
  const step = 10 ** Math.floor(Math.log10((to - from) / 3)) || 1;
  const ticks = [from, to, to - step].map((end) => tickFormat(Math.round(end / step) * step));
  const longest = isLog ? 6 : Math.max(...ticks.map(({ length }) => length));
  return Math.max(60, 34 + LETTER_WIDTH * longest);
}

export function frameLine(anchor: 'left' | 'bottom'): Plot.Markish {
  return Plot.frame({ anchor, strokeOpacity: 0.6 });
}

/** Fits a plot into the page. */
export function asChart(plot: Element, additions: readonly SVGElement[] = []): SVGElement {
  // The policy forbids Plot's own style element; the page's style sheet stands in for it.
  plot.querySelector('style')?.remove();
  const attributes = { class: 'chart', role: 'img', 'font-size': FONT_SIZE, 'font-family': 'inherit' };
  return fill(plot as SVGElement, attributes, additions);
}
