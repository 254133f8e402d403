// Names that are unknown where they stand, but that tell what was meant.
import { nameText } from '../../formats/leeway-names.js';
import type { Fix } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { ownersOf, roleOf, statementOf, targetOf, usedName, visibleNames, type Use } from '../names/lookup.js';
import { selfText } from '../names/member-text.js';
import { ownModels, valueNames } from '../names/namespaces.js';
import { fix, insertAt, insertInside, lineBreak, replace, replaceSpan } from '../syntax/edits.js';
import { codeOf, partOf, spanOf, syntaxOf } from '../syntax/places.js';

type WayOut = readonly [advice: string, fixes: readonly Fix[]];

export function misplacedName(use: Use): WayOut | undefined {
  if (use.$type === 'Block') return blockOfModel(use);
  if (use.$type === 'Reference') return indexWithoutRange(use);
  if (use.$type !== 'Member') return undefined;
  const statement = statementOf(use);
  if (statement.$type === 'Perturb') return perturbedTable(use, statement as ast.Perturb);
  if (statement.$type === 'Node' && roleOf(use) === 'nodes') return staying(use, statement as ast.Node);
  return statement.$type === 'Behaviour' && roleOf(use) !== 'actions' ? matrixAsOutcome(use) : undefined;
}

function blockOfModel(block: ast.Block): WayOut | undefined {
  const model = ownModels(block.$container.models).get(usedName(block));
  if (!model) return undefined;
  const changes = visibleNames(block)
    .flatMap((names) => [...names.values()] as ast.Controller[])
    .filter((controller) => targetOf(controller) === model)
    .map(({ name }) =>
      fix(`Change to ${nameText(name)}`, replaceSpan(block, partOf(block, 'controller'), nameText(name))),
    );
  const cause = 'This is the name of a model, but a robustness block must name a controller.';
  if (changes.length > 0) return [`${cause} Name one of the model's controllers.`, changes];
  if (model.path !== undefined) return [`${cause} Write a controller, or let Solve find one.`, []];
  const advice = `${cause} Write a controller, or let Solve find one. To give Solve a horizon or a goal, put those lines in the model itself.`;
  return [advice, [moveToModel(block, model)]];
}

/** The block is kept as a comment, as its other lines will be wanted once there is a controller. */
function moveToModel(block: ast.Block, model: ast.Model): Fix {
  const wordOf = (line: ast.Line | ast.Horizon | ast.Discount): string => codeOf(line).split(/\W/)[0];
  const taken = [...model.horizons, ...model.discounts, ...model.goals].map(wordOf);
  const moved = block.lines.filter(
    (line) =>
      (line.$type === 'GoalLine' || ['horizon', 'discount'].includes(wordOf(line))) && !taken.includes(wordOf(line)),
  );
  const { offset, end } = spanOf(block);
  const { fullText } = syntaxOf(block).root;
  const starts = [
    offset,
    ...[...fullText.slice(offset, end).matchAll(/\r\n|\r|\n/g)].map(
      ({ 0: lineEnd, index }) => offset + index + lineEnd.length,
    ),
  ];
  const isLineShared = /^[ \t]*\S/.test(fullText.slice(end));
  const move =
    moved.length > 0 ? `Move ${moved.map((line) => `'${codeOf(line)}'`).join(', ')} into the model, and keep` : 'Keep';
  return fix(
    `${move} this block as a comment until there is a controller`,
    moved.map((line) => insertInside(model, codeOf(line))),
    starts.map((start) => insertAt(block, start, '// ')),
    isLineShared ? [insertAt(block, end, lineBreak(block))] : [],
  );
}

function perturbedTable(use: ast.Member, line: ast.Perturb): WayOut | undefined {
  const name = usedName(use);
  if (!/^(transitions?|sensors?|observations?|observe)$/.test(name)) return undefined;
  const isAlone =
    line.items.length === 1 &&
    !line.items[0].condition &&
    !line.$container.lines.some(({ $type }) => $type === 'Drift');
  const drifts = name.startsWith('transition') ? ['drift sensor, transitions', 'drift transitions'] : ['drift sensor'];
  return [
    "'perturb' lists the actions whose probabilities may be off. To choose between the sensor and the transitions, use 'drift'.",
    isAlone ? drifts.map((drift) => fix(`Write '${drift}'`, replace(line, drift))) : [],
  ];
}

function indexWithoutRange(use: ast.Reference): WayOut | undefined {
  const index = use.$container;
  if (index.$type !== 'Dimension' || index.high || index.$container.$type !== 'Node') return undefined;
  return [`If this name is the index of the family, give its range, as in '[${codeOf(use)} in 0..2]'.`, []];
}

function staying(use: ast.Member, node: ast.Node): WayOut | undefined {
  const self = /^(stay|same|self)$/.test(usedName(use)) ? selfText(node) : undefined;
  if (self === undefined) return undefined;
  return [`To stay in a node, write the node's own name: '${self}'.`, [fix(`Write '${self}'`, replace(use, self))]];
}

function matrixAsOutcome(use: ast.Member): WayOut | undefined {
  const constant = valueNames(ownersOf(use)[0]).get(usedName(use));
  if (constant?.$type !== 'Constant' || constant.value.$type !== 'ListLiteral') return undefined;
  const example = `{ for k in 0..2: seen[k]: ${nameText(constant.name)}[x][k] }`;
  return [
    `An array cannot be used as a distribution, because it does not name the outcomes. Give each outcome a value from the array, as in '${example}'.`,
    [],
  ];
}
