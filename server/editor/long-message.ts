import { counted } from '../../src/model/counts.js';
import { listOf } from '../../src/model/phrases.js';

/** About six lines of a notification. */
const MOST_CHARACTERS = 330;

/** What follows the first sentence of a message, in this order. */
export interface Remarks {
  /** For each point of a sweep. */
  readonly answers?: readonly string[];
  readonly warnings: readonly { readonly message: string }[];
  readonly notes: readonly string[];
}

export function paragraphsOf(lead: string, { answers = [], warnings, notes }: Remarks): string[] {
  return [lead, ...answers, ...warnings.map(({ message }) => message), ...notes];
}

/** The lead, the whole remarks that fit after it, and a count of those that do not. */
export function summaryOf(lead: string, remarks: Remarks): string {
  const { answers = [], warnings, notes } = remarks;
  const paragraphs = paragraphsOf(lead, remarks);
  let shown = 1;
  while (shown < paragraphs.length && paragraphs.slice(0, shown + 1).join(' ').length <= MOST_CHARACTERS) shown++;
  if (shown === paragraphs.length) return paragraphs.join(' ');
  const kinds = ['', ...answers.map(() => 'point'), ...warnings.map(() => 'warning'), ...notes.map(() => 'note')];
  const rest = [...new Set(kinds.slice(shown))].map((kind) =>
    counted(
      kinds.slice(shown).filter((other) => other === kind).length,
      kinds[shown - 1] === kind ? `more ${kind}` : kind,
    ),
  );
  return `${paragraphs.slice(0, shown).join(' ')} Click Details for ${listOf(rest)}.`;
}
