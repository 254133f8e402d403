// The changes to a rule that mend how it reads its table.
import { basename, dirname } from 'node:path';
import { TableError, type RuleChange } from '../../formats/counts/refusal.js';
import { nameText, stringText } from '../../formats/leeway-names.js';
import { NOT_TEXT } from '../../formats/rules.js';
import type { Diagnostic, Fix, InputError } from '../../model/diagnostic.js';
import { freshName } from '../../model/fresh-name.js';
import { quote } from '../../model/quote.js';
import type * as ast from '../generated/ast.js';
import { isRowFilter, isUpdate } from '../generated/ast.js';
import { statementOf, usedName, visibleNames, type Use } from '../names/lookup.js';
import { nearestName } from '../names/nearest.js';
import { UNKNOWN_NAME } from '../rules.js';
import { appendListed, fix, insertAfter, insertAt, replace, replaceSpan } from '../syntax/edits.js';
import { codeOf, diagnoseAt, partOf, spanOf } from '../syntax/places.js';
import { sourcesOf } from '../workspace/sources.js';

const MOST_FIXES = 8;

export function tableFixes(node: ast.TableFile, error: InputError): Fix[] {
  if (error instanceof TableError) return error.changes.slice(0, MOST_FIXES).map((change) => fixOf(node, change));
  if (error.diagnostics[0].code !== NOT_TEXT.code) return [];
  const sources = sourcesOf(node);
  const path = node.path.replace(/\.\w+$/, '.csv');
  const isSaved = path !== node.path && sources.files.list(dirname(sources.pathOf(node))).includes(basename(path));
  return isSaved ? [fix(`Change to ${quote(path)}`, replaceSpan(node, partOf(node, 'path'), stringText(path)))] : [];
}

export function fixOf(node: ast.TableFile, change: RuleChange): Fix {
  const isTransition = statementOf(node).kind === 'transition';
  if ('form' in change) {
    const title =
      change.form === 'counts'
        ? "The numbers count samples: write 'counts from'"
        : "Treat the numbers as exact probabilities, with no sampling error: write 'probabilities from'";
    return fix(title, replaceSpan(node, partOf(node, 'form'), change.form));
  }
  if ('truths' in change) return declaringTruth(node, change.truths, change.met);
  if ('column' in change) return selecting(node, change.column, groupText(change.group), 'Use only one group');
  // `by` and `using` stand in the same place.
  const { end: offset } = partOf(node, 'path');
  const span = {
    offset,
    end: node.drawn ? spanOf(node.drawn).end : node.direction ? partOf(node, 'direction').end : offset,
  };
  if ('using' in change) {
    const [given, drawn] = change.using;
    const clause = `using ${headingText(given)} -> ${headingText(drawn)}`;
    const meaning = isTransition ? 'the state before the step' : 'the true state';
    return fix(`${quote(given)} is ${meaning}: write '${clause}'`, replaceSpan(node, span, ` ${clause}`));
  }
  const { direction } = change;
  if (!direction) return fix(`Remove 'by ${node.direction}'`, replaceSpan(node, span, ''));
  const title = `Each ${direction.slice(0, -1)} is one ${isTransition ? 'state before the step' : 'true state'}: write 'by ${direction}'`;
  return fix(
    title,
    node.direction
      ? replaceSpan(node, partOf(node, 'direction'), direction)
      : replaceSpan(node, span, ` by ${direction}`),
  );
}

/** Where the start is not one update, a later error asks for the variable's first value. */
function declaringTruth(node: ast.TableFile, truths: readonly string[], met: string): Fix {
  const { variables, constants, definitions, initials } = statementOf(node).$container as ast.Model;
  const taken = [...variables, ...constants, ...definitions].map(({ name }) => name);
  const name = freshName('truth', taken);
  const declaration = `var ${name}: {${truths.join(', ')}}`;
  const start = initials.at(0)?.outcome;
  const last = isUpdate(start) ? start.assignments.at(-1) : undefined;
  return fix(
    `In every run the truth is ${quote(met)}: declare '${declaration}'`,
    insertAfter(variables[variables.length - 1], declaration),
    last ? appendListed(last, [`${name} = ${met}`]) : [],
  );
}

/** `value` is source text. */
export function selecting(node: ast.TableFile, heading: string, value: string, lead: string): Fix {
  const clause = `${node.filters.length > 0 ? 'and' : 'where'} ${headingText(heading)} = ${value}`;
  return fix(`${lead}: write '${clause}'`, insertAt(node, spanOf(node).end, ` ${clause}`));
}

export function headingText(heading: string): string {
  return nameText(heading) === heading ? heading : stringText(heading);
}

export function groupText(group: string): string {
  return /^-?\d{1,9}(\.\d{1,3})?$/.test(group) ? group : stringText(group);
}

export function quotingFixes(value: ast.Expression): Fix[] {
  const text = stringText(codeOf(value));
  return [fix(`Write ${text}`, replace(value, text))];
}

/** The error for an undeclared name, if it is the whole value after `where`. */
export function unquotedGroup(use: Use): Diagnostic | undefined {
  if (use.$type !== 'Reference' || !isRowFilter(use.$container) || codeOf(use) !== usedName(use)) return undefined;
  const name = usedName(use);
  const nearest = nearestName(
    name,
    visibleNames(use).flatMap((namespace) => [...namespace.keys()]),
  );
  const renaming = nearest ? [fix(`Change to ${nameText(nearest)}`, replace(use, nameText(nearest)))] : [];
  const message = `There is no name ${quote(name)}. To mean the text in the file, put it in double quotes.`;
  return diagnoseAt(UNKNOWN_NAME, use, message, [...quotingFixes(use), ...renaming]);
}
