import type { FromPage } from '../messages.js';
import { html } from './dom.js';

declare const acquireVsCodeApi: (() => { postMessage(message: FromPage): void }) | undefined;

/** Absent when the page stands alone. */
export const editor = typeof acquireVsCodeApi === 'function' ? acquireVsCodeApi() : undefined;

export function save(name: string, content: string): void {
  if (editor) return editor.postMessage({ type: 'save', name, content });
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  html('a', { href, download: name }).click();
  // Some browsers read the blob only after they have asked where to put it.
  setTimeout(() => URL.revokeObjectURL(href), 600_000);
}
