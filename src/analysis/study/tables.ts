// What a result says of the tables of counts behind its model.
import type { CompiledModel } from '../../language/program.js';
import type { Diagnostic } from '../../model/diagnostic.js';

export function notesOnTables({ measurements }: CompiledModel): string[] {
  return [...new Set(measurements?.tables.flatMap(({ note }) => note ?? []))];
}

export function warningsOnTables({ measurements }: CompiledModel): Diagnostic[] {
  return measurements?.tables.flatMap(({ warnings }) => warnings) ?? [];
}
