import { CodeActionKind, type CodeAction, type CodeActionParams, type Command } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { STALE_ANNOTATION } from '../../src/analysis/rules.js';
import type { FixArguments } from './commands/apply-fix.js';
import type { Editor } from '../editor/editor.js';
import { fileOf, overlap } from '../documents/places.js';
import type { FixableDiagnostic } from './diagnostic-feed.js';
import { COMMANDS, type Selection } from '../protocol.js';

/** The fixes come from the server's own list, as the diagnostics that a client sends back may be for older text. */
export function codeActions(
  { range, context }: CodeActionParams,
  document: TextDocument,
  diagnostics: readonly FixableDiagnostic[],
  editor: Editor,
): (CodeAction | Command)[] {
  if (context.only && !context.only.some((kind) => CodeActionKind.QuickFix.startsWith(kind))) return [];
  const here = diagnostics.filter(({ diagnostic }) => overlap(diagnostic.range, range));
  const { codeActionLiterals, appliesEdits } = editor.abilities;
  if (codeActionLiterals) return here.flatMap((fixable) => asLiterals(fixable, document, editor));
  return appliesEdits ? here.flatMap((fixable) => asCommands(fixable, document)) : [];
}

function asLiterals(fixable: FixableDiagnostic, { uri }: TextDocument, editor: Editor): CodeAction[] {
  const commands = editor.abilities.appliesEdits ? recomputations(fixable, uri) : [];
  return [
    ...commands.map((command) => ({ title: command.title, command })),
    ...fixable.fixes.map(({ title, edits }) => ({ title, edit: editor.editOf([[fileOf(uri), edits]]) })),
  ].map((action) => ({ ...action, kind: CodeActionKind.QuickFix, diagnostics: [fixable.diagnostic] }));
}

function asCommands(fixable: FixableDiagnostic, { uri, version }: TextDocument): Command[] {
  const fixes = fixable.fixes.map(({ title, edits }) => ({
    title,
    command: COMMANDS.applyFix,
    arguments: [{ uri, version, edits } satisfies FixArguments],
  }));
  return [...recomputations(fixable, uri), ...fixes];
}

function recomputations({ diagnostic }: FixableDiagnostic, uri: string): Command[] {
  if (diagnostic.code !== STALE_ANNOTATION.code) return [];
  const selection: Selection = { uri, line: diagnostic.range.start.line };
  return [{ title: 'Recompute the annotation', command: COMMANDS.annotate, arguments: [selection] }];
}
