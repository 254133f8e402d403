import type { Certificate } from '../../checker/checker.js';

/** Each item of these lists gets a line of its own. */
const LONG_LISTS = ['transitions', 'sensor', 'profiles', 'nodes', 'pairs'];

/** JSON that a person can read: the claim comes first, and each row, node and pair has one line. */
export function certificateText({ format, version, source, claim, model, controller, proof }: Certificate): string {
  return `${laidOut({ format, version, source, claim, model, controller, proof }, '', '')}\n`;
}

function laidOut(value: unknown, key: string, indent: string): string {
  const inner = `${indent}  `;
  if (Array.isArray(value) && value.length > 0 && LONG_LISTS.includes(key))
    return `[\n${inner}${value.map((item) => JSON.stringify(item)).join(`,\n${inner}`)}\n${indent}]`;
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return JSON.stringify(value);
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  const lines = members.map(([name, member]) => `${inner}"${name}": ${laidOut(member, name, inner)}`);
  return `{\n${lines.join(',\n')}\n${indent}}`;
}
