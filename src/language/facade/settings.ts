import { shareOf } from '../../model/percent.js';
import { nameText } from '../../formats/leeway-names.js';
import { ANY_ACTION, itemsOfList } from '../../model/perturbed.js';
import type { Settings } from '../../model/problem.js';
import { ALL_FORMS } from '../../model/settings.js';
import { rivalText } from '../../model/rival.js';
import type { Sweep } from '../../model/sweep.js';
import { variedText } from '../../model/varied-items.js';
import type * as ast from '../generated/ast.js';
import { usedName } from '../names/lookup.js';
import { codeOf, tokensOf } from '../syntax/places.js';

const KEYS = new Map(ALL_FORMS.map(({ word, key }) => [word, key]));

export function settingOf(line: ast.Line): keyof Settings {
  return KEYS.get(tokensOf(line)[0].text) as keyof Settings;
}

export function amountOf({ negative, magnitude }: ast.Amount): number {
  return negative ? 0 - magnitude : magnitude;
}

export function thresholdOf({ amount, percent }: ast.Threshold): number {
  return percent ? shareOf(amountOf(amount)) : amountOf(amount);
}

export function overridesOf(block: ast.Block): ast.Override[] {
  return block.lines.flatMap((line) => (line.$type === 'With' ? line.overrides : []));
}

export function sweepOf(lines: readonly ast.SweepLine[]): Sweep {
  return Object.fromEntries(
    lines.map((line) => {
      const { low, high, values } = line;
      return [usedName(line), low && high ? { low: amountOf(low), high: amountOf(high) } : values.map(amountOf)];
    }),
  );
}

export function settingsOf(block: ast.Block): Settings {
  return Object.fromEntries(block.lines.map((line) => [settingOf(line), valueOf(line)]));
}

export function valueOf(line: ast.Line): Settings[keyof Settings] {
  switch (line.$type) {
    case 'Loss':
      return line.percent
        ? { kind: 'relative', percent: amountOf(line.amount) }
        : { kind: 'absolute', amount: amountOf(line.amount) };
    case 'Threshold':
      return { kind: 'threshold', value: thresholdOf(line) };
    case 'Confidence':
      return shareOf(amountOf(line.amount));
    case 'GoalLine':
      return codeOf(line.condition);
    case 'VariantLine':
      return line.variant;
    case 'SupportLine':
      return line.support;
    case 'Perturb':
      return itemsOfList(
        line.items.map(({ action, condition }) => ({
          name: action
            ? usedName(action) + action.indices.map((index) => `[${indexText(index)}]`).join('')
            : ANY_ACTION,
          condition: condition && codeOf(condition),
        })),
      );
    case 'Vary':
      return line.constants.map((varied) => {
        const { low, high } = varied;
        return variedText({
          name: usedName(varied),
          range: low && high && { low: amountOf(low), high: amountOf(high) },
        });
      });
    case 'Drift':
      return line.tables.map(({ table }) => table);
    case 'With':
      return Object.fromEntries(
        overridesOf(line.$container).map((override) => [usedName(override), codeOf(override.value)]),
      );
    case 'SweepLine':
      return sweepOf(line.$container.lines.filter((each) => each.$type === 'SweepLine'));
    case 'Beats': {
      const constants = line.overrides.map((override) => [usedName(override), codeOf(override.value)] as const);
      return rivalText({ name: usedName(line), constants }, nameText);
    }
    default:
      return amountOf(line.amount);
  }
}

/** As in the name of an action. */
function indexText(index: ast.Expression): string {
  if (index.$type === 'Reference') return nameText(usedName(index));
  return index.$type === 'Unary' ? `-${codeOf(index.operand)}` : codeOf(index);
}
