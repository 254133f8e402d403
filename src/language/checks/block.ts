import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import type { Pomdp } from '../../model/pomdp.js';
import { percentOf, shareOf } from '../../model/percent.js';
import { percentageWithoutGoal, SETTINGS, type Setting } from '../../model/settings.js';
import { onFault } from '../compile/fault.js';
import { discountOf, horizonOf } from '../compile/model-code.js';
import { amountOf, overridesOf, settingOf, settingsOf, thresholdOf, valueOf } from '../facade/settings.js';
import type * as ast from '../generated/ast.js';
import { ownersOf, targetOf, usedName } from '../names/lookup.js';
import { BAD_OVERRIDE, BAD_SETTING, DUPLICATE, NO_LOSS, TYPE_MISMATCH } from '../rules.js';
import { fix, insertInside, removeListed, replace, replaceSpan } from '../syntax/edits.js';
import { codeOf, diagnoseAt, namePlace, partOf, placeOf, tokensOf } from '../syntax/places.js';
import { quoted } from '../syntax/repair.js';
import { GOAL_SITE } from '../types/statements.js';
import { BOOL } from '../types/type.js';
import { CONSTANT_SITE, Typing } from '../types/typing.js';
import { joinings, repeatedLines, repeats } from './declarations.js';
import { withQuickScope } from './foresee.js';
import { firstMisfit } from './overrides.js';
import { checkRival, rivalLineOf } from './rival.js';
import { checkSweeps } from './sweeps.js';

/** `isSound`: its controller, rival and model have no errors, and so may be looked into. */
export function checkBlock(block: ast.Block, isSound: boolean): Diagnostic[] {
  const once = block.lines.filter((line) => line.$type !== 'With' && line.$type !== 'SweepLine');
  return [
    ...repeatedLines(once, (line) => SETTINGS[settingOf(line)].forms.map(({ word }) => word).join("' or '"), joinings),
    ...repeatedOverrides(block),
    ...block.lines.flatMap(checkValue),
    ...block.lines.flatMap(checkPercentage),
    ...missingLoss(block),
    ...(isSound ? [...checkAgainstModel(block), ...checkSweeps(block), ...checkRival(block)] : []),
  ];
}

function repeatedOverrides(block: ast.Block): Diagnostic[] {
  const lists = [overridesOf(block), rivalLineOf(block)?.overrides ?? []];
  return lists
    .flatMap((list) => repeats(list, usedName))
    .map(([again, first]) => {
      const title = `Keep ${quoted(codeOf(first))}, and remove this one`;
      const fixes = again.$container.overrides.length > 1 ? [fix(title, removeListed(again))] : [];
      return diagnoseAt(
        DUPLICATE,
        again,
        `'${usedName(again)}' is given a value twice. Keep only one of the values.`,
        fixes,
      );
    });
}

function checkValue(line: ast.Line): Diagnostic[] {
  if (!('amount' in line) && line.$type !== 'Vary') return [];
  const problem = (SETTINGS[settingOf(line)] as Setting<unknown>).problem(valueOf(line));
  return problem ? [diagnoseAt(BAD_SETTING, 'amount' in line ? line.amount : line, problem)] : [];
}

function missingLoss(block: ast.Block): Diagnostic[] {
  if (settingsOf(block).allowance || rivalLineOf(block)) return [];
  const [lack, line, others] = hasGoal(block)
    ? ['what chance of success is good enough', 'value >= 0.95', ', or the chance that you need']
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
        horizonOf(scope);
        return [];
      },
      (fault) => {
        const culprit = written.find((override) => targetOf(override) === fault.node)?.value ?? written[0] ?? block;
        return [diagnoseAt(BAD_OVERRIDE, culprit, fault.toDiagnostic().message)];
      },
    ),
  );
  const objective = model.path === undefined ? (model.rewards.at(0)?.kind ?? 'reward') : undefined;
  const side =
    objective || hasGoal(block) || rivalLineOf(block) ? checkThresholdSide(block, objective ?? 'reward') : [];
  return [...(evaluated ?? []), ...checkPerturbed(block), ...checkGoal(block), ...side];
}

function checkGoal(block: ast.Block): Diagnostic[] {
  const typing = new Typing();
  for (const line of block.lines) {
    if (line.$type === 'GoalLine') typing.expect(line.condition, BOOL, GOAL_SITE);
    if (line.$type !== 'Threshold' || !hasGoal(block) || thresholdOf(line) <= 1) continue;
    const share = String(shareOf(amountOf(line.amount)));
    const fixes = Number(share) <= 1 ? [fix(`Write ${share}`, replace(line.amount, share))] : [];
    const range = rivalLineOf(block) ? 'the difference between two chances, from -1 to 1' : 'a chance, from 0 to 1';
    typing.report(BAD_SETTING, line.amount, `With a goal, the value is ${range}.`, fixes);
  }
  return typing.diagnostics;
}

/** A loss is another question, which even a useless controller passes. So its fix comes last, and says so. */
function checkPercentage(line: ast.Line): Diagnostic[] {
  if (line.$type !== 'Threshold' || !line.percent || hasGoal(line.$container)) return [];
  const plain = `value ${line.side} ${thresholdOf(line)}`;
  const lost = percentOf(line.side === '>=' ? 1 - thresholdOf(line) : thresholdOf(line) - 1);
  const loss = `loss ${Number(lost.toFixed(10))}%`;
  const other = fix(
    `Ask a different question: allow '${loss}' of the nominal value, even if the nominal value is poor`,
    replace(line, loss),
  );
  const fixes = [
    fix(`Set a threshold on the value itself: '${plain}'`, replace(line, plain)),
    ...(lost >= 0 ? [other] : []),
  ];
  return [diagnoseAt(BAD_SETTING, line, percentageWithoutGoal(thresholdOf(line)), fixes)];
}

function hasGoal(block: ast.Block): boolean {
  const own = block.lines.filter((line) => line.$type === 'GoalLine');
  const lines = own.length > 0 ? own : (ownersOf(block).find((owner) => owner.$type === 'Model')?.goals ?? []);
  return lines.some(({ kind }) => kind !== 'until');
}

function checkPerturbed(block: ast.Block): Diagnostic[] {
  const typing = new Typing();
  for (const { action, condition } of block.lines.flatMap((line) => (line.$type === 'Perturb' ? line.items : []))) {
    if (condition) typing.expect(condition, BOOL, { ...GOAL_SITE, subject: "A condition after 'perturb'" });
    if (!action) continue;
    const computed = action.indices.find((index) => !isPlainIndex(index));
    if (computed) typing.report(TYPE_MISMATCH, computed, "An index after 'perturb' must be a plain number or name.");
    else typing.member(action, CONSTANT_SITE, true);
  }
  return typing.diagnostics;
}

function isPlainIndex(index: ast.Expression): boolean {
  if (index.$type === 'Reference') return targetOf(index)?.$type === 'EnumValue' && tokensOf(index).length === 1;
  return (index.$type === 'Unary' ? index.operand : index).$type === 'NumberLiteral';
}

export function checkThresholdSide(block: ast.Block, objective: Pomdp['objective']): Diagnostic[] {
  const side = objective === 'cost' && !hasGoal(block) && !rivalLineOf(block) ? '<=' : '>=';
  const line = block.lines.filter((each) => each.$type === 'Threshold').find((each) => each.side !== side);
  if (!line) return [];
  const span = partOf(line, 'side');
  if (rivalLineOf(block)) {
    const message =
      "With 'beats', the value is the lead over the rival. A larger lead is better, even in a model with costs, so the threshold must be written 'value >= …'.";
    const turn = fix(`Ask for a lead of at least ${thresholdOf(line)}`, replaceSpan(line, span, side));
    return [diagnose(BAD_SETTING, message, placeOf(line, span), [turn])];
  }
  if (hasGoal(block)) {
    // `avoid crashed  value <= 0.01` means a chance of failing, so turning the sign alone would gut it.
    const complement = `value >= ${Number((1 - thresholdOf(line)).toPrecision(15))}`;
    const message = `With a goal, the value is the chance of success, so the threshold must be a lower bound. To allow at most this chance of failure, write '${complement}'.`;
    return [
      diagnose(BAD_SETTING, message, placeOf(line, span), [fix(`Write '${complement}'`, replace(line, complement))]),
    ];
  }
  const [worse, other, bound] = objective === 'cost' ? ['more', 'reward', 'most'] : ['less', 'cost', 'least'];
  const message = `This model has ${objective}s, so the threshold must be written 'value ${side} …'. If ${worse} is better, write the model's ${objective}s as '${other}' lines.`;
  const turn = fix(
    `Ask the opposite question: a total ${objective} of at ${bound} ${thresholdOf(line)}`,
    replaceSpan(line, span, side),
  );
  return [diagnose(BAD_SETTING, message, placeOf(line, span), [turn])];
}
