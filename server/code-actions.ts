import { CodeActionKind, type CodeAction, type CodeActionParams } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { STALE_ANNOTATION } from '../src/analysis/rules.js';
import type { Editor } from './editor.js';
import { overlap } from './places.js';
import type { Problem } from './problems.js';
import { COMMANDS, type Selection } from './protocol.js';

/** The fixes come from the server's own list, as the diagnostics that a client sends back may be for older text. */
export function codeActions(
  { range, context }: CodeActionParams,
  { uri, version }: TextDocument,
  problems: readonly Problem[],
  editor: Editor,
): CodeAction[] {
  if (context.only && !context.only.some((kind) => CodeActionKind.QuickFix.startsWith(kind))) return [];
  return problems
    .filter(({ diagnostic }) => overlap(diagnostic.range, range))
    .flatMap(({ diagnostic, fixes }) => {
      const actions: CodeAction[] = fixes.map(({ title, edits }) => ({
        title,
        edit: editor.editOf(uri, version, edits),
      }));
      if (diagnostic.code === STALE_ANNOTATION.code)
        actions.unshift(recompute({ uri, line: diagnostic.range.start.line }));
      return actions.map((action) => ({ ...action, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic] }));
    });
}

function recompute(selection: Selection): CodeAction {
  const title = 'Recompute the annotation';
  return { title, command: { title, command: COMMANDS.annotate, arguments: [selection] } };
}
