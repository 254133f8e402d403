import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import type { Pomdp } from '../../model/pomdp.js';
import { SETTINGS, type Setting } from '../../model/settings.js';
import { onFault } from '../compile/fault.js';
import { discountOf } from '../compile/model-code.js';
import { overridesOf, settingOf, settingsOf, valueOf } from '../facade/settings.js';
import type * as ast from '../generated/ast.js';
import { ownersOf, targetOf, usedName } from '../names/lookup.js';
import { BAD_OVERRIDE, BAD_SETTING, DUPLICATE, ENDLESS_SUM, NO_LOSS, TYPE_MISMATCH } from '../rules.js';
import { fix, insertInside, removeListed, replaceSpan } from '../syntax/edits.js';
import { diagnoseAt, namePlace, partOf, placeOf } from '../syntax/places.js';
import { CONSTANT_SITE, Typing } from '../types/typing.js';
import { repeatedLines, repeats } from './declarations.js';
import { withQuickScope } from './foresee.js';
import { firstMisfit } from './overrides.js';

/** `isSound`: its controller and model have no errors, and so may be looked into. */
export function checkBlock(block: ast.Block, isSound: boolean): Diagnostic[] {
  const once = block.lines.filter((line) => line.$type !== 'With');
  return [
    ...repeatedLines(once, (line) => SETTINGS[settingOf(line)].forms.map(({ word }) => word).join("' or '")),
    ...repeatedOverrides(block),
    ...block.lines.flatMap(checkAmount),
    ...missingLoss(block),
    ...(isSound ? checkAgainstModel(block) : []),
  ];
}

function repeatedOverrides(block: ast.Block): Diagnostic[] {
  return repeats(overridesOf(block), usedName).map(([again]) => {
    const fixes = again.$container.overrides.length > 1 ? [fix('Remove this one', removeListed(again))] : [];
    return diagnoseAt(DUPLICATE, again, `'${usedName(again)}' is given a value twice. Keep one.`, fixes);
  });
}

function checkAmount(line: ast.Line): Diagnostic[] {
  if (!('amount' in line)) return [];
  const problem = (SETTINGS[settingOf(line)] as Setting<unknown>).problem(valueOf(line));
  return problem ? [diagnoseAt(BAD_SETTING, line.amount, problem)] : [];
}

function missingLoss(block: ast.Block): Diagnostic[] {
  if (settingsOf(block).allowance) return [];
  const message = `'${block.name}' does not say how much value may be lost. Add 'loss 5%', 'loss 2.5' or 'value >= 15'.`;
  return [diagnose(NO_LOSS, message, namePlace(block), [fix("Add 'loss 5%'", insertInside(block, 'loss 5%'))])];
}

function checkAgainstModel(block: ast.Block): Diagnostic[] {
  const [controller, model] = ownersOf(block) as [ast.Controller, ast.Model];
  const written = overridesOf(block);
  const overrides = new Map(written.map((override) => [targetOf(override) as ast.Constant, override.value]));
  const misfit = firstMisfit(overrides, [controller, model]);
  if (misfit) return [diagnoseAt(BAD_OVERRIDE, overrides.get(misfit.constant) as ast.Expression, misfit.message)];
  const evaluated = withQuickScope(controller, overrides, (scope) =>
    onFault(
      () => {
        for (const constant of overrides.keys()) scope.constant(constant);
        return missingHorizon(block, discountOf(scope));
      },
      (fault) => {
        const culprit = written.find((override) => targetOf(override) === fault.node)?.value ?? written[0] ?? block;
        return [diagnoseAt(BAD_OVERRIDE, culprit, fault.toDiagnostic().message)];
      },
    ),
  );
  const objective = model.path === undefined ? (model.rewards.at(0)?.kind ?? 'reward') : undefined;
  return [...(evaluated ?? []), ...checkPerturbed(block), ...(objective ? checkThresholdSide(block, objective) : [])];
}

function missingHorizon(block: ast.Block, modelDiscount: number | undefined): Diagnostic[] {
  const { horizon, discount = modelDiscount } = settingsOf(block);
  // A policy file may bring a horizon of its own.
  if (horizon !== undefined || discount !== 1 || targetOf(block)?.path !== undefined) return [];
  const line = block.lines.find((each) => settingOf(each) === 'discount');
  const message = 'With discount 1 an endless run has no value. Add a horizon, or use a discount under 1.';
  const fixes = [fix("Add 'horizon 100'", insertInside(block, 'horizon 100'))];
  return [diagnose(ENDLESS_SUM, message, line ? placeOf(line) : namePlace(block), fixes)];
}

function checkPerturbed(block: ast.Block): Diagnostic[] {
  const typing = new Typing();
  for (const action of block.lines.flatMap((line) => (line.$type === 'Perturb' ? line.actions : []))) {
    const computed = action.indices.find((index) => index.$type !== 'NumberLiteral');
    if (computed) typing.report(TYPE_MISMATCH, computed, "An index after 'perturb' is a plain number.");
    else typing.member(action, CONSTANT_SITE, true);
  }
  return typing.diagnostics;
}

export function checkThresholdSide(block: ast.Block, objective: Pomdp['objective']): Diagnostic[] {
  const side = objective === 'cost' ? '<=' : '>=';
  const line = block.lines.find((each) => each.$type === 'Threshold' && each.side !== side);
  if (!line) return [];
  const span = partOf(line, 'side');
  const message = `This model has ${objective}s, so the bound is 'value ${side} …'.`;
  return [diagnose(BAD_SETTING, message, placeOf(line, span), [fix(`Write '${side}'`, replaceSpan(line, span, side))])];
}
