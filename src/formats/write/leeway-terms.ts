/** One match for each term that the compiler counts in what we write: a name, a number, an operator, a sign, a bracket. */
const TERM =
  /(?:observed )?(?:`(?:\\.|[^`\\])*`|uniform \{|state\(|\d[\d.]*(?:e[-+]?\d+)?|[\p{L}_][\p{L}\p{N}\p{M}_]*)|[({]|-(?!>)/gu;

/** The terms in a condition, an outcome or an amount, or in a rule after its head. They count toward the limit `entries`. */
export function termsOf(text: string): number {
  let count = 0;
  for (const [term] of text.matchAll(TERM)) if (term !== 'when') count++;
  return count;
}
