import { quote } from '../../model/quote.js';
import type { ItemKind } from '../model-file.js';
import { wrap, type Output } from './output.js';

const RESERVED = new Set(
  'T O R discount values states actions observations start include exclude uniform identity reset reward cost'.split(
    ' ',
  ),
);
/** Past this many, nobody reads the tables, and indices keep the file small. */
const MOST_REFERRED_BY_NAME = 1000;

/** Writes the header line that declares some items, and returns how the tables refer to each. */
export function declareItems(kind: ItemKind, names: readonly string[], output: Output): string[] {
  const indices = names.map((_, index) => String(index));
  if (names.every((name, index) => name === `${kind[0]}${index}`)) {
    output.line(`${kind}s: ${names.length}`);
    return indices;
  }
  const legal = legalNames(names, kind[0]);
  const changed = [...names.keys()].filter((index) => legal[index] !== names[index]);
  if (changed.length > 0) {
    const more = changed.length > 1 ? `, and ${changed.length - 1} more changed too` : '';
    const [first] = changed;
    output.warn(
      `Solvers take only plain names, so the ${kind} ${quote(names[first])} became ${quote(legal[first])}${more}. The order is kept.`,
    );
  }
  output.line(`${kind}s: ${wrap(legal, ' ').join('\n  ')}`);
  return names.length > MOST_REFERRED_BY_NAME ? indices : legal;
}

function isLegal(name: string): boolean {
  return /^[A-Za-z][\w-]*$/.test(name) && !RESERVED.has(name);
}

/** A name that is legal stays. The others are respelt, and numbered where two would clash. */
function legalNames(names: readonly string[], prefix: string): string[] {
  const taken = new Set(names.filter(isLegal));
  return names.map((name, index) => {
    if (isLegal(name)) return name;
    const words =
      name
        .normalize('NFKD')
        .replace(/\p{M}/gu, '')
        .match(/[\w-]+/g) ?? [];
    let legal = words.join('_');
    if (!isLegal(legal)) legal = `${prefix}_${legal}`;
    while (taken.has(legal)) legal += `_${index}`;
    taken.add(legal);
    return legal;
  });
}
