/** Keywords that are names only in backticks. Every other keyword also serves as a name. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  'and else false for if not observed or then true when'.split(' '),
);

/** Keywords that win over a name of the same spelling in some places. */
const CONTESTED_WORDS: ReadonlySet<string> = new Set(['any', 'rest', 'stay', 'uniform']);

const PLAIN_NAME = /^[\p{L}_][\p{L}\p{N}\p{M}_]*$/u;

/** A name as it must be written in a `.leeway` file. */
export function nameText(name: string): string {
  if (PLAIN_NAME.test(name) && !RESERVED_WORDS.has(name) && !CONTESTED_WORDS.has(name)) return name;
  return `\`${name.replace(/[`\\]/g, '\\$&').replace(/[\r\n]/g, ' ')}\``;
}

export function stringText(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** A name for the model in another tool's file: "tiger.95" gives "Tiger95". No keyword has a capital. */
export function modelName(stem: string): string {
  const words = stem.match(/[\p{L}\p{N}]+/gu) ?? [];
  const name = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
  return /^\p{L}/u.test(name) && !['Solved', 'Drift'].includes(name) ? name : `Model${name}`;
}
