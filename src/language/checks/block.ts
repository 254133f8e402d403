import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import type { Pomdp } from '../../model/pomdp.js';
import { SETTINGS, type Setting } from '../../model/settings.js';
import { onFault } from '../compile/fault.js';
import { discountOf } from '../compile/model-code.js';
import { amountOf, overridesOf, settingOf, settingsOf, valueOf } from '../facade/settings.js';
import type * as ast from '../generated/ast.js';
import { ownersOf, targetOf, usedName } from '../names/lookup.js';
import { BAD_OVERRIDE, BAD_SETTING, DUPLICATE, NO_LOSS, TYPE_MISMATCH } from '../rules.js';
import { fix, insertInside, removeListed, replace, replaceSpan } from '../syntax/edits.js';
import { diagnoseAt, namePlace, partOf, placeOf } from '../syntax/places.js';
import { GOAL_SITE } from '../types/statements.js';
import { BOOL } from '../types/type.js';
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
  const [lack, line, others] = hasGoal(block)
    ? ['what chance is good enough', 'value >= 0.95', " or 'loss 5%'"]
    : ['how much value may be lost', 'loss 5%', ", 'loss 2.5' or 'value >= 15'"];
  const message = `'${block.name}' does not say ${lack}. Add '${line}'${others}.`;
  return [diagnose(NO_LOSS, message, namePlace(block), [fix(`Add '${line}'`, insertInside(block, line))])];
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
        discountOf(scope);
        return [];
      },
      (fault) => {
        const culprit = written.find((override) => targetOf(override) === fault.node)?.value ?? written[0] ?? block;
        return [diagnoseAt(BAD_OVERRIDE, culprit, fault.toDiagnostic().message)];
      },
    ),
  );
  const objective = model.path === undefined ? (model.rewards.at(0)?.kind ?? 'reward') : undefined;
  const side = objective || hasGoal(block) ? checkThresholdSide(block, objective ?? 'reward') : [];
  return [...(evaluated ?? []), ...checkPerturbed(block), ...checkGoal(block), ...side];
}

function checkGoal(block: ast.Block): Diagnostic[] {
  const typing = new Typing();
  for (const line of block.lines) {
    if (line.$type === 'GoalLine') typing.expect(line.condition, BOOL, GOAL_SITE);
    if (line.$type !== 'Threshold' || !hasGoal(block) || amountOf(line.amount) <= 1) continue;
    const share = String(Number(`${amountOf(line.amount)}e-2`));
    const fixes = Number(share) <= 1 ? [fix(`Write ${share}`, replace(line.amount, share))] : [];
    typing.report(BAD_SETTING, line.amount, 'With a goal the value is a chance, from 0 to 1.', fixes);
  }
  return typing.diagnostics;
}

function hasGoal(block: ast.Block): boolean {
  return block.lines.some((line) => line.$type === 'GoalLine');
}

function checkPerturbed(block: ast.Block): Diagnostic[] {
  const typing = new Typing();
  for (const { action, condition } of block.lines.flatMap((line) => (line.$type === 'Perturb' ? line.items : []))) {
    if (condition) typing.expect(condition, BOOL, { ...GOAL_SITE, subject: "A condition after 'perturb'" });
    if (!action) continue;
    const computed = action.indices.find((index) => index.$type !== 'NumberLiteral');
    if (computed) typing.report(TYPE_MISMATCH, computed, "An index after 'perturb' is a plain number.");
    else typing.member(action, CONSTANT_SITE, true);
  }
  return typing.diagnostics;
}

export function checkThresholdSide(block: ast.Block, objective: Pomdp['objective']): Diagnostic[] {
  const side = objective === 'cost' && !hasGoal(block) ? '<=' : '>=';
  const line = block.lines.find((each) => each.$type === 'Threshold' && each.side !== side);
  if (!line) return [];
  const span = partOf(line, 'side');
  if (hasGoal(block) && line.$type === 'Threshold') {
    // `avoid crashed  value <= 0.01` means a chance of failing, so turning the sign alone would gut it.
    const complement = `value >= ${Number((1 - amountOf(line.amount)).toPrecision(15))}`;
    const message = `With a goal the value is the chance of success, which is bounded from below. To fail at most this often, write '${complement}'.`;
    return [
      diagnose(BAD_SETTING, message, placeOf(line, span), [fix(`Write '${complement}'`, replace(line, complement))]),
    ];
  }
  const message = `This model has ${objective}s, so the bound is 'value ${side} …'.`;
  return [diagnose(BAD_SETTING, message, placeOf(line, span), [fix(`Write '${side}'`, replaceSpan(line, span, side))])];
}
