import type { Certificate } from '../../checker/checker.js';

/** Each item of these lists gets a line of its own. */
const LONG_LISTS = ['transitions', 'sensor', 'profiles', 'nodes', 'pairs'];

/** JSON that a person can read: the claim comes first, and each row, node and pair has one line. */
export function certificateText({ format, version, source, claim, model, controller, proof }: Certificate): string {
  return [...piecesOf({ format, version, source, claim, model, controller, proof }, '', ''), '\n'].join('');
}

/** The pieces are joined only once, as each join copies what may be many megabytes. */
function* piecesOf(value: unknown, key: string, indent: string): Generator<string> {
  const inner = `${indent}  `;
  if (Array.isArray(value) && value.length > 0 && LONG_LISTS.includes(key)) {
    yield* [`[\n${inner}`, value.map((item) => JSON.stringify(item)).join(`,\n${inner}`), `\n${indent}]`];
  } else if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    yield JSON.stringify(value);
  } else {
    const members = Object.entries(value).filter(([, member]) => member !== undefined);
    for (const [at, [name, member]] of members.entries()) {
      yield `${at === 0 ? '{' : ','}\n${inner}"${name}": `;
      yield* piecesOf(member, name, inner);
    }
    yield members.length > 0 ? `\n${indent}}` : '{}';
  }
}
