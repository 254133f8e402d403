import { nameText } from '../../formats/leeway-names.js';
import type * as ast from '../generated/ast.js';
import { codeOf } from '../syntax/places.js';
import { endsOf, isOwnIndex } from './lookup.js';

/** The indices of a family's first member, as source text. */
export function firstIndices(family: ast.Item | ast.Variable | ast.Node): string[] {
  if (family.$type === 'Node') return family.indices.map((index) => codeOf(endsOf(index).low));
  return family.sizes.map((size) => {
    if (size.$type === 'NamedDimension') return nameText(size.values[0].name);
    return size.high ? codeOf(size.low) : '0';
  });
}

/** How a node's own edges lead back to it. Nothing if one of its indices has no name to be read by. */
export function selfText(node: ast.Node): string | undefined {
  const indices = node.indices.map((index) => {
    if (index.$type === 'Index') return nameText(index.name);
    return index.high ? isOwnIndex(node) && nameText(node.name) : codeOf(index.low);
  });
  return indices.includes(false) ? undefined : nameText(node.name) + indices.map((index) => `[${index}]`).join('');
}
