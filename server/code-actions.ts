import { CodeActionKind, type CodeAction, type CodeActionParams, type Command } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { STALE_ANNOTATION } from '../src/analysis/rules.js';
import type { FixArguments } from './commands/apply-fix.js';
import type { Editor } from './editor.js';
import { fileOf, overlap } from './places.js';
import type { Problem } from './problems.js';
import { COMMANDS, type Selection } from './protocol.js';

/** The fixes come from the server's own list, as the diagnostics that a client sends back may be for older text. */
export function codeActions(
  { range, context }: CodeActionParams,
  document: TextDocument,
  problems: readonly Problem[],
  editor: Editor,
): (CodeAction | Command)[] {
  if (context.only && !context.only.some((kind) => CodeActionKind.QuickFix.startsWith(kind))) return [];
  const here = problems.filter(({ diagnostic }) => overlap(diagnostic.range, range));
  const { codeActionLiterals, appliesEdits } = editor.abilities;
  if (codeActionLiterals) return here.flatMap((problem) => asLiterals(problem, document, editor));
  return appliesEdits ? here.flatMap((problem) => asCommands(problem, document)) : [];
}

function asLiterals(problem: Problem, { uri }: TextDocument, editor: Editor): CodeAction[] {
  const commands = editor.abilities.appliesEdits ? recomputations(problem, uri) : [];
  return [
    ...commands.map((command) => ({ title: command.title, command })),
    ...problem.fixes.map(({ title, edits }) => ({ title, edit: editor.editOf([[fileOf(uri), edits]]) })),
  ].map((action) => ({ ...action, kind: CodeActionKind.QuickFix, diagnostics: [problem.diagnostic] }));
}

function asCommands(problem: Problem, { uri, version }: TextDocument): Command[] {
  const fixes = problem.fixes.map(({ title, edits }) => ({
    title,
    command: COMMANDS.applyFix,
    arguments: [{ uri, version, edits } satisfies FixArguments],
  }));
  return [...recomputations(problem, uri), ...fixes];
}

function recomputations({ diagnostic }: Problem, uri: string): Command[] {
  if (diagnostic.code !== STALE_ANNOTATION.code) return [];
  const selection: Selection = { uri, line: diagnostic.range.start.line };
  return [{ title: 'Recompute the annotation', command: COMMANDS.annotate, arguments: [selection] }];
}
