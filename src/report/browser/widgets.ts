import { formatCount } from '../../model/counts.js';
import type { Place } from '../../model/diagnostic.js';
import { omission } from '../content/phrases.js';
import { placeText } from '../content/verdict.js';
import { fill, html, svg, type Child } from './dom.js';
import { editor } from './host.js';

export const BAR_LENGTH = 130;

/** Something that the reader has switched on or off. */
export interface Switch {
  readonly key: string;
  readonly isOn: boolean;
  flip(): void;
}

export interface Column {
  readonly title: string;
  /** A class of the style sheet. */
  readonly kind?: 'number' | 'outcome' | 'range' | 'picture' | 'source';
}

export function button(key: string, label: string, act: () => void, description?: string): HTMLButtonElement {
  const element = html('button', { type: 'button', 'data-key': key, 'aria-label': description }, label);
  element.addEventListener('click', act);
  return element;
}

export function heading(level: 'h2' | 'h3', title: string, ...tools: Child[]): HTMLElement {
  return html('div', { class: 'heading' }, html(level, {}, title), html('div', { class: 'tools' }, ...tools));
}

export function caption(...text: Child[]): HTMLElement {
  return html('p', { class: 'caption' }, ...text);
}

/** A link in the editor, and plain text elsewhere. */
export function source(key: string, place: Place | undefined): Child {
  if (!place) return undefined;
  const text = placeText(place);
  // A narrow table has room for the line alone.
  const cut = place.range ? text.lastIndexOf(':') : 0;
  const parts = [html('span', { class: 'file' }, text.slice(0, cut)), text.slice(cut)];
  if (!editor) return html('span', { class: 'place', title: text }, ...parts);
  const link = button(key, '', () => editor?.postMessage({ type: 'reveal', place }), text);
  return fill(link, { class: 'place link', title: text }, parts);
}

/** A click anywhere on these rows follows their link, unless it selected text. */
export function linkedRows(...rows: HTMLElement[]): HTMLElement {
  const group = html('tbody', {}, ...rows);
  const link = group.querySelector<HTMLElement>('.link');
  if (!link) return group;
  group.className = 'linked';
  group.addEventListener('click', ({ target }) => {
    if (target !== link && getSelection()?.isCollapsed !== false) link.click();
  });
  return group;
}

export function table(name: string, columns: readonly Column[], bodies: readonly HTMLElement[]): HTMLElement {
  const titles = columns.map(({ title, kind }) => html('th', { scope: 'col', class: kind }, title));
  return scroller(name, html('table', { 'aria-label': name }, html('thead', {}, html('tr', {}, ...titles)), ...bodies));
}

export function tableRow(columns: readonly Column[], cells: readonly Child[]): HTMLElement {
  return html('tr', {}, ...cells.map((cell, index) => html('td', { class: columns[index].kind }, cell)));
}

/** Lets wide content scroll sideways, by keyboard too. */
export function scroller(name: string, content: Element): HTMLElement {
  return html('div', { class: 'scroller', role: 'group', 'aria-label': name, tabindex: 0, 'data-key': name }, content);
}

/** The first few of a ranked list, and a footer that says what is left out and offers the rest. */
export function fold<Item>(
  items: readonly Item[],
  { few, total, what }: { few: number; total: number; what: string },
  unfolded: Switch,
): { shown: readonly Item[]; footer: Child } {
  // A button that hides only a line or two saves no room.
  const isLong = items.length > few + 2;
  const shown = unfolded.isOn || !isLong ? items : items.slice(0, few);
  const label = unfolded.isOn ? 'Show fewer' : `Show ${formatCount(items.length - few)} more`;
  const toggle = isLong && button(unfolded.key, label, unfolded.flip);
  const note = omission(shown.length, total, what);
  return { shown, footer: (toggle || note) && html('p', { class: 'caption footer' }, note, toggle) };
}

/** Two shares of `width`: a hollow bar for the nominal model, above a solid one for the worst case. */
export function barPair(nominal: number, worst: number, width: number): SVGElement[] {
  const length = (share: number): number => (share > 0 ? Math.min(share, 1) * (width - 1) : 0);
  return [
    svg('rect', { class: 'nominal', x: 0.5, y: 0.5, width: length(nominal), height: 4 }),
    svg('rect', { class: 'worst', x: 0.5, y: 7.5, width: length(worst), height: 4 }),
  ];
}

export function bars(nominal: number, worst: number): SVGElement {
  return svg('svg', { width: BAR_LENGTH, height: 12, 'aria-hidden': 'true' }, ...barPair(nominal, worst, BAR_LENGTH));
}

export function barKey(nominal: string, worst: string): HTMLElement {
  const item = (kind: string, label: string): HTMLElement => {
    const sample = svg('rect', { class: kind, x: 0.5, y: 2.5, width: 17, height: 4 });
    return html('span', {}, svg('svg', { width: 18, height: 9, 'aria-hidden': 'true' }, sample), ` ${label}`);
  };
  return html('span', { class: 'bar-key' }, item('nominal', nominal), item('worst', worst));
}
