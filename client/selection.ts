import { Uri, window } from 'vscode';
import type { Selection } from '../server/protocol.js';

/** What a command is about. A lens gives a selection, a menu gives a file, and the palette leaves it to the cursor. */
export function selectionOf(argument?: Selection | Uri): Selection {
  if (argument instanceof Uri) return { uri: argument.toString() };
  if (argument) return argument;
  const editor = window.activeTextEditor;
  if (!editor) throw new Error('Put the cursor in a model file first.');
  return { uri: editor.document.uri.toString(), line: editor.selection.active.line };
}
