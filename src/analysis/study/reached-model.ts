// How much of a model a study builds.
import type { CompiledModel } from '../../language/program.js';
import type { Controller } from '../../model/controller.js';
import { attempt, InputError, reworded, wordingOf, type Diagnostic } from '../../model/diagnostic.js';
import { ENDINGS } from '../../model/goal.js';
import { withRival } from '../../model/rival.js';
import { LIMIT_EXCEEDED } from '../../model/rules.js';
import { worded } from '../../model/audience.js';
import type { OpenFile } from '../files/open-file.js';
import { mayName } from './perturbed.js';
import type { Rival } from './rival.js';
import type { Declarations } from './select.js';
import type { AppliedSettings } from './settings.js';

/** So few states take no time to build, and give the warnings that need the whole model. */
export const FEW_STATES = 2000;
/** About a second's work, which is spent only where the whole model may change what is said. */
export const AFFORDABLE_STATES = 200_000;

/** Lets a study of a written controller build only the rows that its runs can meet. */
export interface OnDemand {
  /** A model of up to so many states is still built whole. */
  readonly wholeUpTo: number;
  /** Takes the place of the study's controller, and any observation may then follow any action. */
  readonly widenedFor?: Controller;
}

/** The model for a study. Only a written model under written controllers can be built in part. */
export function modelFor(
  opened: OpenFile,
  { model, controller }: Declarations,
  { values }: AppliedSettings,
  onDemand?: OnDemand,
  rival?: Rival,
): CompiledModel {
  const { constants, horizon = Infinity, drift, perturb, vary, beats } = values;
  const endings = ENDINGS.flatMap((key) => values[key] ?? []);
  const support = drift?.includes('sensor') === false ? 'closed' : values.support;
  const source = controller?.source;
  const other = rival?.source;
  if (!onDemand || !model.isWritten || source?.kind !== 'written' || other?.kind === 'imported')
    return opened.compile(model, constants);
  // Any row can rule out some values of the varied constants. Without it they range further, which errs on the safe side.
  const mostStates =
    vary && onDemand.wholeUpTo > 0 ? Math.max(onDemand.wholeUpTo, AFFORDABLE_STATES) : onDemand.wholeUpTo;
  const whole = attempt(() => opened.compileUpTo(mostStates, model, constants));
  if (whole && !(whole instanceof InputError)) return whole;

  const { widenedFor } = onDemand;
  // Only their polynomials tell what varied constants make possible, and those are worked out from the rows.
  const isAllOpen = widenedFor !== undefined || vary !== undefined;
  const key = JSON.stringify([
    controller?.name,
    beats,
    widenedFor?.next.join(),
    horizon,
    isAllOpen,
    support,
    perturb,
    endings,
  ]);
  const guide = (): Controller => {
    const own = source.compile({ constants }, opened).controller;
    return other ? withRival(own, other.compile({}, opened).controller) : own;
  };
  const reached = attempt(() =>
    opened.compileGuided(key, model, constants, () => ({
      controller: widenedFor ?? guide(),
      horizon,
      endings,
      isOpen: (action) => isAllOpen || (support === 'open' && (perturb?.some((item) => mayName(item, action)) ?? true)),
    })),
  );
  const faults = whole?.diagnostics.filter(({ code }) => code !== LIMIT_EXCEEDED.code) ?? [];
  if (reached instanceof InputError) throw faults.length > 0 ? new InputError(faults) : reached;
  return { ...reached, diagnostics: [...reached.diagnostics, ...faults.map(outOfReach)] };
}

function outOfReach(fault: Diagnostic): Diagnostic {
  const message = worded`${wordingOf(fault)} The controller never gets there, so its result stands.`;
  return reworded({ ...fault, severity: 'warning' }, message);
}
