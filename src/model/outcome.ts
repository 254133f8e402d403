import type { StatedRange } from './varied.js';

/** `certified`: the bracket is within the tolerance. `bounded`: it is wider, but true. */
export type Status = 'certified' | 'bounded';

/** Why a bracket is wider than the tolerance. */
export type Shortfall = 'running' | 'timeout' | 'stopped' | 'precision';

/** What the engine found. Figures are costs in a cost model. */
interface Outcome {
  readonly status: Status;
  readonly shortfall?: Shortfall;
  readonly nominalValue: number;
  /** A proved bound on the worst value at `delta`. */
  readonly worstValue: number;
  readonly delta: number;
  /** Reachable pairs of a state and a node. */
  readonly pairs: number;
  /** Reachable sensor rows that can move and that the controller or the reward responds to. */
  readonly rowsThatMatter: number;
  /** A reward reads both the previous state and the observation, and non-sticky nature was let see that state. */
  readonly natureSeesPreviousState: boolean;
  /** Sticky only: the non-sticky bound and one fixed model already met. */
  readonly settledByNonSticky?: boolean;
  /** With varied constants: their values, by name, in the most harmful sensor found. */
  readonly worstConstants?: Readonly<Record<string, number>>;
  /** Sticky only: the boxes bounded by branch and bound. */
  readonly boxes?: number;
}

export interface DeltaOutcome extends Outcome {
  readonly threshold: number;
  /** Only where rows have ranges: a proved bound on the value anywhere within them, at δ = 0. */
  readonly supportedValue?: number;
  /** Shown inadmissible by the witness; 1 when there is none. */
  readonly deltaUpper: number;
  /** The worst value at `delta` could not be told from the threshold, and was taken as equal to it. */
  readonly restsOnTie: boolean;
  /** The value of the witness at `deltaUpper`. */
  readonly witnessValue?: number;
}

/** The values that one varied constant may take while the others are nominal. */
export interface ConstantRange {
  readonly name: string;
  readonly nominal: number;
  /** All from `low` to `high` are proved admissible. */
  readonly low: number;
  readonly high: number;
  /** `certified`: within the tolerance of each end lies a witness, or the end of the stated range, or else 0 or 1. */
  readonly status: Status;
  /** Only where the constants have ranges. */
  readonly stated?: StatedRange;
  readonly swing?: Swing;
}

/** How far the value moves while one constant goes over its whole stated range. Figures are costs in a cost model. */
export interface Swing {
  /** Proved: every value lies from `least` to `greatest`. */
  readonly least: number;
  readonly greatest: number;
  /** The constant's values at which the least and the greatest value were found. */
  readonly leastAt: number;
  readonly greatestAt: number;
  /** `certified`: both bounds are attained there, within the tolerance. */
  readonly status: Status;
}

export interface ValueOutcome extends Outcome {
  /** The value of the most harmful observation model found at `delta`. */
  readonly witnessValue: number;
}

/** An observation that can occur at a node with no edge for it. */
export interface MissingEdge {
  readonly node: number;
  readonly observation: number;
  /** A shortest run that meets it. Its last step is at `node` and receives `observation`. */
  readonly history: readonly Step[];
}

export interface Step {
  readonly state: number;
  readonly node: number;
  readonly nextState: number;
  readonly observation: number;
}
