import { SERIES_COLOURS } from '../palette.js';
import { svg } from './dom.js';

// The three lists differ in length, so that entries stay distinct, with or without colour, when one runs out.
const DASHES = ['none', '7 4', '1.5 4', '10 4 1.5 4', '14 6'];
const SHAPES = [
  'M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0Z',
  'M0-6L6 0L0 6L-6 0Z',
  'M-4-4H4V4H-4Z',
  'M0-6L5.5 4H-5.5Z',
  'M0 6L5.5-4H-5.5Z',
  'M-2-5H2V-2H5V2H2V5H-2V2H-5V-2H-2Z',
  'M6 0L-4 5.5V-5.5Z',
];

/** The page follows its theme; a saved chart has fixed colours for white paper. */
export type Medium = 'page' | 'paper';

export interface Look {
  readonly colour: string;
  readonly dash: string;
  readonly shape: string;
  /** Every other marker is large and hollow, so that two equal answers both show. This is its filling. */
  readonly hollow?: string;
}

export function lookOf(index: number, medium: Medium = 'page'): Look {
  const hue = index % SERIES_COLOURS.light.length;
  return {
    colour: medium === 'page' ? `var(--series-${hue})` : SERIES_COLOURS.light[hue],
    dash: DASHES[index % DASHES.length],
    shape: SHAPES[index % SHAPES.length],
    hollow: index % 2 === 0 ? { page: 'var(--paper)', paper: '#fff' }[medium] : undefined,
  };
}

export function marker({ colour, shape, hollow }: Look, x: number, y: number): SVGElement {
  const paint = hollow ? { fill: hollow, stroke: colour, 'stroke-width': 1.4 } : { fill: colour };
  return svg('path', { d: shape, ...paint, transform: `translate(${x} ${y}) scale(${hollow ? 1.3 : 0.85})` });
}

export const SWATCH_WIDTH = 44;

export function swatch(look: Look): SVGElement {
  return svg(
    'svg',
    { class: 'swatch', width: SWATCH_WIDTH, height: 18, 'aria-hidden': 'true' },
    svg('path', { d: `M0 9H${SWATCH_WIDTH}`, stroke: look.colour, 'stroke-width': 2, 'stroke-dasharray': look.dash }),
    marker(look, SWATCH_WIDTH / 2, 9),
  );
}
