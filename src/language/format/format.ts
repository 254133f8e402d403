import { applyEdits } from '../../formats/apply-edits.js';
import { InputError, type TextEdit } from '../../model/diagnostic.js';
import type { Limits } from '../../model/limits.js';
import type { SourceFile } from '../generated/ast.js';
import { createLeewayServices } from '../services.js';
import { rangeOf, syntaxOf } from '../syntax/places.js';
import { syntaxErrors } from '../syntax/syntax-errors.js';
import { sourcesOf } from '../workspace/sources.js';
import { layOut } from './layout.js';

/** Changes white space only, and reads no other file. Throws an `InputError` for text that does not parse. */
export function formatSource(file: string, text: string, limits: Limits): string {
  const { shared } = createLeewayServices({ readText: () => text, list: () => [] }, limits);
  const root = shared.workspace.Sources.documentAt(file).parseResult.value;
  return applyEdits(text, formatEdits(root));
}

/** The runs of white space that must change, in order. Throws an `InputError` for text that does not parse. */
export function formatEdits(file: SourceFile): TextEdit[] {
  const sources = sourcesOf(file);
  const errors = syntaxErrors(file, sources.parsing.LangiumParser, sources.limits());
  if (errors.length > 0) throw new InputError(errors);
  const source = syntaxOf(file).root.fullText;
  return layOut(file)
    .filter(({ offset, end, text }) => source.slice(offset, end) !== text)
    .map((gap) => ({ range: rangeOf(file, gap), newText: gap.text }));
}
