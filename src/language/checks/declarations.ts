import type { AstNode } from 'langium';
import { nameText } from '../../formats/leeway-names.js';
import { diagnose, type Diagnostic, type Fix, type TextEdit } from '../../model/diagnostic.js';
import { cached } from '../cached.js';
import type * as ast from '../generated/ast.js';
import { bindersOf, targetOf, usedName } from '../names/lookup.js';
import { itemsOf, partsOfFamily, valueNames, valuesOf, type ItemKind } from '../names/namespaces.js';
import { BAD_START, DUPLICATE, INCOMPLETE_MODEL, MIXED_MODEL, RESERVED_NAME } from '../rules.js';
import {
  fix,
  insertAfter,
  insertBefore,
  insertInside,
  remove,
  removeListed,
  replace,
  replaceSpan,
  wrap,
} from '../syntax/edits.js';
import { codeOf, diagnoseAt, tokensOf, namePlace, nodesOf, partOf, placeOf, syntaxOf } from '../syntax/places.js';
import { quoted } from '../syntax/repair.js';
import { sourcesOf } from '../workspace/sources.js';

type Declaration = AstNode & { readonly name: string };

export function checkFileNames(file: ast.SourceFile): Diagnostic[] {
  const imported = sourcesOf(file).importedFiles(file);
  const visible = (kind: 'models' | 'controllers'): Declaration[] =>
    [...imported, file].flatMap((each): Declaration[] => each[kind]);
  return [visible('models'), visible('controllers'), file.blocks].flatMap((declarations) =>
    repeats(declarations, ({ name }) => name).map(([again, first]) => {
      if (again.$container === file) return duplicate(again, first);
      const message = `Two imported files declare '${again.name}'. Rename one of the declarations.`;
      return diagnoseAt(DUPLICATE, file.imports[file.imports.length - 1], message);
    }),
  );
}

export function checkModelNames(model: ast.Model): Diagnostic[] {
  // The same value may be listed in several enumerations.
  const values = repeats(valuesOf(model), ({ name }) => name).filter(
    ([again, first]) => again.$type !== 'EnumValue' || first.$type !== 'EnumValue',
  );
  const lists = [itemsOf(model, 'actions'), itemsOf(model, 'observations'), ...enumerationsOf(model)];
  return [
    ...values.map(([again, first]) => duplicate(again, first)),
    ...lists.flatMap(duplicates),
    ...model.definitions.flatMap(({ parameters }) => duplicates(parameters)),
    ...repeatedLines(model.discounts, () => 'discount'),
    ...repeatedLines(model.horizons, () => 'horizon'),
    ...repeatedLines(model.goals, ({ kind }) => kind, joinings),
    ...repeatedLines(model.initials, () => 'initial'),
    ...contestedNames(model),
    ...missingParts(model),
    ...mixedParts(model),
  ];
}

function enumerationsOf({ variables, lists }: ast.Model): ast.EnumValue[][] {
  const dimensions = lists.flatMap(({ items }) => items.flatMap(({ sizes }) => sizes));
  return [...variables, ...dimensions].flatMap((each) => ('values' in each ? [each.values] : []));
}

export function checkControllerNames(controller: ast.Controller): Diagnostic[] {
  if (controller.path !== undefined) return [];
  const model = targetOf(controller);
  const shadows = valuesOf(controller).flatMap((value) => {
    const first = model && valueNames(model).get(value.name);
    return first ? duplicate(value, first) : [];
  });
  const indices = controller.nodes.map((node) => node.indices.filter((index) => index.$type === 'Index'));
  const lists = [valuesOf(controller), ...indices];
  return [
    ...shadows,
    ...controller.nodes.flatMap(checkPart),
    ...[...lists, ...controller.definitions.map(({ parameters }) => parameters)].flatMap(duplicates),
    ...repeatedLines(controller.starts, ({ visible }) => (visible === undefined ? 'start' : `start … when ${visible}`)),
    ...missingStart(controller),
  ];
}

/** Several lines may declare parts of one family. Whether they overlap shows once their ranges are known. */
function checkPart(node: ast.Node): Diagnostic[] {
  const [first] = partsOfFamily(node);
  const { length } = first.indices;
  if (node === first || (length > 0 && node.indices.length === length)) return [];
  if (length === 0 || node.indices.length === 0) return [duplicate(node, first)];
  const message = `Line ${syntaxOf(first).range.start.line + 1} gives '${node.name}' a different number of indices. Use the same number of indices on each line of this family, or rename one of the nodes.`;
  return [diagnose(DUPLICATE, message, namePlace(node))];
}

/** Each item whose key came before, with the first to have it. */
export function repeats<T>(items: readonly T[], keyOf: (item: T) => string): [again: T, first: T][] {
  const firsts = new Map<string, T>();
  const found: [T, T][] = [];
  for (const item of items) {
    const first = cached(firsts, keyOf(item), () => item);
    if (first !== item) found.push([item, first]);
  }
  return found;
}

function duplicates(declarations: readonly Declaration[]): Diagnostic[] {
  return repeats(declarations, ({ name }) => name).map(([again, first]) => duplicate(again, first));
}

function duplicate(again: Declaration, first: Declaration): Diagnostic {
  const [here, there] = [namePlace(again), namePlace(first)];
  const where = here.file === there.file ? `on line ${(there.range?.start.line ?? 0) + 1}` : 'in an imported file';
  const isListed = (again.$type === 'Item' || again.$type === 'EnumValue') && again.$container === first.$container;
  const fixes = isListed ? [fix('Remove this declaration', removeListed(again))] : [];
  return diagnose(
    DUPLICATE,
    `'${again.name}' is already declared ${where}. Rename or remove one of the two.`,
    here,
    fixes,
  );
}

/** `joinings` gives the fixes that keep both lines' meaning. Only where there is none is one line dropped. */
export function repeatedLines<T extends AstNode>(
  lines: readonly T[],
  wordOf: (line: T) => string,
  joinings: (again: T, first: T) => Fix[] = () => [],
): Diagnostic[] {
  return repeats(lines, wordOf).map(([again, first]) => {
    const cause = `Line ${syntaxOf(first).range.start.line + 1} already gives '${wordOf(first)}'.`;
    const joined = joinings(again, first);
    if (joined.length > 0) return diagnoseAt(DUPLICATE, again, `${cause} Combine the two lines into one.`, joined);
    const removal = fix(`Keep ${quoted(codeOf(first))}, and remove this line`, remove(again));
    return diagnoseAt(DUPLICATE, again, `${cause} Keep only one of the two lines.`, [removal]);
  });
}

/** To drop one of two such lines would ask for less than was written, so they are joined, in the stricter way first. */
export function joinings(again: ast.Line, first: ast.Line): Fix[] {
  const rest = (line: ast.Line): string => codeOf(line).slice(tokensOf(line)[0].length).trim();
  const join = (title: string, text: string): Fix =>
    fix(title, replace(first, `${tokensOf(first)[0].text} ${text}`), remove(again));
  if (again.$type === 'Perturb' || again.$type === 'Vary' || again.$type === 'Drift')
    return [join('Join the two lists', `${rest(first)}, ${rest(again)}`)];
  if (again.$type !== 'GoalLine') return [];
  const words = again.kind === 'avoid' ? ['or'] : ['and', 'or'];
  return words.map((word) =>
    join(`Join the two conditions with '${word}'`, `(${rest(first)}) ${word} (${rest(again)})`),
  );
}

/** A use of such a name would silently be read as the keyword. */
function contestedNames(model: ast.Model): Diagnostic[] {
  const numbers = [...model.constants, ...model.definitions, ...model.variables];
  const indices = nodesOf(model).filter((node): node is ast.Index => node.$type === 'Index');
  const binders = model.rules.flatMap((rule) => [...(bindersOf(rule)?.values() ?? [])]);
  const contested: [readonly (Declaration | ast.Reference)[], readonly string[]][] = [
    [itemsOf(model, 'actions'), ['any']],
    [itemsOf(model, 'states'), ['stay', 'uniform']],
    [itemsOf(model, 'observations'), ['stay', 'uniform']],
    [
      [...numbers, ...indices, ...binders],
      ['rest', 'uniform'],
    ],
    [enumerationsOf(model).flat(), ['uniform']],
  ];
  return contested.flatMap(([declarations, words]) =>
    declarations.flatMap((node) => {
      const name = 'name' in node ? node.name : usedName(node);
      if (!words.includes(name) || syntaxOf(node).root.fullText[partOf(node, 'name').offset] === '`') return [];
      const message = `'${name}' would be read as a keyword where this name is used. Put the name in backticks, both here and wherever you use it.`;
      const edit = replaceSpan(node, partOf(node, 'name'), nameText(name));
      return diagnose(RESERVED_NAME, message, namePlace(node), [fix('Put the name in backticks', edit)]);
    }),
  );
}

function missingParts(model: ast.Model): Diagnostic[] {
  const has = (kind: ItemKind): boolean => model.lists.some((list) => list.kind === kind);
  const parts: [isThere: boolean, lack: string, line: string][] = [
    [has('states') || model.variables.length > 0, 'states or variables', 'states first, second'],
    [has('actions'), 'actions', 'actions wait'],
    [has('observations'), 'observations', 'observations nothing'],
    [model.initials.length > 0, "'initial' line", 'initial uniform'],
  ];
  const missing = parts.filter(([isThere]) => !isThere);
  if (missing.length === 0) return [];
  const lines = missing.map(([, , line]) => line);
  const message = `'${model.name}' has no ${missing.map(([, lack]) => lack).join(', no ')}. Add a line such as '${lines[0]}'.`;
  const last = model.lists.at(-1);
  const edits = lines.map((line) => (last ? insertAfter(last, line) : insertInside(model, line)));
  return [
    diagnose(INCOMPLETE_MODEL, message, namePlace(model), [
      fix(`Add ${lines.map((line) => `'${line}'`).join(', ')}`, edits),
    ]),
  ];
}

function mixedParts(model: ast.Model): Diagnostic[] {
  const diagnostics = [];
  const states = model.lists.find(({ kind }) => kind === 'states');
  if (states && model.variables.length > 0) {
    const message =
      "A model can have 'states' or 'var', but not both. Turn these states into the values of a variable, as in 'var place: { … }'.";
    diagnostics.push(diagnose(MIXED_MODEL, message, placeOf(states, partOf(states, 'kind'))));
  }
  const other = model.rewards.find(({ kind }) => kind !== model.rewards[0].kind);
  if (other) {
    const message = `This model has ${model.rewards[0].kind}s. Write this ${other.kind} as a negative ${model.rewards[0].kind}.`;
    const { kind } = model.rewards[0];
    const edits = model.rewards.filter((line) => line.kind !== kind).flatMap((line) => negated(line, kind));
    const fixes = [fix(`Write each ${other.kind} as a negative ${kind}`, edits)];
    diagnostics.push(diagnose(MIXED_MODEL, message, placeOf(other, partOf(other, 'kind')), fixes));
  }
  return diagnostics;
}

function negated(line: ast.Reward, kind: ast.Reward['kind']): TextEdit[] {
  const isSingle = line.value.$type === 'NumberLiteral' || line.value.$type === 'Reference';
  return [
    replaceSpan(line, partOf(line, 'kind'), kind),
    ...wrap(line.value, isSingle ? '-' : '-(', isSingle ? '' : ')'),
  ];
}

function missingStart(controller: ast.Controller): Diagnostic[] {
  if (controller.starts.some(({ visible }) => visible === undefined)) return [];
  const node = controller.nodes.find(({ indices }) => indices.length === 0);
  const line = node && `start ${nameText(node.name)}`;
  const fixes = line ? [fix(`Add '${line}'`, insertBefore(controller.nodes[0], line))] : [];
  const message = `'${controller.name}' does not say where it starts. Add a 'start' line that names the first node.`;
  return [diagnose(BAD_START, message, namePlace(controller), fixes)];
}
