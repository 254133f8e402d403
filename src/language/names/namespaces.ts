import { MultiMap, type AstNode } from 'langium';
import { cached } from '../cached.js';
import type { Controller, EnumValue, Item, ItemList, Model, Named, Node } from '../generated/ast.js';
import { sourcesOf } from '../workspace/sources.js';
import type { ImportedStates } from '../workspace/stand-ins.js';

export type ItemKind = ItemList['kind'];
export type Namespace<T> = ReadonlyMap<string, T>;
type NamedValue = Exclude<Named, { $type: 'Reference' | 'Node' }>;

/** The first declaration of each name wins. */
export function namespace<T extends { readonly name: string }>(declarations: Iterable<T>): Namespace<T> {
  const names = new Map<string, T>();
  for (const declaration of declarations) if (!names.has(declaration.name)) names.set(declaration.name, declaration);
  return names;
}

function remembered<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const cache = new WeakMap<K, V>();
  return (key) => cached(cache, key, () => compute(key));
}

export function itemsOf(model: Model, kind: ItemKind): Item[] {
  return listsOf(model).flatMap((list) => (list.kind === kind ? list.items : []));
}

function listsOf(model: Model): readonly ItemList[] {
  return model.path === undefined ? model.lists : sourcesOf(model).importedNames(model).lists;
}

const itemNamespaces = remembered((lists: readonly ItemList[]) => {
  const of = (kind: ItemKind): Namespace<Item> =>
    namespace(lists.flatMap((list) => (list.kind === kind ? list.items : [])));
  return { states: of('states'), actions: of('actions'), observations: of('observations') };
});

export function itemNames(model: Model, kind: ItemKind): Namespace<Item> {
  return itemNamespaces(listsOf(model))[kind];
}

/** What an expression may name in a model or a controller, in the order of the text. */
export function valuesOf(owner: Model | Controller): NamedValue[] {
  const values: NamedValue[] = [...owner.constants, ...owner.definitions];
  const ofState =
    owner.$type === 'Model' && owner.path === undefined
      ? [...owner.variables, ...owner.variables.flatMap((variable) => variable.values), ...itemsOf(owner, 'states')]
      : [];
  return values.concat(ofState).sort((first, second) => offsetOf(first) - offsetOf(second));
}

function offsetOf(node: AstNode): number {
  return node.$cstNode?.offset ?? 0;
}

const importedGoalNames = remembered(({ list, variables }: ImportedStates) => {
  const values = variables.flatMap(([{ values }]) => values);
  return { states: namespace(list.items), others: namespace<NamedValue>([...variables.flat(), ...values]) };
});

/** What a goal may name. In another tool's model of one variable a name is both a state and a value, to be `compared`. */
export function goalNames(model: Model, isCompared: boolean): Namespace<NamedValue>[] {
  if (model.path === undefined) return [valueNames(model)];
  const { states, others } = importedGoalNames(sourcesOf(model).importedStates(model));
  return isCompared ? [others, states] : [states, others];
}

export const valueNames = remembered((owner: Model | Controller) => namespace(valuesOf(owner)));
export const variableNames = remembered((model: Model) => namespace(model.variables));
export const nodeNames = remembered((controller: Controller): Namespace<Node> => namespace(controller.nodes));
const nodeLines = remembered(({ nodes }: Controller) => new MultiMap(nodes.map((node) => [node.name, node])));

/** The `node` lines that together declare this one's family. A use of the name leads to the first. */
export function partsOfFamily(node: Node): readonly Node[] {
  return nodeLines(node.$container).get(node.name);
}

/** The names that serve as indices, as in `seen[{cat, dog}]`. */
export const indexNames = remembered(({ lists }: Model): Namespace<EnumValue> =>
  namespace(
    lists
      .flatMap(({ items }) => items.flatMap(({ sizes }) => sizes))
      .flatMap((size) => (size.$type === 'NamedDimension' ? size.values : [])),
  ),
);
export const ownModels = remembered((models: Model[]) => namespace(models));
export const ownControllers = remembered((controllers: Controller[]) => namespace(controllers));
