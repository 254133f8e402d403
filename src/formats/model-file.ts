import type { Diagnostic, Place } from '../model/diagnostic.js';
import type { Pomdp } from '../model/pomdp.js';

export type ItemKind = 'state' | 'action' | 'observation';

export interface ModelFile {
  readonly pomdp: Pomdp;
  /** Short of errors. */
  readonly diagnostics: readonly Diagnostic[];
  /** Where an item is declared. */
  placeOf(kind: ItemKind, index: number): Place | undefined;
  /** Where a row of `pomdp.sensor` is given. */
  sensorPlace(row: number): Place | undefined;
}

/** What a controller can refer to, read without building any table. */
export interface ModelNames extends Pick<ModelFile, 'placeOf'> {
  readonly actions: readonly string[];
  readonly observations: readonly string[];
  readonly visible?: readonly string[];
}
