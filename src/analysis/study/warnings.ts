import type { Engine } from '../../engine/engine.js';
import { DISCOUNT_RATE } from '../../language/rules.js';
import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import { rateWarning } from '../../model/discount-rate.js';
import { formatValue, isChance } from '../../model/figures.js';
import { movingParts, nounOfParts } from '../../model/moving.js';
import { quote } from '../../model/quote.js';
import { LEAD_MAY_BE_LOST, NO_EFFECT, SHARE_OF_NOTHING } from '../rules.js';
import { floorAboveEntry } from './floor-above-entry.js';
import { freeWait } from './free-wait.js';
import type { ModelStudy } from './model-study.js';
import { nothingMoves } from './nothing-moves.js';
import { confidenceOf } from './ranges.js';
import type { Study } from './study.js';
import { warningsOnTables } from './tables.js';
import { lastObservationUnpaid } from './until.js';

/** Ways in which a question says less than its author may think. */
export function warnAbout(study: Study): Diagnostic[] {
  const ofController = [nothingMoves, shareOfNothing, leadMayBeLost, floorAboveEntry, waitsForEver].flatMap(
    (check) => check(study, study.engine) ?? [],
  );
  return [
    ...ofController,
    ...warnAboutSetting(
      study,
      study.contenders.some(({ imported }) => imported),
    ),
  ];
}

/** Those that need no controller. A solver's policy is read by its discount, even beside a goal. */
export function warnAboutSetting(study: ModelStudy, hasPolicy = false): Diagnostic[] {
  const checks = [
    ...(hasPolicy ? [] : [discountBesideGoal]),
    lastObservationUnpaid,
    rateAsDiscount,
    confidenceWithoutCounts,
    supportWithoutSensor,
  ];
  return [...warningsOnTables(study.model), ...checks.flatMap((check) => check(study) ?? [])];
}

function discountBesideGoal({ settings, goalStates }: ModelStudy): Diagnostic | undefined {
  if (!goalStates || settings.values.discount === undefined) return undefined;
  if (goalStates.until && settings.values.discount === 1) return undefined;
  const message = goalStates.until
    ? "The discount has no effect, as with 'until' the total is not discounted. Leave it out."
    : 'The discount has no effect on the chance of meeting a goal. Leave it out; to limit the time, give a horizon.';
  return diagnose(NO_EFFECT, message, settings.placeOf('discount'));
}

function waitsForEver(study: Study, engine: Engine): Diagnostic | undefined {
  return freeWait(study, study.problem, engine.isWorthNothing ? 0 : engine.nominalValue, engine.product);
}

function confidenceWithoutCounts({ settings, model }: ModelStudy): Diagnostic | undefined {
  const { confidence } = settings.values;
  if (confidence === undefined || confidenceOf(model, confidence) !== undefined) return undefined;
  const message = 'The confidence has no effect, because no distribution is given by counts. Leave it out.';
  return diagnose(NO_EFFECT, message, settings.placeOf('confidence'));
}

function supportWithoutSensor({ settings }: ModelStudy): Diagnostic | undefined {
  const { support, drift } = settings.values;
  if (support !== 'open' || (drift?.includes('sensor') ?? true)) return undefined;
  const message =
    'Open support has no effect, as it is about the sensor, which does not drift here. A transition of probability 0 stays impossible unless it has a range, such as "0 in 0..0.01". Leave it out, or let the sensor drift too.';
  return diagnose(NO_EFFECT, message, settings.placeOf('support'));
}

/** The language marks a rate that is written in it, but one may come from a flag or another tool's file too. */
function rateAsDiscount(study: ModelStudy): Diagnostic | undefined {
  const { request, opened, settings } = study;
  const message = rateWarning(study.setting().discount);
  const marked = opened.program.diagnostics.find((known) => known.message === message);
  if (marked && request.overrides?.discount === undefined) return marked;
  return message === undefined ? undefined : diagnose(DISCOUNT_RATE, message, settings.placeOf('discount'));
}

/** A `loss` is counted from the nominal lead, so it does not by itself keep the controller ahead. */
function leadMayBeLost({ settings, problem }: Study, { nominalValue }: Engine): Diagnostic | undefined {
  const { allowance } = settings.values;
  const { rival } = problem.controller;
  if (!rival || !allowance || allowance.kind === 'threshold') return undefined;
  const loss = allowance.kind === 'relative' ? (allowance.percent / 100) * Math.abs(nominalValue) : allowance.amount;
  if (loss <= nominalValue) return undefined;
  const cause =
    nominalValue < 0
      ? 'already wins with the nominal model'
      : 'may win within this δ, as the loss allowed is more than the whole lead';
  const message = `The rival ${quote(rival.name)} ${cause}. So δ does not say that the controller stays ahead. To ask that, leave out the loss.`;
  return diagnose(LEAD_MAY_BE_LOST, message, settings.placeOf('allowance'));
}

function shareOfNothing({ settings, problem, home }: Study, engine: Engine): Diagnostic | undefined {
  const { allowance } = settings.values;
  if (isChance(problem.pomdp) && allowance && allowance.kind !== 'threshold' && engine.isWorthNothing) {
    const message = `No run meets the goal even with the nominal ${nounOfParts(movingParts(problem.uncertainty))}, so the chance of success cannot fall any further, and δ says nothing. Check the goal and the controller.`;
    return diagnose(SHARE_OF_NOTHING, message, home);
  }
  if (allowance?.kind !== 'relative' || allowance.percent === 0 || !engine.isWorthNothing) return undefined;
  const line = `loss ${formatValue(allowance.percent / 100)}`;
  return diagnose(
    SHARE_OF_NOTHING,
    `The nominal ${problem.pomdp.lead ? 'lead' : 'value'} is 0, so ${allowance.percent}% of it allows no loss at all. Give an absolute loss, such as "${line}".`,
    settings.placeOf('allowance'),
    settings.fix('allowance', line, `Allow a fixed loss in place of a share: write '${line}'`),
  );
}
