import { chartFile, type Picture } from './chart-file.js';
import { html, type Child } from './dom.js';
import { save } from './host.js';
import { button, heading } from './widgets.js';

export const GUTTER = 32;

/** A chart under its title, with a button that saves it. */
export function drawFigure(picture: Picture, width: number, ...tools: Child[]): HTMLElement {
  const { title, fileName } = picture;
  const saver = button(fileName, 'Save SVG', () => save(fileName, chartFile(picture)), `Save SVG of ${title}`);
  return html('figure', {}, heading('h3', title, ...tools, saver), picture.draw(width, 'page'));
}
