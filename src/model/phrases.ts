/** A part of a headline, which has shorter forms for where room is scarce. */
export interface Phrase {
  /** The longest comes first. Only a phrase whose last form is empty can be left out. */
  readonly forms: readonly string[];
  /** A phrase with a higher number gives up its room to one with a lower number. The default is 0. */
  readonly yields?: number;
}

/** The phrases in a line of at most `room` characters, unless even their shortest forms need more. */
export function joinPhrases(phrases: readonly Phrase[], room = Infinity): string {
  const join = (texts: readonly string[]): string => texts.filter(Boolean).join(' · ');
  const chosen = phrases.map(({ forms }) => forms[forms.length - 1]);
  const inTurn = [...phrases.entries()].sort(([, a], [, b]) => (a.yields ?? 0) - (b.yields ?? 0));
  for (const [at, { forms }] of inTurn)
    chosen[at] = forms.find((form) => join(chosen.with(at, form)).length <= room) ?? chosen[at];
  return join(chosen);
}

export function listOf(names: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(names);
}

export function capitalised(text: string): string {
  return text.replace(/^./, (first) => first.toUpperCase());
}
