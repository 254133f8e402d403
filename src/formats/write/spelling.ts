// How a model's states, actions and observations are written in text that refers to the model.
import type { Pomdp } from '../../model/pomdp.js';
import { nameText } from '../leeway-names.js';

type ItemKind = 'states' | 'actions' | 'observations';

/**
 * A model that was compiled from the language knows the family of each item that has one. The name alone cannot tell
 * this, as `check[2]` may be a member of `check` or a whole name in backticks.
 */
export interface ModelWithFamilies extends Pomdp {
  readonly families?: Readonly<Record<ItemKind, readonly (string | undefined)[]>>;
}

export type Spell = (pomdp: ModelWithFamilies, kind: ItemKind, item: number) => string;

export function isImport(modelPath = ''): boolean {
  return /\.leeway$/i.test(modelPath);
}

/** For the model at this path, or else for a flat copy, which has no families. */
export function spellingFor(modelPath?: string): Spell {
  return (pomdp, kind, item) => {
    const name = pomdp[kind].at(item) ?? '';
    const family = (isImport(modelPath) ? pomdp.families?.[kind][item] : undefined) ?? name;
    return nameText(family) + name.slice(family.length);
  };
}
