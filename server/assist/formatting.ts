import type { Range, TextEdit } from 'vscode-languageserver';
import { formatEdits } from '../../src/language/format/format.js';
import type { SourceFile } from '../../src/language/generated/ast.js';
import { attempt, InputError } from '../../src/model/diagnostic.js';
import { overlap } from '../documents/places.js';

/** Text that does not parse is left alone. Its diagnostic says why, and formatting on save must not nag. */
export function formatting(file: SourceFile, range?: Range): TextEdit[] {
  const edits = attempt(() => formatEdits(file));
  return edits instanceof InputError ? [] : edits.filter((edit) => !range || overlap(edit.range, range));
}
