import { fill, html, type Child } from './dom.js';

/**
 * A part of the page that is drawn again only when what it shows has changed.
 * Elements with a `data-key` hand their focus and scroll position on to their successors.
 */
export class Region {
  readonly element = html('section');
  private drawn?: string;
  private focusKey?: string;

  constructor(id: string) {
    this.element.id = id;
  }

  update(inputs: unknown, draw: () => Child[]): void {
    const description = JSON.stringify(inputs);
    if (description === this.drawn) return;
    this.drawn = description;

    this.noteFocus();
    const scrolls = new Map(this.keyed().map((element) => [element.dataset.key, element.scrollLeft]));
    const children = draw();
    this.element.replaceChildren();
    fill(this.element, {}, children);
    for (const element of this.keyed()) {
      const scroll = scrolls.get(element.dataset.key);
      if (scroll) element.scrollLeft = scroll;
      // Without the last test, a result that arrives would take the focus from the editor.
      if (element.dataset.key === this.focusKey && document.hasFocus()) element.focus({ preventScroll: true });
    }
  }

  /** The key outlives its element while nothing else takes the focus, since a report empties before it fills again. */
  private noteFocus(): void {
    const { activeElement } = document;
    if (activeElement !== document.body)
      this.focusKey = this.keyed().find((element) => element === activeElement)?.dataset.key;
  }

  private keyed(): (HTMLElement | SVGElement)[] {
    return [...this.element.querySelectorAll<HTMLElement | SVGElement>('[data-key]')];
  }
}
