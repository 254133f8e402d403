import { AstUtils, GrammarAST, type AstNode } from 'langium';
import { CompletionItemKind } from 'vscode-languageserver';
import { nameText } from '../../../src/formats/leeway-names.js';
import type * as ast from '../../../src/language/generated/ast.js';
import { isUse, ownersOf, statementOf, usedName, visibleNames, type Use } from '../../../src/language/names/lookup.js';
import { isWord, OPERATORS, tokensAfter } from '../../../src/language/syntax/grammar.js';
import { unquoted } from '../../../src/language/syntax/tokens.js';
import { sourcesOf } from '../../../src/language/workspace/sources.js';
import { kindOf, nameOf, type Declared, type Kind } from '../mentions.js';
import type { Line } from './line.js';
import { assignmentAt, endingAfter, NO_NAME, type Reading } from './reading.js';
import { hole, joined, snippet } from './snippet.js';
import { BUILTIN_CALLS, keyword, member, named, pattern, template, type Suggestion } from './suggestion.js';

/** The name that stands at the cursor in the mended line. */
const CURSOR = '‸';
/** The lines whose expressions are worked out before there is a state, as are all those of a controller. */
const STATELESS = new Set(['Constant', 'Discount', 'Horizon', 'Variable', 'ItemList', 'With', 'Beats']);
/** The outcomes that one kind of rule has to itself. */
const ONLY_IN: Partial<Record<string, string>> = { stay: 'transition' };

/** What fits at a place within a line, the likeliest first. */
export function withinLine(file: ast.SourceFile, line: Line, reading: Reading): Suggestion[] {
  // A constant's own `in` is parsed only to be refused.
  const steps = reading.next.filter(
    ({ token, element }) =>
      token !== 'in' || AstUtils.getContainerOfType(element, GrammarAST.isParserRule)?.name !== 'Constant',
  );
  const words = [...new Set(steps.map(({ token }) => token))].filter(isWord);
  if (line.declaration && reading.next.some((step) => assignmentAt(step).feature === 'visible')) {
    return visibleValues(line.declaration);
  }
  const use = useAtCursor(file, line, reading);
  if (!use) return keywords(words);
  const names = visibleNames(use)
    .flatMap((names) => [...names.values()] as Declared[])
    .filter((each) => nameOf(each) !== CURSOR && nameOf(each) !== NO_NAME);
  if (use.$type === 'Beats' || use.$container?.$type === 'Beats') return distinct(ofRival(use, names)).map(named);
  if (use.$type === 'Reference') return values(use, names, words);
  if (use.$type !== 'Member') return [...distinct(names).map(named), ...keywords(words)];
  if (words.includes('stay')) return outcomes(use, names, words);
  if (use.$container.$type === 'Edge' && use.$containerProperty === 'patterns') return edges(line, names, words);
  // Members that come in lists are patterns.
  return [...names.map(use.$containerIndex === undefined ? named : pattern), ...keywords(words)];
}

/**
 * Where a declared name may come next, parses the line with a name at the cursor and with all that is open closed.
 * The result joins the file's tree for looking upward, so the language's own scopes say which names are in reach.
 */
function useAtCursor(file: ast.SourceFile, { declaration }: Line, { words, next }: Reading): Use | undefined {
  const step = next.find(({ element }) => element.$type === 'CrossReference');
  if (!step) return undefined;
  const text = [...words, nameText(CURSOR), ...endingAfter(step)].join(' ');
  const nodes = AstUtils.streamAllContents(sourcesOf(file).parsing.LangiumParser.parse(text).value).toArray();
  const use = nodes.filter(isUse).find((node) => usedName(node) === CURSOR);
  const mended = AstUtils.getContainerOfType(use, (node): node is AstNode => !node.$container?.$container);
  if (!mended) return undefined;
  for (const [key, own] of Object.entries(mended)) {
    const others: unknown = declaration?.[key as keyof AstNode];
    if (Array.isArray(own) && Array.isArray(others)) Object.assign(mended, { [key]: own.concat(others) });
  }
  Object.assign(mended, { $container: file });
  return use;
}

/** A rival is for the block's own model, and has no values of its own for that model's constants. */
function ofRival(use: Use, names: readonly Declared[]): Declared[] {
  const model = ownersOf(use).at(-1);
  return names.filter((each) =>
    each.$type === 'Controller' ? ownersOf(each)[1] === model : each.$container !== model,
  );
}

function keywords(words: readonly string[]): Suggestion[] {
  return words
    .toSorted((first, second) => Number(OPERATORS.includes(first)) - Number(OPERATORS.includes(second)))
    .map((word) =>
      tokensAfter(word).join() === 'STRING' ? template(word, snippet`${word} "${hole()}"`) : keyword(word),
    );
}

/** The nearest of each name. */
function distinct(names: readonly Declared[], hidden: readonly string[] = []): Declared[] {
  const seen = new Set(hidden);
  return names.filter((each) => !seen.has(nameOf(each)) && seen.add(nameOf(each)));
}

function values(use: ast.Reference, names: readonly Declared[], words: readonly string[]): Suggestion[] {
  const statement = statementOf(use);
  const isInController = statement.$container?.$type === 'Controller';
  const ofState: Kind[] = isInController || STATELESS.has(statement.$type) ? [] : ['states', 'Variable'];
  const kinds: Kind[] = ['local', ...ofState, 'Constant', 'Definition', 'EnumValue'];
  // A model's functions may read the state, which a controller never sees.
  const inReach = names.filter(
    (each) => !(isInController && each.$type === 'Definition' && each.$container.$type === 'Model'),
  );
  const ranked = kinds.flatMap((kind) => inReach.filter((each) => kindOf(each) === kind));
  // Nothing is defined in terms of itself.
  const own = statement.$type === 'Constant' || statement.$type === 'Definition' ? [nameOf(statement as Declared)] : [];
  const readsObservation =
    statement.$type === 'Reward' ||
    (statement.kind === 'observe' && AstUtils.hasContainerOfType(use, ({ $type }) => $type === 'Uniform'));
  const ownIndex = names.filter((each) => each.$type === 'Node');
  const followsAction = AstUtils.hasContainerOfType(use, isAfterAction);
  return [
    ...keywords(words.filter((word) => word === 'rest')),
    ...ownIndex.map((each) => ({ ...pattern(each), detail: 'index' })),
    ...distinct(ranked, own).map(named),
    ...names.filter((each) => followsAction && kindOf(each) === 'observations').map(named),
    ...keywords(words.filter((word) => word !== 'rest' && (word !== 'observed' || readsObservation))),
    ...BUILTIN_CALLS,
  ];
}

/** What follows a node's action may read the observation. */
function isAfterAction({ $container, $containerProperty }: AstNode): boolean {
  return $containerProperty === 'next' || ($container?.$type === 'Edge' && $containerProperty === 'condition');
}

function outcomes(use: ast.Member, items: readonly Declared[], words: readonly string[]): Suggestion[] {
  const { kind = 'initial' } = statementOf(use);
  const variables = kind === 'observe' ? [] : (ownersOf(use)[0] as ast.Model).variables;
  const updates = distinct(variables).map((variable) => ({
    ...named(variable),
    detail: 'update',
    text: snippet`(${member(variable)}${kind === 'initial' ? '' : "'"} = ${hole()})`,
  }));
  const entries = items
    .slice(0, 2)
    .map((item, index) => snippet`${member(item)}: ${index === 0 ? hole('0.9') : 'rest'}`);
  return [
    ...items.map(named),
    ...updates,
    ...keywords(words.filter((word) => (ONLY_IN[word] ?? kind) === kind)),
    ...(entries.length === 2 ? [template('{ … }', snippet`{ ${joined(entries, ', ')} }`, 'a distribution')] : []),
  ];
}

function edges({ tokens }: Line, observations: readonly Declared[], words: readonly string[]): Suggestion[] {
  const patterns = tokens.filter((_, index) => /^[{,]$/.test(tokens[index - 1]?.image ?? ''));
  const taken = new Set(patterns.map(({ image }) => unquoted(image)));
  const all = observations.map(pattern);
  return [
    ...all.filter(({ label }) => !taken.has(label)),
    ...keywords(words),
    ...all.filter(({ label }) => taken.has(label)).map((each) => ({ ...each, detail: 'already has an edge' })),
  ];
}

function visibleValues(controller: AstNode): Suggestion[] {
  const model = ownersOf(controller).find((owner) => owner.$type === 'Model');
  const names = model?.path === undefined ? [] : (sourcesOf(model).importedNames(model).visible ?? []);
  const [kind, detail] = [CompletionItemKind.EnumMember, 'fully observed value'];
  return names.map((name) => ({ label: name, kind, detail, text: [nameText(name)] }));
}
