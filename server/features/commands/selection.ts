import { ErrorCodes, ResponseError } from 'vscode-languageserver';
import type { Declared } from '../../../src/analysis/tasks/survey.js';
import type { Editor } from '../../editor/editor.js';
import type { Selection } from '../../protocol.js';
import { member } from '../../editor/settings.js';
import type { Snapshot } from '../../documents/snapshot.js';
import type { SnapshotStore } from '../../documents/snapshot-store.js';

/** A command that cannot be carried out. Its message is for the user. */
export class CommandFailure extends Error {
  override readonly name = 'CommandFailure';
}

const KINDS = { models: 'model', controllers: 'controller', blocks: 'robustness block' };

export function readSelection(argument: unknown): Selection {
  const [uri, name, line] = ['uri', 'name', 'line'].map((key) => member(argument, key) ?? undefined);
  const isValid =
    typeof uri === 'string' &&
    (name === undefined || typeof name === 'string') &&
    (line === undefined || typeof line === 'number');
  if (isValid) return { uri, name, line };
  throw new ResponseError(ErrorCodes.InvalidParams, 'Expected one argument: { uri, name?, line? }.');
}

/** The present state of the selected file, which must be open and free of errors. */
export async function selectedSnapshot({ uri }: Selection, snapshots: SnapshotStore): Promise<Snapshot> {
  const snapshot = await snapshots.settled(uri);
  if (!snapshot) throw new CommandFailure('Open the file first.');
  if (snapshot.hasErrors) throw new CommandFailure('Correct the errors in this file, and in those it imports, first.');
  return snapshot;
}

/** The name of the declaration that is meant. It asks where that is unclear; nothing if the user does not answer. */
export async function selectedName(
  kind: keyof typeof KINDS,
  { name, line }: Selection,
  { declared }: Snapshot,
  editor: Editor,
): Promise<string | undefined> {
  const candidates: readonly Declared[] = declared?.[kind] ?? [];
  const names = candidates.map((candidate) => candidate.name);
  if (name !== undefined && names.includes(name)) return name;
  if (name !== undefined) throw new CommandFailure(`This file has no ${KINDS[kind]} named ${name}.`);
  if (!declared || names.length === 0) throw new CommandFailure(`This file has no ${KINDS[kind]}.`);
  if (names.length === 1) return names[0];

  const atCursor = [...declared.models, ...declared.controllers, ...declared.blocks]
    .filter((each) => line !== undefined && firstLine(each) <= line)
    .sort((first, second) => firstLine(first) - firstLine(second))
    .at(-1);
  return atCursor && candidates.includes(atCursor) ? atCursor.name : editor.ask(`Which ${KINDS[kind]}?`, names);
}

function firstLine({ annotation, place }: Declared): number {
  return (annotation?.place ?? place).range?.start.line ?? 0;
}
