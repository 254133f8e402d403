const LONGEST_QUOTE = 60;

/** A piece of the user's file, for a message: short, and with no character that a terminal would obey. */
export function quote(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `'${short.replace(/[\p{Cc}\p{Cf}]/gu, (control) => `\\u{${control.codePointAt(0)?.toString(16)}}`)}'`;
}

/** The advice for a word that should have been a number. */
export function numberAdvice(word: string): string {
  if (/^[-+]?\d*,\d/.test(word)) return ' Write decimals with a point, and separate numbers with spaces.';
  if (/^[-+]?(inf|infinity|nan|[\d.]+e\+?\d+)$/i.test(word)) return ' Numbers must be finite.';
  return word.includes('\u2212') ? " Write the minus sign as '-'." : '';
}
