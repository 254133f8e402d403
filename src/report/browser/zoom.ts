import { html } from './dom.js';
import { button } from './widgets.js';

const STEP = 1.25;
const [LEAST, MOST] = [0.1, 4];

/** Buttons that scale the pictures in a box, or fit them to its width. */
export function zoomTools(box: HTMLElement, pictures: readonly SVGElement[]): HTMLElement {
  const widthOf = (picture: SVGElement): number => Number(picture.getAttribute('width'));
  const total = pictures.reduce((sum, picture) => sum + widthOf(picture), 0);
  const present = (): number => pictures[0].getBoundingClientRect().width / widthOf(pictures[0]);
  const scaleTo = (scale: number): void => {
    for (const picture of pictures) {
      const width = `${Math.floor(widthOf(picture) * Math.min(Math.max(scale, LEAST), MOST))}px`;
      Object.assign(picture.style, { width, minWidth: width, maxWidth: width });
    }
  };
  return html(
    'div',
    { class: 'tools' },
    button('smaller', '−', () => scaleTo(present() / STEP), 'Zoom out'),
    button('larger', '+', () => scaleTo(present() * STEP), 'Zoom in'),
    button('fit', 'Fit', () => scaleTo(Math.min(box.clientWidth / total, 1)), 'Fit the graph to the page'),
  );
}
