import type { Place } from './diagnostic.js';

/** One run under the witness, step by step, in the model's own names. */
export interface Trace {
  readonly steps: readonly TraceStep[];
  readonly lastState: string;
  /** `ended`: in a terminal state, or one that decides the goal. `trapped`: it would go on for ever. `cut`: it goes on. */
  readonly end: 'ended' | 'horizon' | 'trapped' | 'cut';
  /** With a goal, unless the run is cut. */
  readonly succeeded?: boolean;
  /** Of exactly these steps. */
  readonly probability: number;
}

export interface TraceStep {
  readonly state: string;
  readonly node: string;
  readonly nodePlace?: Place;
  readonly action: string;
  /** Undiscounted, and averaged over the next state. A cost in a cost model; absent with a goal. */
  readonly reward?: number;
  /** Absent where the action ended the run. */
  readonly observed?: Observed;
}

export interface Observed {
  readonly observation: string;
  /** Its probability in the state reached, under the nominal sensor and under the witness. */
  readonly nominal: number;
  readonly worst: number;
  readonly place?: Place;
}

export interface Traces {
  /** The likeliest run that misses the goal or, without one, that meets the witness's most harmful reading. */
  readonly likeliestFailure?: Trace;
  readonly episodes: readonly Trace[];
}

export const LIKELIEST_FAILURE = 'The likeliest way to fail';

/** "It ends in crashed, and has failed." */
export function describeEnd({ end, lastState, succeeded }: Trace): string {
  const how = {
    ended: `It ends in ${lastState}`,
    horizon: `The horizon is reached in ${lastState}`,
    trapped: `From ${lastState} it goes round for ever`,
    cut: `It goes on from ${lastState}`,
  }[end];
  return `${how}${succeeded === undefined ? '' : succeeded ? ', and has succeeded' : ', and has failed'}.`;
}
