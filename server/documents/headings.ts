import type { Block, Controller, Model, SourceFile } from '../../src/language/generated/ast.js';
import { BODIES } from '../../src/language/syntax/grammar.js';
import { namePlace, placeOf } from '../../src/language/syntax/places.js';
import type { Place } from '../../src/model/diagnostic.js';
import { spanOfTokens, statementsOf } from './statements.js';

export interface Heading {
  readonly name: string;
  readonly place: Place;
}

/** The declarations that can be made out even through a syntax error. */
export type Outline = Record<'models' | 'controllers' | 'blocks', readonly Heading[]>;

export function headingsOf(root: SourceFile): Outline {
  return {
    models: headings(root, 'Model'),
    controllers: headings(root, 'Controller'),
    blocks: headings(root, 'Block'),
  };
}

/** The declarations of one type. One whose first line is broken is not in the tree, and is known by its keyword. */
function headings(root: SourceFile, type: (Model | Controller | Block)['$type']): Heading[] {
  const keyword = BODIES.find(({ rule }) => rule === type)?.keyword;
  return statementsOf(root).flatMap(({ node, broken }) => {
    if (node?.$type === type) return { name: (node as Model | Controller | Block).name, place: namePlace(node) };
    return broken && broken[0].image === keyword ? { name: '', place: placeOf(root, spanOfTokens([broken[0]])) } : [];
  });
}
