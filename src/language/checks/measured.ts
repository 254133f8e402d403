import { attempt, InputError, type Diagnostic } from '../../model/diagnostic.js';
import { readTable } from '../compile/table-groups.js';
import type * as ast from '../generated/ast.js';
import { usedName, type Use } from '../names/lookup.js';
import { MARGIN_AS_SUM, RANGE_WITHOUT_ROOM, UNKNOWN_NAME } from '../rules.js';
import { fix, replace } from '../syntax/edits.js';
import { AS_COUNTS, entriesAsCounts, marginAsRange } from '../syntax/measured-mistakes.js';
import { codeOf, diagnoseAt, nodesOf } from '../syntax/places.js';
import { tableFilesOf } from '../workspace/sources.js';
import { brokenFile, checkPresence } from './files.js';
import { withQuickScope } from './foresee.js';
import { tableFixes } from './table-fixes.js';
import { readingOf } from './table-reading.js';

/** A fault in a table is marked at its cell, and at the path, which has the fixes. */
export function checkTableFiles(model: ast.Model): Diagnostic[] {
  return tableFilesOf(model).flatMap((node) => {
    const absence = checkPresence(node);
    if (absence.length > 0) return absence;
    const table = withQuickScope(model, new Map(), (scope) => {
      // The model's own faults are not the file's.
      void [scope.frame, scope.items('observations')];
      return attempt(() => readTable(node, scope.root));
    });
    if (!(table instanceof InputError)) return table ? readingOf(table).warnings : [];
    const fixes = tableFixes(node, table);
    return [...table.diagnostics, ...brokenFile(node, table.diagnostics).map((atPath) => ({ ...atPath, fixes }))];
  });
}

/** What would pass for a margin that δ does not have. */
export function checkMargins(model: ast.Model): Diagnostic[] {
  return nodesOf(model).flatMap((node) => {
    if (node.$type !== 'Distribution') return [];
    const { entries } = node as ast.Distribution;
    return [...loneRange(entries), ...entries.flatMap(plusMinus)];
  });
}

function loneRange(entries: readonly ast.Entry[]): Diagnostic[] {
  const [only, ...others] = entries.filter(({ range, rest }) => range ?? rest);
  if (!only?.range || only.loops.length > 0 || others.length > 0) return [];
  const spare = entries.findLast((entry) => entry !== only && entry.loops.length === 0)?.probability;
  const message =
    'The other probabilities are exact, so this one cannot move within its range. Replace one of the others with `rest`, or give one of them a range too.';
  const fixes = spare ? [fix(`Replace ${codeOf(spare)} with rest`, replace(spare, 'rest'))] : [];
  return [diagnoseAt(RANGE_WITHOUT_ROOM, only.range, message, fixes)];
}

function plusMinus({ probability, range }: ast.Entry): Diagnostic[] {
  if (range || probability?.$type !== 'Binary' || probability.right.$type !== 'Unary') return [];
  const [, middle, margin] = /^([\w.]+)\s*\+-\s*([\w.]+)$/.exec(codeOf(probability)) ?? [];
  if (!middle) return [];
  const written = marginAsRange(middle, margin);
  const message = `'+-' is read as a subtraction, not as a margin of error. For a range, write '${written}'.`;
  return [diagnoseAt(MARGIN_AS_SUM, probability, message, [fix(`Write '${written}'`, replace(probability, written))])];
}

/** The error for an undeclared name, if it is a call such as `beta(87, 13)`. */
export function priorMistake(use: Use): Diagnostic | undefined {
  if (use.$type !== 'Reference' || !use.called || !/^(r?beta|dirichlet|binomial)$/i.test(usedName(use)))
    return undefined;
  const distribution = use.$container.$container;
  const isOutcome =
    distribution?.$type === 'Distribution' &&
    distribution.entries.every(({ outcome }) => outcome.$type !== 'DrawnValue');
  const fixes = (isOutcome ? entriesAsCounts(codeOf(distribution).slice(1, -1)) : []).map((counts) =>
    fix(`Write '${counts}'`, replace(distribution as ast.Distribution, counts)),
  );
  return diagnoseAt(UNKNOWN_NAME, use, `There is no function '${usedName(use)}'. ${AS_COUNTS}`, fixes);
}
