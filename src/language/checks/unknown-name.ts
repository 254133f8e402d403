import { AstUtils } from 'langium';
import { nameText } from '../../formats/leeway-names.js';
import { diagnose, type Diagnostic, type Fix } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { firstIndices } from '../names/member-text.js';
import { ownersOf, roleOf, statementOf, usedName, visibleNames, type Use } from '../names/lookup.js';
import { itemsOf, type ItemKind } from '../names/namespaces.js';
import { nearestName } from '../names/nearest.js';
import { UNKNOWN_NAME } from '../rules.js';
import { appendListed, fix, insertAfter, insertBefore, replaceSpan } from '../syntax/edits.js';
import { partOf, placeOf, spanOf, syntaxOf } from '../syntax/places.js';
import { HYPHENATED } from '../syntax/mistakes.js';
import { misplacedName } from './misplaced-name.js';

const NOUNS = {
  Controller: 'model',
  Block: 'controller',
  Override: 'constant',
  Varied: 'constant',
  SweepLine: 'constant',
  Beats: 'controller',
  Assignment: 'variable',
  Reference: 'name',
};

/** Names that other languages have, each with what does their job here. */
// prettier-ignore
const FOREIGN_NAMES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  name: { True: 'true', TRUE: 'true', False: 'false', FALSE: 'false' },
  function: { len: 'length', all: 'forall', any: 'exists', prod: 'product', ceiling: 'ceil', ln: 'log', int: 'floor', pmin: 'min', pmax: 'max' },
  action: { all: 'any', _: 'any' },
  state: { identity: 'stay', same: 'stay', random: 'uniform' },
  observation: { any: 'else', _: 'else', default: 'else', otherwise: 'else' },
};

const FOREIGN_FORMS = new Map([
  [
    'name uniform',
    "'uniform' cannot be used as part of an expression. In a branch of 'if', write a distribution in { } instead.",
  ],
  ['function ifelse', "Write 'if … then … else …' instead."],
  ['function pow', 'Write a power as a ^ b.'],
  ['function c', 'Write an array in square brackets, as in [1, 2].'],
]);

export function unknownName(use: Use, isHelped: boolean): Diagnostic {
  const name = usedName(use);
  const span = partOf(use, use.$type === 'Controller' ? 'model' : use.$type === 'Block' ? 'controller' : 'target');
  const noun =
    use.$type === 'Member'
      ? roleOf(use).slice(0, -1)
      : use.$type === 'Reference' && use.called
        ? 'function'
        : NOUNS[use.$type];
  const cause = `There is no ${noun} '${name}'.`;
  if (!isHelped) return diagnose(UNKNOWN_NAME, cause, placeOf(use, span));
  const wayOut = misplacedName(use);
  if (wayOut) return diagnose(UNKNOWN_NAME, `${cause} ${wayOut[0]}`, placeOf(use, span), wayOut[1]);
  const ours = new Map(Object.entries(FOREIGN_NAMES[noun] ?? {})).get(name);
  if (ours && fitsPlace(ours, use)) {
    return diagnose(UNKNOWN_NAME, `${cause} Write '${ours}'.`, placeOf(use, span), [
      fix(`Write '${ours}'`, replaceSpan(use, span, ours)),
    ]);
  }
  const form = FOREIGN_FORMS.get(`${noun} ${name}`);
  if (form) return diagnose(UNKNOWN_NAME, `${cause} ${form}`, placeOf(use, span));
  const names = visibleNames(use).flatMap((namespace) => [...namespace.keys()]);
  const hyphenated = new RegExp(HYPHENATED, 'uy').exec(syntaxOf(use).root.fullText.slice(span.offset))?.[0];
  const isSplit = hyphenated !== undefined && names.includes(hyphenated);
  const nearest = isSplit ? hyphenated : nearestName(name, names);
  const whole = isSplit ? { offset: span.offset, end: span.offset + hyphenated.length } : span;
  const fixes =
    nearest === undefined ? [] : [fix(`Change to ${nameText(nearest)}`, replaceSpan(use, whole, nameText(nearest)))];
  const advice = nearest === undefined ? adviceFor(use) : `Did you mean ${nameText(nearest)}?`;
  return diagnose(UNKNOWN_NAME, `${cause} ${advice}`, placeOf(use, whole), [...fixes, ...declarationFixes(use)]);
}

/** A keyword stands alone, where a name may have indices or be one of a list. */
function fitsPlace(word: string, use: Use): boolean {
  if (use.$type === 'Reference' && use.called) return true;
  if (partOf(use, 'target').end < spanOf(use).end || use.$container.$type === 'Power') return false;
  const isOnlyPattern =
    (use.$container as Partial<ast.Edge>).patterns?.length === 1 && use.$containerProperty === 'patterns';
  return isOnlyPattern || (word !== 'any' && word !== 'else');
}

function adviceFor(use: Use): string {
  if (use.$type === 'Controller' || use.$type === 'Block' || use.$type === 'Beats')
    return 'Declare it, or import the file that declares it.';
  if (use.$type === 'Varied')
    return 'Only a constant of the model can vary. Declare the constant, and use it in a probability or a reward.';
  const model = ownersOf(use).at(-1);
  const isFactored = model?.$type === 'Model' && model.variables.length > 0;
  if (use.$type === 'Member' && roleOf(use) === 'states' && isFactored)
    return "In a model with variables, write the outcome as an update, such as (x' = …).";
  return 'Correct the name, or declare it.';
}

function declarationFixes(use: Use): Fix[] {
  if ((use.$type !== 'Member' && use.$type !== 'Reference') || use.indices.length > 0) return [];
  const text = nameText(usedName(use));
  const statement = statementOf(use);
  // A name that only a block uses would be in no run, so the block would silently ask for less.
  if (statement.$container?.$type === 'Block') return [];
  const model = ownersOf(use).find((owner) => owner.$type === 'Model') as ast.Model;
  if (use.$type === 'Member') {
    const role = roleOf(use);
    return role === 'nodes'
      ? nodeFixes(text, statement.$container as ast.Controller, model)
      : itemFixes(use, role, model);
  }
  if (use.called) return [];
  const isCondition = use.$containerProperty === 'condition';
  if (isCondition && statement.$container === model && model.variables.length === 0)
    return itemFixes(use, 'states', model);
  if (use.primed) return [];
  const line = `const ${text} = ${isCondition ? 'true' : 1}`;
  return [fix(`Declare '${line}', with a placeholder value`, insertBefore(statement, line))];
}

function itemFixes(use: Use, kind: ItemKind, model: ast.Model): Fix[] {
  const last = itemsOf(model, kind).at(-1);
  if (!last?.$cstNode || AstUtils.findRootNode(last) !== AstUtils.findRootNode(use)) return [];
  const text = nameText(usedName(use));
  return [fix(`Add ${text} to the ${kind}`, appendListed(last, [text]))];
}

function nodeFixes(text: string, controller: ast.Controller, model: ast.Model): Fix[] {
  const action = itemsOf(model, 'actions').at(0);
  if (!action) return [];
  const indices = firstIndices(action).map((index) => `[${index}]`);
  const line = `node ${text}: ${nameText(action.name)}${indices.join('')} -> ${text}`;
  return [
    fix(
      `Add the node ${text}, which repeats ${nameText(action.name)} forever`,
      insertAfter(controller.nodes.at(-1) ?? controller.starts[0], line),
    ),
  ];
}
