// What a result says of the tables of counts behind its model.
import type { CompiledModel } from '../../language/program.js';
import type { Diagnostic } from '../../model/diagnostic.js';

export function notesOnTables({ tables = [] }: CompiledModel): string[] {
  return [...new Set(tables.flatMap(({ note }) => note ?? []))];
}

export function warningsOnTables({ tables = [] }: CompiledModel): Diagnostic[] {
  return tables.flatMap(({ warnings }) => warnings);
}
