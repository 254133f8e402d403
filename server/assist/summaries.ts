import { nameText } from '../../src/formats/leeway-names.js';
import type { GraphNode } from '../../src/analysis/tasks/check/first-nodes.js';
import type * as ast from '../../src/language/generated/ast.js';
import { ownersOf } from '../../src/language/names/lookup.js';
import { namePlace, syntaxOf } from '../../src/language/syntax/places.js';
import { sourcesOf } from '../../src/language/workspace/sources.js';
import { counted } from '../../src/model/counts.js';
import { describeGoal, describeUntil, describeVariant, explainAllowance } from '../../src/model/figures.js';
import { joinPhrases } from '../../src/model/phrases.js';
import { explainSupport } from '../../src/model/range-figures.js';
import { describeController, describeModel, phrasesOfRun } from '../features/headlines.js';
import { codeBlock, codeSpan, oneLine } from './markdown.js';
import type { AssistSources } from './sources.js';

const MOST_LINES = 12;
const WIDEST = 72;

/** Markdown sections on a model, a controller or a block: what its text says, and what work on it has found. */
export function summarise(node: ast.Model | ast.Controller | ast.Block, sources: AssistSources): string[] {
  if (node.$type === 'Model') return ofModel(node, sources);
  return node.$type === 'Controller' ? ofController(node, sources) : ofBlock(node, sources);
}

function ofModel(model: ast.Model, sources: AssistSources): string[] {
  const summary = sources.modelAt(namePlace(model));
  const imported = model.path === undefined ? [] : sourcesOf(model).importedNames(model).lists;
  const lines = [
    ...[...model.discounts, ...model.horizons, ...model.goals, ...model.variables, ...model.lists].map(
      (line) => syntaxOf(line).text,
    ),
    ...imported.map(
      ({ kind, items }) =>
        `${kind} ${items
          .slice(0, WIDEST)
          .map(({ name }) => nameText(name))
          .join(', ')}`,
    ),
  ];
  return [summary ? describeModel(summary) : '', listing(lines)];
}

function ofController(controller: ast.Controller, sources: AssistSources): string[] {
  const summary = sources.controllerAt(namePlace(controller));
  if (!summary?.graph) return [listing(controller.nodes.map((node) => syntaxOf(node).text))];
  const { graph, nodes } = summary;
  const others = nodes > graph.length ? `And ${counted(nodes - graph.length, 'other node')}.` : '';
  return [describeController(summary), codeBlock(drawGraph(graph).join('\n'), 'text'), others];
}

/** A line for each node, the start first, and in it each node that may follow. */
function drawGraph(graph: readonly GraphNode[]): string[] {
  const heads = graph.map(({ name, action }) => `${oneLine(name, 24)}: ${oneLine(action, 24)}`);
  const width = Math.max(...heads.map((head) => head.length));
  return graph.flatMap(({ edges }, index) => {
    const arrows = edges.map(({ on, to }) => `${oneLine(on.join(', '), 30)} → ${oneLine(to, 24)}`.trimStart());
    const shown = arrows.length > 3 ? [...arrows.slice(0, 2), `… and ${arrows.length - 2} more`] : arrows;
    return (shown.length > 0 ? shown : ['']).map(
      (arrow, row) => `${(row === 0 ? heads[index] : '').padEnd(width)}  ${arrow}`,
    );
  });
}

function ofBlock(block: ast.Block, sources: AssistSources): string[] {
  const result = sources.resultAt(namePlace(block));
  const model = ownersOf(block).find(({ $type }) => $type === 'Model');
  const on = model ? `On the model ${codeSpan(oneLine(model.name))}.` : '';
  if (!result) return [on, listing(block.lines.map((line) => syntaxOf(line).text))];
  const { horizon, discount, goal, until, notes, warnings } = result;
  const question = [
    describeVariant(result),
    ...(until === undefined ? [] : [describeUntil(until)]),
    goal ? describeGoal(goal) : `discount ${Number(discount.toPrecision(6))}`,
    horizon === null ? 'no horizon' : counted(horizon, 'step'),
  ];
  const remarks = [...warnings.map(({ message }) => message), ...notes].map((remark) => codeSpan(oneLine(remark, 400)));
  return [
    `**${joinPhrases(phrasesOfRun(result))}**`,
    `${on} ${explainAllowance(result)}`,
    explainSupport(result) ?? '',
    codeSpan(oneLine(question.join(' · '), 200)),
    ...remarks,
  ];
}

function listing(lines: readonly string[]): string {
  const shown = lines.slice(0, MOST_LINES).map((line) => oneLine(line, WIDEST));
  if (lines.length > MOST_LINES) shown.push(`// … and ${lines.length - MOST_LINES} more`);
  return shown.length > 0 ? codeBlock(shown.join('\n')) : '';
}
