import { nameText } from '../../formats/leeway-names.js';
import type * as ast from '../generated/ast.js';
import { codeOf } from '../syntax/places.js';
import { endsOf } from './lookup.js';

/** The indices of a family's first member, as source text. */
export function firstIndices(family: ast.Item | ast.Variable | ast.Node): string[] {
  if (family.$type === 'Node') return family.indices.map((index) => codeOf(endsOf(index).low));
  return family.sizes.map((size) => {
    if (size.$type === 'NamedDimension') return nameText(size.values[0].name);
    return size.high ? codeOf(size.low) : '0';
  });
}
