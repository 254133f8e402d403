import { CodeActionKind, type CodeAction, type CodeActionParams, type Command } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { CONTRADICTED_ANNOTATION, STALE_ANNOTATION, UNMET_REQUIREMENT } from '../../src/analysis/rules.js';
import { UPDATE_ANNOTATION } from '../../src/analysis/tasks/annotation.js';
import { THRESHOLD_OUT_OF_REACH } from '../../src/analysis/tasks/requirement.js';
import type { FixArguments } from './commands/apply-fix.js';
import { canHarden } from './commands/harden.js';
import type { Editor } from '../editor/editor.js';
import { fileOf, overlap } from '../documents/places.js';
import type { OpenBlock } from '../documents/snapshot.js';
import type { FixableDiagnostic } from './diagnostic-feed.js';
import { COMMANDS, type HardenArguments, type Selection } from '../protocol.js';

/** The fixes come from the server's own list, as the diagnostics that a client sends back may be for older text. */
export function codeActions(
  { range, context }: CodeActionParams,
  document: TextDocument,
  diagnostics: readonly FixableDiagnostic[],
  blocks: readonly OpenBlock[],
  editor: Editor,
): (CodeAction | Command)[] {
  if (context.only && !context.only.some((kind) => CodeActionKind.QuickFix.startsWith(kind))) return [];
  const here = diagnostics.filter(({ diagnostic }) => overlap(diagnostic.range, range));
  const { codeActionLiterals, appliesEdits } = editor.abilities;
  if (codeActionLiterals) return here.flatMap((fixable) => asLiterals(fixable, document, blocks, editor));
  return appliesEdits ? here.flatMap((fixable) => asCommands(fixable, document, blocks)) : [];
}

function asLiterals(
  fixable: FixableDiagnostic,
  { uri }: TextDocument,
  blocks: readonly OpenBlock[],
  editor: Editor,
): CodeAction[] {
  const commands = editor.abilities.appliesEdits ? computations(fixable, uri, blocks) : [];
  return [
    ...commands.map((command) => ({ title: command.title, command })),
    ...fixable.fixes.map(({ title, edits }) => ({ title, edit: editor.editOf([[fileOf(uri), edits]]) })),
  ].map((action) => ({ ...action, kind: CodeActionKind.QuickFix, diagnostics: [fixable.diagnostic] }));
}

function asCommands(
  fixable: FixableDiagnostic,
  { uri, version }: TextDocument,
  blocks: readonly OpenBlock[],
): Command[] {
  const fixes = fixable.fixes.map(({ title, edits }) => ({
    title,
    command: COMMANDS.applyFix,
    arguments: [{ uri, version, edits } satisfies FixArguments],
  }));
  return [...computations(fixable, uri, blocks), ...fixes];
}

/** The fixes that take a search. */
function computations(
  { diagnostic: { code, range } }: FixableDiagnostic,
  uri: string,
  blocks: readonly OpenBlock[],
): Command[] {
  const selection: Selection = { uri, line: range.start.line };
  const harden = (title: string, untilRequired = false): Command => ({
    title,
    command: COMMANDS.harden,
    arguments: [{ ...selection, untilRequired } satisfies HardenArguments],
  });
  const annotate = (title: string): Command => ({ title, command: COMMANDS.annotate, arguments: [selection] });
  if (code === STALE_ANNOTATION.code) return [annotate('Recompute the annotation')];
  if (code === CONTRADICTED_ANNOTATION.code) return [annotate(UPDATE_ANNOTATION)];
  const block = blocks.findLast(({ declaration: { place } }) => (place.range?.start.line ?? 0) <= range.start.line);
  if (block && !canHarden(block)) return [];
  if (code === THRESHOLD_OUT_OF_REACH.code) return [harden('Harden: find a controller that meets the threshold')];
  if (code !== UNMET_REQUIREMENT.code) return [];
  return [harden('Harden until the requirement is met', true), harden('Harden as far as possible')];
}
