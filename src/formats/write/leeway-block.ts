import type { Problem, Settings } from '../../model/problem.js';
import { ALL_SETTINGS } from '../../model/settings.js';
import { nameText } from '../leeway-names.js';

/**
 * A `robustness` declaration, to follow the text of the problem's model and controller. `spell` writes the name of one of
 * the model's actions.
 */
export function writeLeewayBlock(name: string, problem: Problem, settings: Settings, spell = nameText): string {
  const { pomdp, controller, variant, horizon, discount, perturbed } = problem;
  const resolved: Settings = {
    ...settings,
    variant,
    horizon: horizon < Infinity ? horizon : undefined,
    discount: discount === pomdp.discount ? undefined : discount,
    perturb: perturbed?.map((action) => pomdp.actions[action]),
  };
  const body = ALL_SETTINGS.flatMap(([key, setting]) => {
    const value = resolved[key];
    if (value === undefined || JSON.stringify(value) === JSON.stringify(setting.default)) return [];
    return `  ${setting.write(value, { isCost: pomdp.objective === 'cost', name: spell })}\n`;
  });
  return `robustness ${nameText(name)} of ${nameText(controller.name)} {\n${body.join('')}}\n`;
}
