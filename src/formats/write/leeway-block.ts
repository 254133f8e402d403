import { hasGoal, type GoalStates } from '../../model/goal.js';
import { stateName, type Pomdp } from '../../model/pomdp.js';
import type { Problem, Settings } from '../../model/problem.js';
import { ALL_SETTINGS } from '../../model/settings.js';
import { variantOf } from '../../model/uncertainty.js';
import { nameText } from '../leeway-names.js';
import { spellingFor, type Spell } from './spelling.js';

/** A condition that holds in just these states of a flat copy of the model. */
export function conditionText(pomdp: Pomdp, states: Uint8Array): string {
  const names = [...states.keys()].filter((state) => states[state]).map((state) => nameText(stateName(pomdp, state)));
  // A long chain of `or` would nest too deeply.
  return names.length > 4 ? `exists(${names.join(', ')})` : names.join(' or ') || 'false';
}

/** A flag may give a state's name as it is, where a file needs backticks. `meeting` has the states that meet the condition. */
export function speltCondition(pomdp: Pomdp, condition: string, spell: Spell, meeting?: Uint8Array): string {
  for (let state = 0; state < pomdp.states.length; state++)
    if (meeting?.[state] !== 0 && stateName(pomdp, state) === condition) return spell(pomdp, 'states', state);
  return condition;
}

/**
 * A `robustness` declaration, to follow the text of the problem's model and controller. `spell` writes the name of one of
 * the model's actions or states. `inherited` has the lines that the model gives already.
 */
export function writeLeewayBlock(
  name: string,
  problem: Problem,
  settings: Settings,
  spell = spellingFor(),
  goalStates?: GoalStates,
  inherited: Settings = {},
): string {
  const { pomdp, controller, uncertainty, horizon, discount } = problem;
  const resolved: Settings = {
    ...settings,
    reach: settings.reach && speltCondition(pomdp, settings.reach, spell, goalStates?.reach),
    avoid: settings.avoid && speltCondition(pomdp, settings.avoid, spell, goalStates?.avoid),
    until: settings.until && speltCondition(pomdp, settings.until, spell, goalStates?.until),
    variant: settings.vary ? undefined : variantOf(uncertainty),
    horizon: horizon < Infinity ? horizon : undefined,
    discount: hasGoal(settings) || settings.until !== undefined || discount === pomdp.discount ? undefined : discount,
  };
  const isCost = !hasGoal(settings) && pomdp.objective === 'cost';
  const isAction = (text: string): boolean => pomdp.actions.includes(text);
  const actionText = (text: string): string =>
    isAction(text) ? spell(pomdp, 'actions', pomdp.actions.indexOf(text)) : nameText(text);
  const body = ALL_SETTINGS.flatMap(([key, setting]) => {
    const value = resolved[key] === inherited[key] ? undefined : resolved[key];
    if (value === undefined || JSON.stringify(value) === JSON.stringify(setting.default)) return [];
    return `  ${setting.write(value, { isCost, name: key === 'perturb' ? actionText : nameText, isAction })}\n`;
  });
  return `robustness ${nameText(name)} of ${nameText(controller.name)} {\n${body.join('')}}\n`;
}
