import { shorten } from '../../model/quote.js';
import { fill, measurer, svg } from './dom.js';
import { FONT_SIZE } from './plot.js';
import { lookOf, swatch, SWATCH_WIDTH, type Medium } from './series.js';

const WIDTH = 520;
const FONT = 'Helvetica, Arial, sans-serif';
const MARGIN = 16;
const LEGEND_LINE = 19;
const LEGEND_GAP = 20;
const NOT_IN_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

interface LegendItem {
  readonly label: string;
  /** The entry whose line it names. */
  readonly entry: number;
}

/** A chart that can be drawn for the page, and again for a file. */
export interface Picture {
  readonly title: string;
  readonly fileName: string;
  readonly legend?: readonly LegendItem[];
  /** Short lines under the legend, for what the page says in its captions. */
  readonly remarks?: readonly string[];
  /** For one that needs more than the usual width of a file. */
  readonly leastWidth?: number;
  draw(width: number, medium: Medium): SVGElement;
}

/** An SVG file of a chart and its legend, dark on white whatever the theme. */
export function chartFile(picture: Picture): string {
  const width = Math.max(WIDTH, picture.leastWidth ?? 0);
  const plot = picture.draw(width, 'paper');
  // Some programs that place figures in papers do not know `inherit`.
  fill(plot, { 'font-family': FONT, overflow: 'visible' }, []);
  const top = Number(plot.getAttribute('height')) + 4;
  const { items, rows } = legendOf(picture.legend ?? [], width, top);
  const remarks = (picture.remarks ?? []).map((remark, at) =>
    svg('text', { x: width / 2, y: top + (rows + at) * LEGEND_LINE + 13, 'text-anchor': 'middle' }, remark),
  );
  const size = { width, height: top + (rows + remarks.length) * LEGEND_LINE + 6 };
  const file = fill(
    svg('svg', { ...size, viewBox: `0 0 ${width} ${size.height}` }),
    { color: '#000', 'font-family': FONT, 'font-size': FONT_SIZE },
    [svg('title', {}, picture.title), svg('rect', { ...size, fill: '#fff' }), plot, ...items, ...remarks],
  );
  return `${new XMLSerializer().serializeToString(file).replace(NOT_IN_XML, '\uFFFD')}\n`;
}

/** In as many columns as fit, centred under the chart. */
function legendOf(legend: readonly LegendItem[], width: number, top: number): { items: SVGElement[]; rows: number } {
  const measure = measurer(`${FONT_SIZE}px ${FONT}`);
  const texts = legend.map(({ label }) => shorten(label, 64));
  const indent = SWATCH_WIDTH + 6;
  const step = indent + Math.max(0, ...texts.map(measure)) + LEGEND_GAP;
  const columns = Math.max(1, Math.min(legend.length, Math.floor((width - 2 * MARGIN + LEGEND_GAP) / step)));
  const left = Math.max(MARGIN, (width - columns * step + LEGEND_GAP) / 2);
  const items = legend.map(({ entry }, at) =>
    svg(
      'g',
      { transform: `translate(${left + (at % columns) * step} ${top + Math.floor(at / columns) * LEGEND_LINE})` },
      swatch(lookOf(entry, 'paper')),
      svg('text', { x: indent, y: 13, fill: 'currentColor' }, texts[at]),
    ),
  );
  return { items, rows: Math.ceil(legend.length / columns) };
}
