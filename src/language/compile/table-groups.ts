// Reads the table that a rule names, in one part for each group of rows that its `where` may take.
import { groupKey } from '../../formats/counts/labels.js';
import { groupsOf } from '../../formats/counts/layouts.js';
import { listed } from '../../formats/counts/request.js';
import type { Group } from '../../formats/counts/table.js';
import { UNKNOWN_GROUP } from '../../formats/rules.js';
import { escaped, quote } from '../../model/quote.js';
import { cached } from '../cached.js';
import { quotingFixes } from '../checks/table-fixes.js';
import type * as ast from '../generated/ast.js';
import { codeOf, nodesOf } from '../syntax/places.js';
import { Reads } from '../types/type.js';
import { Typing } from '../types/typing.js';
import { sourcesOf } from '../workspace/sources.js';
import { runner } from './code.js';
import { confusionMatrix, type ConfusionMatrix } from './confusion-matrix.js';
import type { Environment } from './environment.js';
import { compile } from './expression.js';
import { Fault } from './fault.js';
import { show } from './probabilities.js';
import { TableNames } from './table-names.js';

export interface TablePart {
  readonly matrix: ConfusionMatrix;
  /** The same wherever rules take the same rows of a file. */
  readonly identity: string;
  /** " where distance is 3", or nothing. */
  readonly where: string;
}

export interface ReadTable {
  readonly names: TableNames;
  /** All that the rule may take in any state, so that the ranges do not depend on where runs go. */
  readonly parts: readonly TablePart[];
  /** Whether there is one part for every state. */
  readonly isFixed: boolean;
  /** The part of the present state. Throws a `Fault`. */
  current(): TablePart;
}

interface Selector {
  readonly filter: ast.RowFilter;
  readonly isFixed: boolean;
  /** The value as a table would have it. */
  text(): string;
}

/** An index that `env` does not bind may have any value. Throws an `InputError` with a place in the file, or a `Fault`. */
export function readTable(node: ast.TableFile, env: Environment): ReadTable {
  const names = new TableNames(node, env.scope);
  const groups = groupsOf(sourcesOf(node).sheet(node), names.request);
  const selectors = node.filters.flatMap((filter) => (filter.any ? [] : selectorOf(filter, env)));
  const keyOf = (texts: readonly string[]): string => JSON.stringify(texts.map(groupKey));
  const parts = new Map(
    matching(groups, selectors, ({ isFixed }) => isFixed).map((group): [string, TablePart] => {
      const texts = group.values.map(({ text }) => text);
      const said = selectors.map(({ filter }, index) => `${escaped(filter.column.heading)} is ${quote(texts[index])}`);
      const table = group.table();
      const columns = [
        table.outcomeHeading ? [table.corner.start, table.outcomeHeading.start] : [],
        names.request.grouped,
      ];
      return [
        keyOf(texts),
        {
          matrix: confusionMatrix(table, names),
          identity: JSON.stringify(columns) + keyOf(texts),
          where: said.length > 0 ? ` where ${said.join(' and ')}` : '',
        },
      ];
    }),
  );
  const known = new Map<string, TablePart>();
  return {
    names,
    parts: [...parts.values()],
    isFixed: selectors.every(({ isFixed }) => isFixed),
    current() {
      const texts = selectors.map((selector) => selector.text());
      return cached(known, texts.join('\n'), () => {
        const [{ values }] = matching(groups, selectors, () => true);
        return parts.get(keyOf(values.map(({ text }) => text))) as TablePart;
      });
    },
  };
}

/** Never none. */
function matching(
  all: readonly Group[],
  selectors: readonly Selector[],
  isKnown: (selector: Selector) => boolean,
): readonly Group[] {
  return selectors.reduce((groups, selector, index) => {
    const key = isKnown(selector) ? groupKey(selector.text()) : undefined;
    const kept = groups.filter(({ values }) => key === undefined || groupKey(values[index].text) === key);
    return kept.length > 0 ? kept : failGroup(selector, [...new Set(groups.map(({ values }) => values[index].text))]);
  }, all);
}

function failGroup(selector: Selector, texts: readonly string[]): never {
  const { filter } = selector;
  const { value, column, $container: node } = filter;
  const isMeantAsText = value && texts.some((text) => groupKey(text) === groupKey(codeOf(value)));
  const advice = isMeantAsText
    ? 'If you mean the text in the file, and not the name in the model, put the text in double quotes.'
    : `The file has ${listed(texts)}. Correct the value, or add such rows.`;
  const cause = `${quote(node.path)} has no rows where ${escaped(column.heading)} is ${quote(selector.text())}`;
  throw new Fault(UNKNOWN_GROUP, filter, cause, { advice, fixes: () => (isMeantAsText ? quotingFixes(value) : []) });
}

function selectorOf(filter: ast.RowFilter, env: Environment): Selector {
  const { value, text = '' } = filter;
  if (!value) return { filter, isFixed: true, text: () => text };
  const { scope, bindings } = env;
  const isUnbound = nodesOf(value).some((part) => {
    const target = part.$type === 'Reference' ? scope.targetOf(part as ast.Reference) : undefined;
    return (
      (target?.$type === 'Index' || target?.$type === 'Reference') &&
      !bindings.has(target) &&
      !nodesOf(value).includes(target)
    );
  });
  if (isUnbound) return { filter, isFixed: false, text: () => codeOf(value) };
  const { kind } = new Typing(scope.overrides).of(value, { may: Reads.state, subject: '' }).type;
  const compiled = compile(value, env);
  const run = runner(compiled);
  const textOf = (result: number): string =>
    kind === 'enum' ? scope.symbolNames[result] : kind === 'bool' ? String(result === 1) : show(result);
  return { filter, isFixed: typeof compiled === 'number', text: () => textOf(run()) };
}
