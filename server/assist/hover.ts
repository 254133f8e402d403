import { basename } from 'node:path';
import { AstUtils, CstUtils, type AstNode, type CstNode } from 'langium';
import { MarkupKind, type Hover, type Position } from 'vscode-languageserver';
import { nameText } from '../../src/formats/leeway-names.js';
import * as ast from '../../src/language/generated/ast.js';
import { describeValue, resolvedDistribution, typeText, type ResolvedEntry } from '../../src/language/inspect.js';
import { builtinOf } from '../../src/language/names/builtins.js';
import { statementOf } from '../../src/language/names/lookup.js';
import { partsOfFamily } from '../../src/language/names/namespaces.js';
import { OPERATORS } from '../../src/language/syntax/grammar.js';
import { partOf, rangeOf, syntaxOf, textOf } from '../../src/language/syntax/places.js';
import { importedPlaceOf } from '../../src/language/workspace/stand-ins.js';
import { formatChance, formatValue } from '../../src/model/figures.js';
import { formatEnds } from '../../src/model/range-figures.js';
import type { AssistSources } from './sources.js';
import { FUNCTIONS, KEYWORDS } from './glossary.js';
import { codeBlock, codeSpan, figureList, oneLine } from './markdown.js';
import { declarationOf, mentionAt, nameOf, type Declared } from './mentions.js';
import { describeCounts } from './ranges.js';
import { describeRates, ratesByRule } from './sensitivity.js';
import { summarise } from './summaries.js';

const PROBABILITY_DIGITS = 6;
const LONGEST_SOURCE = 300;
const MOST_PARTS = 8;

/** Markdown, where there is something to say. */
type Section = string | undefined;

export function hover(file: ast.SourceFile, position: Position, sources: AssistSources): Hover | undefined {
  const leaf = CstUtils.findLeafNodeAtOffset(syntaxOf(file).root, textOf(file).offsetAt(position));
  const mention = mentionAt(file, position);
  const isOnName = mention && (!leaf || leaf.offset === mention.offset);
  const declaration = isOnName ? declarationOf(mention) : undefined;
  const sections = declaration ? describe(declaration, sources) : [];
  if (leaf && !leaf.hidden) {
    const isKeyword = leaf.grammarSource?.$type === 'Keyword' || OPERATORS.includes(leaf.text);
    const meaning = isKeyword ? KEYWORDS.get(leaf.text) : undefined;
    sections.push(meaning, distributionAround(leaf), sensitivityAround(file, leaf, sources));
  }
  const value = sections.filter(Boolean).join('\n\n');
  const span = isOnName ? mention : leaf;
  return span && value ? { contents: { kind: MarkupKind.Markdown, value }, range: rangeOf(file, span) } : undefined;
}

function describe(declaration: Declared, sources: AssistSources): Section[] {
  const name = nameText(nameOf(declaration));
  switch (declaration.$type) {
    case 'Constant':
      return describeConstant(declaration);
    case 'Definition':
      return describeFunction(declaration);
    case 'Variable':
      return [codeBlock(sourceOf(declaration)), rangeOfVariable(declaration)];
    case 'EnumValue':
      return [codeBlock(sourceOf(declaration.$container))];
    case 'Item':
      return describeItem(declaration);
    case 'Node':
      return [
        codeBlock(partsOfFamily(declaration).slice(0, MOST_PARTS).map(sourceOf).join('\n')),
        valuesOfNode(declaration, sources),
      ];
    case 'Index':
      return [codeBlock(sourceOf(declaration)), 'An index. Its range includes both ends.'];
    case 'Reference':
      return [codeBlock(name), `The index of the member that matches ${codeSpan(sourceOf(declaration.$container))}.`];
    case 'Parameter':
      return [codeBlock(name), `A parameter of ${codeSpan(oneLine(declaration.$container.name ?? ''))}.`];
    default:
      return [codeBlock(headerOf(declaration)), ...summarise(declaration, sources)];
  }
}

function sourceOf(node: AstNode): string {
  return oneLine(syntaxOf(node).text, LONGEST_SOURCE);
}

function headerOf(node: ast.Model | ast.Controller | ast.Block): string {
  const { offset } =
    node.$type === 'Block' && node.annotation ? { offset: syntaxOf(node.annotation).end } : syntaxOf(node);
  const last = partOf(
    node,
    'path' in node ? 'path' : { Model: 'name', Controller: 'model', Block: 'controller' }[node.$type],
  );
  return oneLine(syntaxOf(node).root.fullText.slice(offset, last.end).trim(), LONGEST_SOURCE);
}

function describeConstant(constant: ast.Constant): Section[] {
  const [source, value] = [sourceOf(constant), describeValue(constant)];
  const isComputed = value !== undefined && !source.endsWith(`= ${value}`);
  return [codeBlock(source), isComputed ? `Its value is ${codeSpan(oneLine(value, LONGEST_SOURCE))}.` : undefined];
}

function describeFunction(definition: ast.Definition): Section[] {
  const builtin = builtinOf(definition) && FUNCTIONS.get(definition.name);
  if (builtin) return [codeBlock(`${definition.name}(${builtin[0]})`), builtin[1]];
  const type = typeText(definition);
  return [codeBlock(sourceOf(definition)), type && `It returns ${codeSpan(oneLine(type))}.`];
}

function rangeOfVariable({ range }: ast.Variable): Section {
  const [low, high] = range ? [range.low, range.high].map(valueOfBound) : [];
  return low && high && `From ${low} to ${high}, both included.`;
}

/** A bound reads constants only, so it has the value that a constant in its place would have. */
function valueOfBound(bound: ast.Expression | undefined): string | undefined {
  const $container = AstUtils.getContainerOfType(bound, ast.isModel);
  if (!bound || !$container) return undefined;
  return describeValue({ $type: 'Constant', $container, $cstNode: bound.$cstNode, name: '', value: bound });
}

function describeItem(item: ast.Item): Section[] {
  const noun = item.$container.kind.slice(0, -1);
  const origin = importedPlaceOf(item)?.file;
  const written = item.$cstNode ? sourceOf(item) : nameText(item.name);
  return [codeBlock(`${noun} ${written}`), origin && `From ${codeSpan(oneLine(basename(origin)))}.`];
}

function valuesOfNode(node: ast.Node, sources: AssistSources): Section {
  const offsets = new Set(partsOfFamily(node).map((part) => partOf(part, 'name').offset));
  const members = sources
    .nodeValues(AstUtils.getDocument(node))
    .filter(({ place }) => place.range && offsets.has(textOf(node).offsetAt(place.range.start)));
  if (members.length === 0) return undefined;
  const lead = 'Nominal value from this node onward';
  if (node.indices.length === 0)
    return `${lead}: **${formatValue(members[0].value)}**, averaged over the visits to the node.`;
  const rows = members.map(({ name, value }) => [name, formatValue(value)] as const);
  return `${lead}, with the most visited members first:\n\n${figureList(rows)}`;
}

function distributionAround(leaf: CstNode): Section {
  const distribution = AstUtils.getContainerOfType(
    leaf.astNode,
    (node) => ast.isDistribution(node) || ast.isCounts(node) || ast.isTableFile(node),
  );
  if (distribution && distribution.$type !== 'Distribution') return describeCounts(distribution);
  const entries = distribution && resolvedDistribution(distribution);
  if (!entries?.length) return undefined;
  return figureList(entries.map((entry) => [entry.outcome, probabilityText(entry)]));
}

export function probabilityText({ probability, range }: ResolvedEntry): string {
  return (
    formatChance(probability, PROBABILITY_DIGITS) + (range ? ` in ${formatEnds(...range, PROBABILITY_DIGITS)}` : '')
  );
}

function sensitivityAround(file: ast.SourceFile, leaf: CstNode, sources: AssistSources): Section {
  const rule = statementOf(leaf.astNode);
  const rates = rule ? ratesByRule(file, sources)(rule) : [];
  return rates.length > 0 ? describeRates(rates) : undefined;
}
