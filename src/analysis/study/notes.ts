import type { Engine } from '../../engine/engine.js';
import { isOpenEnded } from '../../engine/product/product.js';
import { formatChance, formatValue, isChance, isEndless, roundUp } from '../../model/figures.js';
import { isOnlySensor, movingParts, nounOfParts } from '../../model/moving.js';
import type { DeltaOutcome, Shortfall, ValueOutcome } from '../../model/outcome.js';
import type { Pomdp } from '../../model/pomdp.js';
import type { RunResult } from '../../model/result.js';
import { variedOf } from '../../model/uncertainty.js';
import { mayBeDueToLongRuns } from './long-runs.js';

export const SHORTFALLS = {
  running: undefined,
  timeout:
    'The search reached its time limit. The exact answer is proved to lie between the bounds shown, and a longer timeout brings them closer.',
  stopped: 'The search was stopped. The exact answer is proved to lie between the bounds shown.',
  precision:
    'Floating point cannot bring the bounds closer, because the changes in the value are too small compared with the value itself. The exact answer is proved to lie between them.',
} as const satisfies Record<Shortfall, string | undefined>;

const TIE =
  'At this δ the worst case equals the threshold as far as floating point can tell, which counts as meeting it.';

const ENDLESS = 'In the most harmful case found (the witness), some runs never end, and their loss is infinite.';

const ENDLESS_LEAD =
  'In the most harmful case found (the witness), some runs never end, so the total of one controller or of both is infinite. The controller then counts as having lost its lead.';

const NEVER_ARRIVES =
  "In the most harmful case found (the witness), some of the controller's runs never meet the condition after 'until'. That counts as an infinite loss.";

/** What a reader must know about an outcome's figures. Why the search fell short comes last, also among a result's notes. */
export function notesOn(outcome: DeltaOutcome | ValueOutcome, engine: Engine): string[] {
  const previousState =
    'A reward depends on both the observation and the previous state, so the analysis lets the error of the sensor depend on the previous state too. This is conservative: it can only make the result look worse.';
  return [
    'threshold' in outcome && outcome.delta === 1 ? whyWholeBall(outcome, engine) : undefined,
    'threshold' in outcome && outcome.restsOnTie ? TIE : undefined,
    outcome.witnessValue !== undefined && isEndless(outcome.witnessValue)
      ? whyEndless(engine.problem.pomdp)
      : undefined,
    'threshold' in outcome && isOpenEnded(engine.product) ? jumpIn(outcome, engine) : undefined,
    outcome.natureSeesPreviousState ? previousState : undefined,
    outcome.shortfall === 'precision' && mayBeDueToLongRuns(outcome, engine.product)
      ? `Floating point cannot bring the bounds closer, because some ${nounOfParts(movingParts(engine.problem.uncertainty))}s make runs take too many steps. The exact answer is proved to lie between the bounds. A horizon or a floor may bring them together.`
      : outcome.shortfall && SHORTFALLS[outcome.shortfall],
  ].filter((note) => note !== undefined);
}

/** A result that met its time limit, as if it had been stopped there. */
export function asStopped(result: RunResult): RunResult {
  return { ...result, shortfall: 'stopped', notes: result.notes.with(-1, SHORTFALLS.stopped) };
}

function whyEndless({ target, lead }: Pomdp): string {
  if (target) return NEVER_ARRIVES;
  return lead ? ENDLESS_LEAD : ENDLESS;
}

function jumpIn(
  { delta, deltaUpper, worstValue, witnessValue = worstValue }: DeltaOutcome,
  { problem }: Engine,
): string | undefined {
  const isJump = deltaUpper - delta < 1e-6 && Math.abs(worstValue - witnessValue) > 0.01 * Math.abs(worstValue) + 1e-3;
  if (!isJump || isEndless(witnessValue)) return undefined;
  const format = isChance(problem.pomdp) ? formatChance : formatValue;
  const outcome = isOnlySensor(movingParts(problem.uncertainty)) ? 'an observation' : 'an outcome';
  return `Just past this δ the worst case jumps to ${format(Math.abs(witnessValue) < 1e-9 ? 0 : witnessValue)}, because ${outcome} becomes impossible or nearly so. The sensitivities give no warning of such a jump.`;
}

function whyWholeBall({ rowsThatMatter, nominalValue, worstValue, threshold }: DeltaOutcome, engine: Engine): string {
  if (rowsThatMatter === 0 && !engine.product.variedRewards)
    return 'δ is 1 because no probability that affects the result is allowed to change.';
  const [loss, allowed] = [Math.abs(nominalValue - worstValue), Math.abs(nominalValue - threshold)];
  if (engine.isNominal(worstValue))
    return 'δ is 1 because no deviation changes the result, as far as floating point can tell.';
  return `δ is 1 because the worst ${variedOf(engine.problem.uncertainty)?.ranges ? 'loss within the ranges' : 'possible loss'} is at most ${roundUp(loss, 4)}, and the threshold leaves room for a loss of ${formatValue(allowed)}.`;
}
