import type { ReportData } from '../../model/result.js';
import { DATA_ELEMENT, type ToPage } from '../messages.js';
import { editor } from './host.js';
import { View } from './view.js';

const view = new View();
document.body.append(view.element);
new ResizeObserver(() => requestAnimationFrame(() => view.draw())).observe(view.element);

const embedded = document.getElementById(DATA_ELEMENT)?.textContent;
if (embedded) {
  view.show(JSON.parse(embedded) as ReportData);
} else {
  view.show({ title: '', entries: [], complete: false });
  addEventListener('message', ({ data: message }: MessageEvent<ToPage | undefined>) => {
    if (message?.type === 'data') view.show(message.data, message.notice);
  });
  editor?.postMessage({ type: 'ready' });
}
