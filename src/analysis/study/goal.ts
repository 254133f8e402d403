import type { CompiledModel } from '../../language/program.js';
import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import { modelOfGoal, type Goal, type GoalStates } from '../../model/goal.js';
import type { WorkContext } from '../../model/limits.js';
import type { Pomdp } from '../../model/pomdp.js';
import type { Settings } from '../../model/problem.js';
import { quote } from '../../model/quote.js';
import { GOAL_NEVER_MET } from '../rules.js';
import { locating } from './locating.js';
import type { AppliedSettings } from './settings.js';

const CONSEQUENCES = { reach: 'no run can succeed', avoid: 'no run can fail by it' };

export function goalOf({ reach, avoid }: Settings): Goal | undefined {
  return (reach ?? avoid) === undefined ? undefined : { reach, avoid };
}

/** The model whose value the settings ask about: with a goal, one whose value is the chance of meeting it. */
export function askedModel(
  model: CompiledModel,
  settings: AppliedSettings,
  context: WorkContext,
): { pomdp: Pomdp; goalStates?: GoalStates; warnings: Diagnostic[] } {
  const warnings: Diagnostic[] = [];
  if (!goalOf(settings.values)) return { pomdp: model.pomdp, warnings };
  const entered = enteredStates(model.pomdp);
  const [reach, avoid] = (['reach', 'avoid'] as const).map((key) => {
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
  return { pomdp: modelOfGoal(model.pomdp, { reach, avoid }), goalStates: { reach, avoid }, warnings };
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
