// What `until` means beside a block's other lines, and beside the model's own discount and rewards.
import { advice, worded } from '../../model/audience.js';
import { diagnose, refuse, type Diagnostic } from '../../model/diagnostic.js';
import { formatValue } from '../../model/figures.js';
import { stateName, type Pomdp } from '../../model/pomdp.js';
import { flagOf } from '../../model/settings.js';
import { BAD_REQUEST, LAST_OBSERVATION_UNPAID } from '../rules.js';
import type { ModelStudy } from './model-study.js';
import type { AppliedSettings } from './settings.js';

const CONFLICTS = {
  reach: "'until' asks for a total of rewards or costs, and 'reach' for a chance. Ask each in a block of its own.",
  avoid:
    "'until' asks for a total of rewards or costs, and 'avoid' for a chance. Ask each in a block of its own. If the model makes a state terminal, entering it before the condition is met counts as an infinite loss.",
  horizon:
    "'until' counts every step up to the condition, however many there are. For the chance of getting there in time, write 'reach' in its place.",
} as const;

export function refuseBesideUntil(settings: AppliedSettings): void {
  const { values } = settings;
  const other = (['reach', 'avoid', 'horizon'] as const).find((key) => values[key] !== undefined);
  if (values.until === undefined || other === undefined) return;
  const [first, second] = (['until', other] as const).map((key) =>
    settings.isOverridden(key) ? flagOf(key, values[key]) : advice({ command: `'${key}'`, editor: `'${key}'` }),
  );
  const place = settings.placeOf(settings.isOverridden(other) ? 'until' : other);
  refuse(BAD_REQUEST, worded`${first} does not go with ${second}. ${CONFLICTS[other]}`, place);
}

export function notesOnUntil({ goalStates, model, settings }: ModelStudy): string[] {
  const { discount = 1 } = model.pomdp;
  if (!goalStates?.until || discount === 1 || settings.values.discount !== undefined) return [];
  return [
    `With 'until' the total is not discounted, so the model's discount of ${formatValue(discount, 7)} plays no part in it.`,
  ];
}

/** A run ends on arrival, though the model has a reward for what would be observed there. */
export function lastObservationUnpaid({ goalStates, model, settings }: ModelStudy): Diagnostic | undefined {
  const state = goalStates?.until && observedTarget(model.pomdp, goalStates.until);
  if (state === undefined) return undefined;
  const message = `With 'until' a run ends as it enters ${stateName(model.pomdp, state)}, before anything is observed. So the total lacks the rewards or costs of that last step which depend on its observation. Let those depend on the state reached instead.`;
  return diagnose(LAST_OBSERVATION_UNPAID, message, settings.placeOf('until'));
}

function observedTarget({ observationRewards, transitions, actions }: Pomdp, target: Uint8Array): number | undefined {
  const { offsets, columns } = transitions;
  for (let row = 0; observationRewards && row + 1 < offsets.length; row++) {
    if (target[Math.floor(row / actions.length)]) continue;
    for (let move = offsets[row]; move < offsets[row + 1]; move++)
      if (target[columns[move]] && observationRewards.profileOf[move] >= 0) return columns[move];
  }
  return undefined;
}
