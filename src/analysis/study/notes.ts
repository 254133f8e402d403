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
  timeout: 'The time limit came first. The range is true, and a longer timeout narrows it.',
  stopped: 'The search was stopped. The range is true.',
  precision:
    'Floating point cannot narrow this range, as the value changes too little beside its size. The range is true.',
} as const satisfies Record<Shortfall, string | undefined>;

const TIE =
  'At this δ the worst case equals the threshold as far as floating point can tell, which counts as meeting it.';

const ENDLESS = 'The witness keeps some runs from ever ending, and their loss is endless.';

const ENDLESS_LEAD =
  'The witness keeps some runs from ever ending, so the total of one controller or of both is endless. That counts as a lost lead.';

const NEVER_ARRIVES =
  "The witness keeps some of the controller's runs from ever meeting the condition after 'until', which is an endless loss.";

/** What a reader must know about an outcome's figures. Why the search fell short comes last, also among a result's notes. */
export function notesOn(outcome: DeltaOutcome | ValueOutcome, engine: Engine): string[] {
  const previousState =
    'A reward depends on both the observation and the previous state, so nature was let see that state. This errs on the safe side.';
  return [
    'threshold' in outcome && outcome.delta === 1 ? whyWholeBall(outcome, engine) : undefined,
    'threshold' in outcome && outcome.restsOnTie ? TIE : undefined,
    outcome.witnessValue !== undefined && isEndless(outcome.witnessValue)
      ? whyEndless(engine.problem.pomdp)
      : undefined,
    'threshold' in outcome && isOpenEnded(engine.product) ? jumpIn(outcome, engine) : undefined,
    outcome.natureSeesPreviousState ? previousState : undefined,
    outcome.shortfall === 'precision' && mayBeDueToLongRuns(outcome, engine.product)
      ? `Floating point cannot narrow this range, as some ${nounOfParts(movingParts(engine.problem.uncertainty))}s make runs take too many steps. The range is true; a horizon or a floor may close it.`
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
  const outcome = isOnlySensor(movingParts(problem.uncertainty)) ? 'an observation' : 'a probability';
  return `Just past this δ the worst case leaps to ${format(Math.abs(witnessValue) < 1e-9 ? 0 : witnessValue)}, as ${outcome} vanishes or nearly so. No rate foretells that.`;
}

function whyWholeBall({ rowsThatMatter, nominalValue, worstValue, threshold }: DeltaOutcome, engine: Engine): string {
  if (rowsThatMatter === 0 && !engine.product.variedRewards) return 'δ is 1 because no row that matters can move.';
  const [loss, allowed] = [Math.abs(nominalValue - worstValue), Math.abs(nominalValue - threshold)];
  if (engine.isNominal(worstValue))
    return 'δ is 1 because no deviation changes the result, as far as floating point can tell.';
  return `δ is 1 because the worst ${variedOf(engine.problem.uncertainty)?.ranges ? 'loss within the ranges' : 'possible loss'} is at most ${roundUp(loss, 4)}, and ${formatValue(allowed)} is allowed.`;
}
