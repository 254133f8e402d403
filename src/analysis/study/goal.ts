import type { CompiledModel } from '../../language/program.js';
import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import { ENDINGS, hasGoal, modelOfGoal, type Goal, type GoalStates } from '../../model/goal.js';
import type { WorkContext } from '../../model/limits.js';
import type { Pomdp } from '../../model/pomdp.js';
import type { Settings } from '../../model/problem.js';
import { quote } from '../../model/quote.js';
import { modelUntil } from '../../model/until.js';
import { GOAL_NEVER_MET } from '../rules.js';
import { locating } from './locating.js';
import type { AppliedSettings } from './settings.js';
import { refuseBesideUntil } from './until.js';

const CONSEQUENCES = {
  reach: 'no run can succeed',
  avoid: 'no run can fail because of it',
  until: 'no run can arrive',
};

export function goalOf(settings: Settings): Goal | undefined {
  return hasGoal(settings) ? { reach: settings.reach, avoid: settings.avoid } : undefined;
}

/** The model whose value the settings ask about: with a goal, one whose value is the chance of meeting it. `until` has its own too. */
export function askedModel(
  model: CompiledModel,
  settings: AppliedSettings,
  context: WorkContext,
): { pomdp: Pomdp; goalStates?: GoalStates; warnings: Diagnostic[] } {
  refuseBesideUntil(settings);
  const warnings: Diagnostic[] = [];
  if (ENDINGS.every((key) => settings.values[key] === undefined)) return { pomdp: model.pomdp, warnings };
  const entered = enteredStates(model.pomdp);
  const [reach, avoid, until] = ENDINGS.map((key) => {
    const [condition, place] = [settings.values[key], settings.placeOf(key)];
    if (condition === undefined) return undefined;
    const states = locating(() => model.statesWhere(condition, context, settings.values.vary), place);
    if (!states.some((meets, state) => meets && entered[state])) {
      const scope = model.isPartial
        ? `a run of ${settings.values.beats === undefined ? 'this controller' : 'either controller'}`
        : 'the model';
      const message = `No state that ${scope} can enter meets ${quote(condition)}, so ${CONSEQUENCES[key]}. Check the condition.`;
      warnings.push(diagnose(GOAL_NEVER_MET, message, place));
    }
    return states;
  });
  const pomdp = until ? modelUntil(model.pomdp, until) : modelOfGoal(model.pomdp, { reach, avoid });
  return { pomdp, goalStates: { reach, avoid, until }, warnings };
}

function enteredStates({ states, initial, transitions, actions }: Pomdp): Uint8Array {
  const entered = new Uint8Array(states.length);
  const queue = [...initial.columns];
  for (const state of queue) entered[state] = 1;
  for (const state of queue) {
    const [first, end] = [
      transitions.offsets[state * actions.length],
      transitions.offsets[(state + 1) * actions.length],
    ];
    for (let entry = first; entry < end; entry++) {
      if (!entered[transitions.columns[entry]]) queue.push(transitions.columns[entry]);
      entered[transitions.columns[entry]] = 1;
    }
  }
  return entered;
}
