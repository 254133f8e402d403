// How a model's states, actions and observations are written in text that refers to the model.
import type { Pomdp } from '../../model/pomdp.js';
import { nameText } from '../leeway-names.js';

export type Spell = (pomdp: Pomdp, kind: 'states' | 'actions' | 'observations', item: number) => string;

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
