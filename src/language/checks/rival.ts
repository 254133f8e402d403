import type { Diagnostic } from '../../model/diagnostic.js';
import { MODEL_IS_SHARED, ONE_FIXED_MODEL } from '../../model/rival.js';
import type * as ast from '../generated/ast.js';
import { isBlock } from '../generated/ast.js';
import { ownersOf, targetOf, usedName, visibleNames } from '../names/lookup.js';
import { BAD_OVERRIDE, BAD_SETTING } from '../rules.js';
import { fix, remove } from '../syntax/edits.js';
import { pattern } from '../syntax/mistakes.js';
import { diagnoseAt } from '../syntax/places.js';
import type { MistakesOf } from '../syntax/syntax-errors.js';
import { firstMisfit } from './overrides.js';

/** `cost <= Other` and `reward >= Other`. The opposite signs do not ask for the better controller. */
const BETTER_THAN = pattern`^(?:(?:(?:total|expected)[ _]+)*costs? *<|TOTAL(?<!costs?) *>)=? *(NAME)$`;

export const mistakesOfRival: MistakesOf = (_text, { container }) => {
  if (!isBlock(container)) return [];
  const beats = (_match: string, name: string): string[] =>
    visibleNames(container).some((controllers) => controllers.has(name)) ? [`beats ${name}`] : [];
  return [[BETTER_THAN, "A comparison with another controller is written as a 'beats' line.", beats]];
};

export function rivalLineOf(block: ast.Block): ast.Beats | undefined {
  return block.lines.find((line) => line.$type === 'Beats');
}

/** For a block whose controller, rival and model have no errors. */
export function checkRival(block: ast.Block): Diagnostic[] {
  const line = rivalLineOf(block);
  const rival = line && targetOf(line);
  if (!rival) return [];
  const model = ownersOf(block)[1] as ast.Model;
  if (targetOf(rival) !== model) {
    const message = `'${rival.name}' is a controller for '${usedName(rival)}', but the two controllers must run on the same model. Name a controller for '${model.name}'.`;
    return [diagnoseAt(BAD_SETTING, line, message)];
  }
  const changing = block.lines
    .filter((each) => each.$type === 'VariantLine' && each.variant === 'nonsticky')
    .map((each) =>
      diagnoseAt(
        BAD_SETTING,
        each,
        `'beats' cannot be combined with 'nonsticky', because ${ONE_FIXED_MODEL}. Remove one of the two lines.`,
        [fix("Remove 'nonsticky', and compare under one fixed model", remove(each))],
      ),
    );
  return [...changing, ...checkOwnValues(line, rival, model)];
}

function checkOwnValues({ overrides }: ast.Beats, rival: ast.Controller, model: ast.Model): Diagnostic[] {
  const shared = overrides.filter((override) => targetOf(override)?.$container === model);
  if (shared.length > 0)
    return shared.map((each) =>
      diagnoseAt(
        BAD_OVERRIDE,
        each,
        `'${usedName(each)}' ${MODEL_IS_SHARED} Set the constant in a 'with' line instead.`,
      ),
    );
  const values = new Map(overrides.map((override) => [targetOf(override) as ast.Constant, override.value]));
  const misfit = firstMisfit(values, [rival, model]);
  return misfit ? [diagnoseAt(BAD_OVERRIDE, values.get(misfit.constant) as ast.Expression, misfit.message)] : [];
}
