const LONGEST_QUOTE = 60;

/** A piece of the user's file, for a message: short, and with no character that a terminal would obey. */
export function escaped(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return short.replace(/[\p{Cc}\p{Cf}]/gu, (control) => `\\u{${control.codePointAt(0)?.toString(16)}}`);
}

export function quote(text: string): string {
  return `'${escaped(text)}'`;
}

export function shorten(text: string, length: number): string {
  const characters = [...text];
  return characters.length <= length ? text : `${characters.slice(0, length - 1).join('')}…`;
}

/** A name as it is meant, where it is written in backticks. */
export function withoutBackticks(name: string): string {
  return name[0] === '`' ? name.slice(1, -1).replace(/\\([`\\])/g, '$1') : name;
}
