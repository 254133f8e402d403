import { InputError, type Diagnostic } from '../../model/diagnostic.js';
import { diagnosticsWithCountsOf } from '../checks/check-file.js';
import type { SourceFile } from '../generated/ast.js';
import { sourcesOf } from '../workspace/sources.js';

/** Those of a file and of all that it imports. */
export function allDiagnosticsOf(file: SourceFile): Diagnostic[] {
  return [...new Set([file, ...sourcesOf(file).importedFiles(file)])].flatMap(diagnosticsWithCountsOf);
}

/** The compiler takes the checks for granted. */
export function requireNoErrors(file: SourceFile): void {
  const errors = allDiagnosticsOf(file).filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new InputError(errors);
}
