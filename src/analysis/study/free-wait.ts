// A total of costs is least for a controller that never does its job, and nothing in the figure shows that.
import { Budget } from '../../engine/budget.js';
import type { Product } from '../../engine/product/product.js';
import { WAITS_FOR_EVER } from '../../engine/rules.js';
import { restingStates } from '../../engine/values/resting.js';
import { advice, worded } from '../../model/audience.js';
import { attempt, diagnose, InputError, type Diagnostic } from '../../model/diagnostic.js';
import { rowIndex, signOf, stateName, type Pomdp } from '../../model/pomdp.js';
import type { ModelStudy } from './model-study.js';
import { AFFORDABLE_STATES } from './reached-model.js';
import type { Setting } from './settings.js';

const BY_UNTIL = advice({
  command: "give that condition with --until, or in a line such as 'until docked'",
  editor: "add that condition to the block, in a line such as 'until docked'",
});

/** Warns of a controller that waits for ever at no cost, short of an end that the model has. */
export function freeWait(
  study: ModelStudy,
  { pomdp, horizon, discount }: Setting,
  nominalValue: number,
  product: Product,
): Diagnostic | undefined {
  if (horizon < Infinity || (pomdp.success ?? pomdp.target ?? pomdp.lead)) return undefined;
  // A controller that has collected its gains may well rest, and a discount says that runs need not end.
  const isIdle = nominalValue === 0;
  const mayRest = (model: Pomdp): boolean =>
    !isIdle && (discount < 1 || model.rewards.some((reward) => signOf(model) * reward > 0));
  if (mayRest(pomdp)) return undefined;
  // A solve that was stopped still has its result to give.
  const budget = new Budget(study.opened);
  const resting = budget
    .uninterrupted(() => restingStates(product, budget))
    .filter((state) => !isEnd(pomdp, state))
    .map((state) => stateName(pomdp, state));
  if (resting.length === 0) return undefined;
  const whole = study.model.isPartial ? wholeModel(study) : pomdp;
  if (whole && mayRest(whole)) return undefined;
  // A part cannot show what other controllers reach, so one that does nothing at all is given no benefit of the doubt.
  const state = !whole && isIdle ? resting[0] : shortOfAnEnd(whole ?? pomdp, new Set(resting));
  if (state === undefined) return undefined;
  const [nothing, noun] = pomdp.objective === 'cost' ? ['at no cost', 'cost'] : ['and collect nothing', 'value'];
  const message = worded`Some runs never end: they come to ${state}, and then go on for ever ${nothing}. The ${noun} does not count that against the controller. If every run must meet some condition, ${BY_UNTIL}.`;
  return diagnose(WAITS_FOR_EVER, message, study.home);
}

/** Nothing if it is too large, or has a fault where the controller never goes. */
function wholeModel({ opened, declarations, settings }: ModelStudy): Pomdp | undefined {
  const whole = attempt(() => opened.compileUpTo(AFFORDABLE_STATES, declarations.model, settings.values.constants));
  return whole instanceof InputError ? undefined : whole?.pomdp;
}

/** Other tools' formats have no terminal states. There, a run ends in a state that every action keeps, for nothing. */
function isEnd(pomdp: Pomdp, state: number): boolean {
  const { offsets, columns, values } = pomdp.transitions;
  const keeps = (row: number): boolean =>
    columns[offsets[row]] === state &&
    values[offsets[row]] === 1 &&
    offsets[row] < offsets[row + 1] &&
    pomdp.rewards[row] === 0;
  return pomdp.terminal?.[state] === 1 || pomdp.actions.every((_, action) => keeps(rowIndex(pomdp, state, action)));
}

/** One of these states that is no end, but from which some actions lead to one. A part numbers states in its own way. */
function shortOfAnEnd(pomdp: Pomdp, names: ReadonlySet<string>): string | undefined {
  const { offsets, columns, values } = pomdp.transitions;
  const origins = new Map<number, string>();
  for (let state = 0; state < pomdp.states.length; state++) {
    const name = stateName(pomdp, state);
    if (names.has(name) && !isEnd(pomdp, state)) origins.set(state, name);
  }
  for (const [state, origin] of origins) {
    if (isEnd(pomdp, state)) return origin;
    for (let move = offsets[rowIndex(pomdp, state, 0)]; move < offsets[rowIndex(pomdp, state + 1, 0)]; move++)
      if (values[move] > 0 && !origins.has(columns[move])) origins.set(columns[move], origin);
  }
  return undefined;
}
