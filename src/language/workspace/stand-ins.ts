// The names in a model file of another tool, as if they were declared in ours.
import type { AstNode } from 'langium';
import type { ModelNames, StateVariable } from '../../formats/model-file.js';
import type { Place } from '../../model/diagnostic.js';
import type { ItemList, Variable } from '../generated/ast.js';

/** What a goal may name. */
export interface ImportedStates {
  readonly list: ItemList;
  /** For each of the file's variables, one declaration for each of its names. */
  readonly variables: readonly (readonly Variable[])[];
}

const importedPlaces = new WeakMap<AstNode, () => Place | undefined>();

/** For what comes from another tool's file, where that file declares it. */
export function importedPlaceOf(declaration: AstNode): Place | undefined {
  return importedPlaces.get(declaration)?.();
}

export function standInList(
  kind: ItemList['kind'],
  names: readonly string[],
  placeOf: (index: number) => Place | undefined,
): ItemList {
  const list = { $type: 'ItemList', kind } as ItemList;
  list.items = names.map((name, index) =>
    placed({ $type: 'Item', $container: list, name, sizes: [] }, () => placeOf(index)),
  );
  return list;
}

export function standInStates({ states, variables, placeOf }: ModelNames): ImportedStates {
  return {
    list: standInList('states', states(), (index) => placeOf('state', index)),
    variables: variables().map((variable) => variable.names.map((name) => standInVariable(name, variable))),
  };
}

function standInVariable(name: string, { values, place }: StateVariable): Variable {
  const variable = { $type: 'Variable', name, boolean: false, sizes: [], values: [] } as unknown as Variable;
  variable.values = values.map((value) =>
    placed({ $type: 'EnumValue', $container: variable, name: value }, () => place),
  );
  return placed(variable, () => place);
}

function placed<const T extends AstNode>(node: T, placeOf: () => Place | undefined): T {
  importedPlaces.set(node, placeOf);
  return node;
}
