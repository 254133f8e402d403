import type { Place } from './diagnostic.js';
import { formatChance } from './figures.js';

/** One run under the witness, step by step, in the model's own names. */
export interface Trace {
  readonly steps: readonly TraceStep[];
  readonly lastState: string;
  /** Like a step's `arrival`. */
  readonly lastArrival?: Drawn;
  /** `ended`: in a terminal state, or one that decides the goal. `trapped`: it would go on for ever. `cut`: it goes on. */
  readonly end: 'ended' | 'horizon' | 'trapped' | 'cut';
  /** With a goal, unless the run is cut. With `until`, false for a run that will never arrive. */
  readonly succeeded?: boolean;
  /** Of exactly these steps. */
  readonly probability: number;
}

export interface TraceStep {
  readonly state: string;
  /** The chance of starting in this state, or of moving to it. Only where the witness changes that chance. */
  readonly arrival?: Drawn;
  readonly node: string;
  readonly nodePlace?: Place;
  readonly action: string;
  /** Undiscounted, for the move that was made. A cost in a cost model; absent with a goal. */
  readonly reward?: number;
  /** Absent where the action ended the run. */
  readonly observed?: Observed;
}

/** The probability of one outcome under the nominal model and under the witness, and the text that gives it. */
export interface Drawn {
  readonly nominal: number;
  readonly worst: number;
  readonly place?: Place;
}

export interface Observed extends Drawn {
  readonly observation: string;
}

export interface Traces {
  /** The likeliest run that misses the goal or, without one, that meets the witness's most harmful draw. */
  readonly likeliestFailure?: Trace;
  readonly episodes: readonly Trace[];
}

export const LIKELIEST_FAILURE = 'The likeliest way to fail';

/** "broken (0.1 → 0.15)", or just the name where the witness leaves its chance alone. */
export function describeDrawn(name: string, drawn: Drawn | undefined): string {
  const [before, after] = [drawn?.nominal ?? 0, drawn?.worst ?? 0].map((probability) => formatChance(probability, 3));
  return before === after ? name : `${name} (${before} → ${after})`;
}

/** "It ends in crashed, and has failed." */
export function describeEnd({ end, succeeded, ...trace }: Trace): string {
  const lastState = describeDrawn(trace.lastState, trace.lastArrival);
  const how = {
    ended: `It ends in ${lastState}`,
    horizon: `The horizon is reached in ${lastState}`,
    trapped: `From ${lastState} it repeats a cycle for ever`,
    cut: `It goes on from ${lastState}`,
  }[end];
  return `${how}${succeeded === undefined ? '' : succeeded ? ', and has succeeded' : ', and has failed'}.`;
}
