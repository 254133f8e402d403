import type { Engine } from '../../engine/engine.js';
import { quote } from '../../model/quote.js';
import { DISCOUNT_RATE } from '../../language/rules.js';
import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import { rateWarning } from '../../model/discount-rate.js';
import { formatValue } from '../../model/figures.js';
import { rowIndex, stateName } from '../../model/pomdp.js';
import { driftOf, mayDrift, rangesOf } from '../../model/uncertainty.js';
import { FLOOR_ABOVE_ENTRY, NO_EFFECT, SHARE_OF_NOTHING } from '../rules.js';
import type { ModelStudy } from './model-study.js';
import { nothingMoves } from './nothing-moves.js';
import { confidenceOf } from './ranges.js';
import type { Study } from './study.js';
import { warningsOnTables } from './tables.js';

/** Ways in which a question says less than its author may think. */
export function warnAbout(study: Study): Diagnostic[] {
  const ofController = [nothingMoves, shareOfNothing, floorAboveEntry].flatMap(
    (check) => check(study, study.engine) ?? [],
  );
  return [...ofController, ...warnAboutSetting(study, study.imported !== undefined)];
}

/** Those that need no controller. A solver's policy is read by its discount, even beside a goal. */
export function warnAboutSetting(study: ModelStudy, hasPolicy = false): Diagnostic[] {
  const checks = [...(hasPolicy ? [] : [discountBesideGoal]), rateAsDiscount, confidenceWithoutCounts];
  return [...warningsOnTables(study.model), ...checks.flatMap((check) => check(study) ?? [])];
}

function discountBesideGoal({ settings, goalStates }: ModelStudy): Diagnostic | undefined {
  if (!goalStates || settings.values.discount === undefined) return undefined;
  const message =
    'The discount has no effect on the chance of meeting a goal. Leave it out; to limit the time, give a horizon.';
  return diagnose(NO_EFFECT, message, settings.placeOf('discount'));
}

function confidenceWithoutCounts({ settings, model }: ModelStudy): Diagnostic | undefined {
  const { confidence } = settings.values;
  if (confidence === undefined || confidenceOf(model, confidence) !== undefined) return undefined;
  const message = 'The confidence has no effect, as no sensor row is given by counts. Leave it out.';
  return diagnose(NO_EFFECT, message, settings.placeOf('confidence'));
}

/** The language marks a rate that is written in it, but one may come from a flag or another tool's file too. */
function rateAsDiscount(study: ModelStudy): Diagnostic | undefined {
  const { request, opened, settings } = study;
  const message = rateWarning(study.setting().discount);
  const marked = opened.program.diagnostics.find((known) => known.message === message);
  if (marked && request.overrides?.discount === undefined) return marked;
  return message === undefined ? undefined : diagnose(DISCOUNT_RATE, message, settings.placeOf('discount'));
}

function shareOfNothing({ settings, problem, home }: Study, engine: Engine): Diagnostic | undefined {
  const { allowance } = settings.values;
  if (problem.pomdp.success && allowance && allowance.kind !== 'threshold' && engine.isWorthNothing) {
    const message =
      'No run meets the goal even with the nominal sensor, so there is no chance to lose, and δ says nothing. Check the goal and the controller.';
    return diagnose(SHARE_OF_NOTHING, message, home);
  }
  if (allowance?.kind !== 'relative' || allowance.percent === 0 || !engine.isWorthNothing) return undefined;
  const line = `loss ${formatValue(allowance.percent / 100)}`;
  return diagnose(
    SHARE_OF_NOTHING,
    `The nominal value is 0, so ${allowance.percent}% of it allows no loss at all. Give an absolute loss, such as "${line}".`,
    settings.placeOf('allowance'),
    settings.fix('allowance', line, `Allow a fixed loss in place of a share: write '${line}'`),
  );
}

function floorAboveEntry({ problem, settings }: Study, { product }: Engine): Diagnostic | undefined {
  const { pomdp, controller, uncertainty } = problem;
  const [drift, ranges] = [driftOf(uncertainty), rangesOf(uncertainty).sensor];
  const { floor } = drift;
  const { offsets, columns, values } = pomdp.sensor;
  let least = { probability: floor, observation: -1, state: 0, action: 0, isRanged: false };
  for (let junction = product.pairCount; floor > 0 && junction < product.start; junction++) {
    const [state, action] = [product.stateOf[junction], controller.actions[product.nodeOf[junction]]];
    if (product.offsets[junction + 1] - product.offsets[junction] < 2 || !mayDrift(drift, pomdp, state, action))
      continue;
    const row = rowIndex(pomdp, state, action);
    const ranged = ranges?.rows[ranges.rowOf[row]];
    const [lows, observations] = ranged ? [ranged.least, ranged.outcomes] : [values, columns];
    const [first, end] = ranged ? [0, lows.length] : [offsets[row], offsets[row + 1]];
    for (let entry = first; entry < end; entry++) {
      if (lows[entry] <= 0 || lows[entry] >= least.probability) continue;
      const isRanged = ranged !== undefined && lows[entry] < ranged.most[entry];
      least = { probability: lows[entry], observation: observations[entry], state, action, isRanged };
    }
  }
  // 1 − 0.99 is a hair off 0.01.
  if (least.probability >= floor * (1 - 1e-9)) return undefined;
  const [has, stop] = least.isRanged
    ? [`a range that starts at ${formatValue(least.probability)}`, 'It cannot drift below its range']
    : [`probability ${formatValue(least.probability, 12)}`, 'It can rise but not fall'];
  return diagnose(
    FLOOR_ABOVE_ENTRY,
    `${quote(pomdp.observations[least.observation])} has ${has} after ${quote(pomdp.actions[least.action])} in ` +
      `${quote(stateName(pomdp, least.state))}, under the floor ${floor}. ${stop}. Lower the floor to let it fall.`,
    settings.placeOf('floor'),
    settings.fix('floor', 'floor 0', 'Lower the floor to 0'),
  );
}
