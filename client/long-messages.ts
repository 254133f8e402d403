import { Disposable, Uri, ViewColumn, window, workspace } from 'vscode';
import type { LongMessage } from '../server/protocol.js';
import type { Server } from './server.js';

const SCHEME = 'leeway-message';
const DETAILS = 'Details';
/** Of an editor that shares the window with another. */
const LINE = /(.{1,72})(?: |$)/g;
const BETWEEN_SENTENCES = /(?<=[.?]) (?=[\p{Lu}'"δ])/gu;

/** F8 and the Problems view do not wrap a diagnostic, and its last sentence is the one that says what to do. */
export function oneSentenceALine(message: string): string {
  return message.replace(BETWEEN_SENTENCES, '\n');
}

/** VS Code cuts a notification to one line unless it has a button. This one's opens the whole text beside the file. */
export function showLongMessages(server: Server): Disposable {
  const opened: string[] = [];
  const show = async ({ severity, summary, paragraphs }: LongMessage): Promise<void> => {
    const notify = {
      error: window.showErrorMessage,
      warning: window.showWarningMessage,
      info: window.showInformationMessage,
    }[severity];
    if (!(await notify(summary, DETAILS))) return;
    const number = opened.push(paragraphs.map((paragraph) => paragraph.replace(LINE, '$1\n')).join('\n'));
    const uri = Uri.from({ scheme: SCHEME, path: `/Leeway message ${number}.txt`, query: String(number) });
    await window.showTextDocument(uri, { viewColumn: ViewColumn.Beside, preview: true });
  };
  return Disposable.from(
    workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: ({ query }) => opened[Number(query) - 1],
    }),
    server.listen('leeway/longMessage', (message) => void show(message)),
  );
}
