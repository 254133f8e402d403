import { conditionText, speltCondition } from '../../formats/write/leeway-block.js';
import { spellingFor } from '../../formats/write/spelling.js';
import { cached } from '../../language/cached.js';
import type { CompiledModel } from '../../language/program.js';
import { diagnose, refuse, type Diagnostic, type Place } from '../../model/diagnostic.js';
import type { WorkContext } from '../../model/limits.js';
import { ANY_ACTION, itemText, splitItem, type PerturbedItem } from '../../model/perturbed.js';
import { rowIndex, type Pomdp, type Table } from '../../model/pomdp.js';
import { quote } from '../../model/quote.js';
import type { Drift } from '../../model/uncertainty.js';
import { BAD_REQUEST, NO_EFFECT } from '../rules.js';
import { locating } from './locating.js';
import type { AppliedSettings } from './settings.js';

export interface PerturbedAction {
  readonly action: number;
  /** Absent: in every state. `states` has 1 at each state that meets one of the conditions. */
  readonly when?: { readonly conditions: readonly string[]; readonly states: Uint8Array };
}

/** An action that is named twice moves wherever either mention lets it. */
export function perturbedActions(
  model: CompiledModel,
  settings: AppliedSettings,
  context: WorkContext,
): { actions: PerturbedAction[]; warnings: Diagnostic[] } | undefined {
  const { perturb, drift: tables = ['sensor'] } = settings.values;
  if (!perturb) return undefined;
  const [{ pomdp }, place] = [model, settings.placeOf('perturb')];
  const judged = new Map<string, Uint8Array>();
  const statesOf = (condition: string): Uint8Array =>
    cached(judged, condition, () => locating(() => model.statesWhere(condition, context), place));
  const conditions = new Map<number, Set<string | undefined>>();
  const warnings: Diagnostic[] = [];
  for (const text of perturb) {
    const item = splitItem(text, (name) => membersOf(name, pomdp).length > 0);
    const members = actionsOf(item, pomdp, place);
    for (const action of members) cached(conditions, action, () => new Set()).add(item.condition);
    if (item.condition === undefined) continue;
    const states = statesOf(item.condition);
    if (tables.some((table) => hasRowIn(table, states, members, pomdp))) continue;
    const [used, read] = tables.includes('transitions')
      ? tables.includes('sensor')
        ? ['taken or observed', 'the state that is left for a transition, and the state reached for the sensor']
        : ['taken', 'the state that is left']
      : ['observed', 'the state reached'];
    const message = `No state that ${quote(item.name)} is ${used} in meets ${quote(item.condition)}, so this lets no probability drift. Check the condition, which is about ${read}.`;
    warnings.push(diagnose(NO_EFFECT, message, place));
  }
  const actions = [...conditions].map(([action, texts]): PerturbedAction => {
    if (texts.has(undefined)) return { action };
    const all = [...texts] as string[];
    const states = all.map(statesOf).reduce((some, more) => some.map((meets, state) => meets | more[state]));
    return { action, when: { conditions: all, states } };
  });
  return { actions: actions.sort((first, second) => first.action - second.action), warnings };
}

export function perturbedParts(
  pomdp: Pomdp,
  actions: readonly PerturbedAction[] | undefined,
): Pick<Drift, 'actions' | 'rows'> {
  const perturbed = actions?.map(({ action }) => action);
  if (!actions?.some(({ when }) => when)) return { actions: perturbed };
  const rows = new Uint8Array(pomdp.states.length * pomdp.actions.length);
  for (const { action, when } of actions) {
    for (let state = 0; state < pomdp.states.length; state++)
      rows[rowIndex(pomdp, state, action)] = when ? when.states[state] : 1;
  }
  return { actions: perturbed, rows };
}

export function conditionsByAction(
  pomdp: Pomdp,
  actions: readonly PerturbedAction[] = [],
): Record<string, string> | undefined {
  const either = (all: readonly string[]): string => (all.length > 1 ? `(${all.join(') or (')})` : all[0]);
  const entries = actions.flatMap(({ action, when }) =>
    when ? [[pomdp.actions[action], either(when.conditions)]] : [],
  );
  return entries.length > 0 ? (Object.fromEntries(entries) as Record<string, string>) : undefined;
}

/** `perturb` for a block that is written beside a reference to the model at `modelPath`, or else beside a flat copy. */
export function writtenPerturb(
  pomdp: Pomdp,
  actions?: readonly PerturbedAction[],
  modelPath?: string,
): string[] | undefined {
  return actions?.flatMap(({ action, when }) => {
    const name = pomdp.actions[action];
    if (!when) return name;
    const conditions =
      modelPath === undefined
        ? [conditionText(pomdp, when.states)]
        : when.conditions.map((text) => speltCondition(pomdp, text, spellingFor(modelPath), when.states));
    return conditions.map((condition) => itemText({ name, condition }));
  });
}

/** Whether an item of `perturb` names this action, in some states or in all. It errs toward yes. */
export function mayName(item: string, action: string): boolean {
  const fits = (name: string): boolean => name === ANY_ACTION || membersOf(name, { actions: [action] }).length > 0;
  return fits(splitItem(item, fits).name);
}

function actionsOf({ name, condition }: PerturbedItem, pomdp: Pomdp, place: Place): number[] {
  const { actions } = pomdp;
  if (name === ANY_ACTION && condition !== undefined) return [...actions.keys()];
  const members = membersOf(name, pomdp);
  if (members.length > 0) return members;
  const known = actions.slice(0, 12).map(quote).join(', ') + (actions.length > 12 ? ' and more' : '');
  return refuse(BAD_REQUEST, `The model has no action ${quote(name)} to perturb. It has ${known}.`, place);
}

function membersOf(name: string, { actions }: Pick<Pomdp, 'actions'>): number[] {
  const exact = actions.indexOf(name);
  return exact >= 0 ? [exact] : actions.flatMap((action, index) => (action.startsWith(`${name}[`) ? [index] : []));
}

function hasRowIn(table: Table, states: Uint8Array, actions: readonly number[], pomdp: Pomdp): boolean {
  const hasRow = (row: number): boolean => pomdp[table].offsets[row] < pomdp[table].offsets[row + 1];
  return states.some((meets, state) => meets && actions.some((action) => hasRow(rowIndex(pomdp, state, action))));
}
