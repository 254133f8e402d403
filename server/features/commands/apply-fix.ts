import { ErrorCodes, ResponseError, TextEdit } from 'vscode-languageserver';
import type { Editor } from '../../editor/editor.js';
import type { OpenDocuments } from '../../documents/open-documents.js';
import { fileOf } from '../../documents/places.js';
import { member } from '../../editor/settings.js';
import { CommandFailure } from './selection.js';

export interface FixArguments {
  readonly uri: string;
  readonly version: number;
  readonly edits: readonly TextEdit[];
}

export function readFixArguments(argument: unknown): FixArguments {
  const [uri, version, edits] = ['uri', 'version', 'edits'].map((key) => member(argument, key));
  if (typeof uri === 'string' && typeof version === 'number' && Array.isArray(edits) && edits.every(TextEdit.is)) {
    return { uri, version, edits };
  }
  throw new ResponseError(ErrorCodes.InvalidParams, 'Expected the argument that the code action gave.');
}

export async function applyFix(
  { uri, version, edits }: FixArguments,
  documents: OpenDocuments,
  editor: Editor,
): Promise<void> {
  if (documents.get(uri)?.version !== version) throw new CommandFailure('The text has changed. Ask for the fix again.');
  const applied = await editor.apply('Quick fix', editor.editOf([[fileOf(uri), edits]]));
  if (!applied) throw new CommandFailure('The editor did not accept the fix.');
}
