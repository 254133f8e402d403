/** The advice for a word that should have been a number. */
export function numberAdvice(word: string): string {
  if (/^[-+]?\d*,\d/.test(word)) return ' Write decimals with a point, and separate numbers with spaces.';
  if (/^[-+]?(inf|infinity|nan|[\d.]+e\+?\d+)$/i.test(word)) return ' Numbers must be finite.';
  return word.includes('\u2212') ? " Write the minus sign as '-'." : '';
}
