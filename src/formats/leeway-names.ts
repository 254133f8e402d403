/** Words that are reserved, or that win over a name of the same spelling in some places. */
const KEYWORDS = new Set('and any else false for if not observed or rest stay then true uniform when'.split(' '));
const PLAIN_NAME = /^[\p{L}_][\p{L}\p{N}\p{M}_]*$/u;

/** A name as it must be written in a `.leeway` file. */
export function nameText(name: string): string {
  if (PLAIN_NAME.test(name) && !KEYWORDS.has(name)) return name;
  return `\`${name.replace(/[`\\]/g, '\\$&').replace(/[\r\n]/g, ' ')}\``;
}

export function stringText(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
