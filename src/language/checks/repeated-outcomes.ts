import type { Diagnostic, Fix } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { usedName } from '../names/lookup.js';
import { REPEATED_OUTCOME } from '../rules.js';
import { fix, removeListed, wrap } from '../syntax/edits.js';
import { codeOf, diagnoseAt, nodesOf, spellingOf } from '../syntax/places.js';
import { repeats } from './declarations.js';

/** Outcomes that only turn out equal in some state, or in a loop, add up without a word. */
export function checkRepeatedOutcomes(model: ast.Model): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  nodesOf(model).forEach((node) => {
    if (node.$type !== 'Distribution' && node.$type !== 'Counts') return;
    const entries = (node as ast.Distribution | ast.Counts).entries.filter(({ loops }) => loops.length === 0);
    for (const [again, first] of repeats(entries, ({ outcome }) => keyOf(outcome))) {
      const message =
        'This outcome is written twice, so its probabilities add up. Merge the two entries, or correct the outcome.';
      diagnostics.push(
        diagnoseAt(REPEATED_OUTCOME, again.outcome, message, (first.range ?? again.range) ? [] : [merge(first, again)]),
      );
    }
  });
  return diagnostics;
}

function keyOf(outcome: ast.Outcome): string {
  return outcome.$type === 'Member' && outcome.indices.length === 0 ? `\`${usedName(outcome)}` : spellingOf(outcome);
}

function merge(first: ast.Entry, again: ast.Entry): Fix {
  const title = 'Merge the two entries';
  if (!first.probability || !again.probability) return fix(title, removeListed(first.rest ? again : first));
  const isSimple = (node: ast.Expression): boolean => node.$type === 'NumberLiteral' || node.$type === 'Reference';
  const added = isSimple(again.probability) ? codeOf(again.probability) : `(${codeOf(again.probability)})`;
  const [open, close] = isSimple(first.probability) ? ['', ''] : ['(', ')'];
  return fix(title, wrap(first.probability, open, `${close} + ${added}`), removeListed(again));
}
