import type { Diagnostic, Place } from '../model/diagnostic.js';
import type { Pomdp, Table } from '../model/pomdp.js';

export type ItemKind = 'state' | 'action' | 'observation';

export interface ModelFile {
  readonly pomdp: Pomdp;
  /** Short of errors. */
  readonly diagnostics: readonly Diagnostic[];
  /** Where only some states were built: for each, its number among all the combinations of the variables. */
  readonly numbers?: Float64Array;
  /** Where an item is declared. */
  placeOf(kind: ItemKind, index: number): Place | undefined;
  /** Where a row of a table is given. */
  rowPlace(table: Table, row: number): Place | undefined;
}

export interface StateVariable {
  /** All mean the same in a goal. */
  readonly names: readonly string[];
  readonly values: readonly string[];
  readonly place: Place;
}

/** What a controller or a goal can refer to, read without building any table. */
export interface ModelNames extends Pick<ModelFile, 'placeOf'> {
  readonly actions: readonly string[];
  readonly observations: readonly string[];
  readonly visible?: readonly string[];
  /** By number. Empty where the variables have too many combinations to name. */
  states(): readonly string[];
  /** The first is the most significant digit of a state's number. */
  variables(): readonly StateVariable[];
}
