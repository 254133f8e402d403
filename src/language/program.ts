import type { Controller, Unexpected } from '../model/controller.js';
import type { Diagnostic, Fix, Place, TextEdit } from '../model/diagnostic.js';
import type { Extent } from '../model/extent.js';
import type { WorkContext } from '../model/limits.js';
import type { Measurements, TableReading } from '../model/measurements.js';
import type { Pomdp, Table } from '../model/pomdp.js';
import type { Settings } from '../model/problem.js';
import type { VariedParts } from '../model/varied.js';

/** A parsed and linked `.leeway` file, as seen from outside the language: no syntax tree shows through. */
export interface Program {
  readonly file: string;
  /** From the checks that explore no states, on this file and on those it imports. With an error, nothing compiles. */
  readonly diagnostics: readonly Diagnostic[];
  /** The files that `import` and `from` name, here and in what is imported. */
  readonly dependencies?: readonly string[];
  /** What this file itself declares. */
  readonly models: readonly ModelDeclaration[];
  readonly controllers: readonly ControllerDeclaration[];
  readonly blocks: readonly BlockDeclaration[];
  /** The controller that this name means in the file, which may be an imported one. */
  controllerNamed?(name: string): ControllerDeclaration | undefined;
}

interface Declaration {
  readonly name: string;
  /** The place of the name. */
  readonly place: Place;
  /** What its results depend on, besides their settings. */
  inputs(): Inputs;
}

export interface ModelDeclaration extends Declaration {
  /** The constants that a block's new values reach in it, and not in the block's controller. */
  readonly constants: readonly string[];
  /** In the language, and not by another tool. Only such a model heeds an `Extent`. */
  readonly isWritten: boolean;
  /** Only for a written model with no rewards and no goal, which needs one: the conditions that end a run. */
  readonly endings?: readonly string[];
  readonly question?: ModelQuestion;
  /** The observation with the most indices that are drawn, if any has several. */
  readonly jointReadings?: { readonly name: string; readonly count: number };
  /** The models, controllers and blocks in scope in the file that was opened. A new one needs another name. */
  takenNames(): string[];
  /** Builds and checks the reachable states, or reads the file named by `from`. Throws an `InputError`. */
  compile(constants: Settings['constants'], context: WorkContext, extent?: Extent): CompiledModel;
}

/** A model's own horizon and goal, which hold where no block or flag gives another. */
export interface ModelQuestion {
  readonly places: Partial<Record<keyof Settings, Place>>;
  /** The horizon may read constants. Throws an `InputError`. */
  settings(constants: Settings['constants']): Settings;
}

export interface CompiledModel {
  readonly pomdp: Pomdp;
  /** It holds only the states and rows that a guide reaches, so it cannot show that the model lacks something. */
  readonly isPartial?: boolean;
  /** Its counts and written ranges. `pomdp` has only the nominal probabilities, as the ranges depend on a confidence. */
  readonly measurements?: Measurements;
  /** How each rule that names a table reads it. */
  readonly tables?: readonly TableReading[];
  /** What exploring found short of an error. */
  readonly diagnostics: readonly Diagnostic[];
  /** The new values that it was compiled with, which its controllers read too. */
  readonly constants?: Settings['constants'];
  /** 1 at each state that meets a condition, written in the language. It must not read `varied`. Throws an `InputError` that has no place. */
  statesWhere(condition: string, context: WorkContext, varied?: readonly string[]): Uint8Array;
  /**
   * The same model with the states and moves that only other values of these constants allow; nothing if there are none.
   * It takes and throws what `vary` does.
   */
  widened?(items: readonly string[], context: WorkContext): CompiledModel | undefined;
  /**
   * A model that needs no widening, as a function of the constants in `Settings.vary`. Another tool's model has none. Throws an
   * `InputError`, which has no place if an item is at fault.
   */
  vary?(items: readonly string[], context: WorkContext): VariedParts;
  /** The text that gives a row of a table. */
  rowPlace(table: Table, row: number): Place | undefined;
}

export interface ControllerDeclaration extends Declaration {
  readonly model: ModelDeclaration;
  /** The names of its own constants. */
  readonly constants?: readonly string[];
  readonly source: WrittenController | ImportedController;
}

export interface WrittenController {
  readonly kind: 'written';
  /**
   * Takes what its own model's `compile` returned, or only the constants if that model is written. Throws an
   * `InputError`; a missing edge is none yet. With `own`, as for a rival, the model's new values reach only the model.
   */
  compile(model: Partial<CompiledModel>, context: WorkContext, own?: Settings['constants']): CompiledController;
}

export interface ImportedController {
  readonly kind: 'imported';
  readonly file: string;
  readonly start?: number;
  readonly unexpected?: Unexpected;
}

export interface CompiledController {
  readonly controller: Controller;
  readonly diagnostics: readonly Diagnostic[];
  /** By position in `controller.next`: the error of a missing edge that is written, but whose target does not exist. */
  readonly deadEnds?: ReadonlyMap<number, () => Diagnostic>;
  nodePlace(node: number): Place;
  /** Ways to give a node its missing edges. */
  missingEdgeFixes(node: number, observations: readonly number[]): readonly Fix[];
  /** The nodes and edges that no run uses. `takenEdges` is indexed like `Controller.next`. */
  unusedParts(reachedNodes: Uint8Array, takenEdges: Uint8Array): Diagnostic[];
}

export interface BlockDeclaration extends Declaration {
  readonly controller: ControllerDeclaration;
  readonly settings: Settings;
  /** The line behind each setting that is written. */
  readonly settingPlaces: Partial<Record<keyof Settings, Place>>;
  readonly annotation?: Annotation & { readonly place: Place };
  /** The one edit that writes an annotation above the block, in place of the one before. */
  annotate(annotation: Annotation): TextEdit;
  removeAnnotation(): TextEdit;
  /** Writes a line such as `support open`, in place of the one that gives the same setting. */
  setLine(setting: keyof Settings, text: string): TextEdit;
}

export interface Inputs {
  /** The tokens of the model and the controller: no comment, no layout, no path. A file of counts is here as its cells. */
  readonly tokens: readonly string[];
  /** The files named by their `from` clauses. */
  readonly files: readonly string[];
}

export function joinInputs(first: Inputs, second: Inputs | undefined): Inputs {
  return second ? { tokens: [...first.tokens, ...second.tokens], files: [...first.files, ...second.files] } : first;
}

/** Numbers are written as given, so round them first. */
export interface Annotation {
  readonly delta: number;
  /** Only for a `bounded` result. */
  readonly upper?: number;
  readonly inputs: string;
}
