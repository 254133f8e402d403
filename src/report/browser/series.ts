import { SERIES_COLOURS } from '../palette.js';
import { svg } from './dom.js';

// The three lists differ in length, so that entries stay distinct, with or without colour, when one runs out.
const DASHES = ['none', '7 4', '2 3', '10 3 2 3', '17 5', '7 3 2 3 2 3', '3 7', '14 3 5 3'];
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

export const PAINTS: Record<Medium, { readonly paper: string; readonly harm: string }> = {
  page: { paper: 'var(--paper)', harm: 'var(--harm)' },
  paper: { paper: '#fff', harm: '#9c1c16' },
};

export interface Look {
  readonly colour: string;
  readonly dash: string;
  readonly shape: string;
}

export function lookOf(index: number, medium: Medium = 'page'): Look {
  const hue = index % SERIES_COLOURS.light.length;
  return {
    colour: medium === 'page' ? `var(--series-${hue})` : SERIES_COLOURS.light[hue],
    dash: DASHES[index % DASHES.length],
    shape: SHAPES[index % SHAPES.length],
  };
}

/** Solid; or, around so many other markers, an outline that is large enough to hold them. */
export function marker({ colour, shape }: Look, x: number, y: number, around = 0): SVGElement {
  const scale = around === 0 ? 1.1 : 1.3 + 0.8 * around;
  const paint = around === 0 ? { fill: colour } : { fill: 'none', stroke: colour, 'stroke-width': 1.5 / scale };
  return svg('path', { d: shape, ...paint, transform: `translate(${x} ${y}) scale(${scale})` });
}

export const SWATCH_WIDTH = 48;

/** The marker is at the end, where it leaves the pattern of the dashes whole. */
export function swatch(look: Look): SVGElement {
  const end = SWATCH_WIDTH - 7;
  return svg(
    'svg',
    { class: 'swatch', width: SWATCH_WIDTH, height: 18, 'aria-hidden': 'true' },
    svg('path', { d: `M0 9H${end}`, stroke: look.colour, 'stroke-width': 2, 'stroke-dasharray': look.dash }),
    marker(look, end, 9),
  );
}
