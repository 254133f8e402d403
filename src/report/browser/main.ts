import type { ReportData } from '../../model/result.js';
import { DATA_ELEMENT, type ToPage } from '../messages.js';
import { html } from './dom.js';
import { editor } from './host.js';
import { View } from './view.js';

const view = new View();
document.body.append(view.element);
new ResizeObserver(() => requestAnimationFrame(() => view.draw())).observe(view.element);

const embedded = document.getElementById(DATA_ELEMENT)?.textContent;
if (embedded) {
  view.show(JSON.parse(embedded) as ReportData);
} else {
  const notice = html('p', { class: 'warning', role: 'alert' });
  view.element.querySelector('header')?.after(notice);
  view.show({ title: '', entries: [], complete: false });
  addEventListener('message', ({ data: message }: MessageEvent<ToPage | undefined>) => {
    if (message?.type !== 'data') return;
    notice.hidden = message.notice === undefined;
    if (notice.textContent !== message.notice) notice.textContent = message.notice ?? '';
    view.show(message.data);
  });
  editor?.postMessage({ type: 'ready' });
}
