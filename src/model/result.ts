import type { Diagnostic, Miss } from './diagnostic.js';
import type { Explanation } from './explanation.js';
import type { Goal } from './goal.js';
import type { HardenResult } from './hardening.js';
import type { Part } from './moving.js';
import type { ConstantRange, DeltaOutcome, ValueOutcome } from './outcome.js';
import type { Allowance } from './problem.js';
import type { RivalHeader } from './rival.js';
import type { SweepResult } from './sweep-result.js';
import type { Traces } from './trace.js';
import type { Support, Variant } from './uncertainty.js';
import type { StatedRange } from './varied.js';

/** The question that a result answers. */
export interface ResultHeader {
  /** The block's name; the controller's when there is no block. */
  readonly name: string;
  readonly file: string;
  readonly model: string;
  readonly controller: string;
  /** With one, every value is the controller's lead over it, and `objective` is `reward`. */
  readonly rival?: RivalHeader;
  readonly variant: Variant;
  readonly objective: 'reward' | 'cost';
  /** With one, every value is the chance of meeting it, `objective` is `reward` and `discount` is 1. */
  readonly goal?: Goal;
  /** With this condition, every value is the total until it is met, `discount` is 1 and there is no horizon. */
  readonly until?: string;
  /** `null` is infinite. */
  readonly horizon: number | null;
  readonly discount: number;
  readonly floor: number;
  readonly support: Support;
  /** The tables whose balls grow with δ. Absent where constants are varied. */
  readonly drift?: readonly ('sensor' | 'transitions')[];
  /** The tables that have ranges or counts, if any do. */
  readonly ranged?: readonly Part[];
  /** All that nature may change: what drifts, has ranges, or reads a varied constant. */
  readonly moving?: readonly Part[];
  /** Where the model has counts: the chance, such as 0.95, that the ranges made from them all hold. */
  readonly confidence?: number;
  /** Where the sensor draws several readings at one step: how many. δ is about each combination of them. */
  readonly jointReadings?: number;
  /** The actions whose rows may move. Absent: all. */
  readonly perturb?: readonly string[];
  /** For those of them that have one: the condition on a row's state, under which alone that row moves. */
  readonly perturbWhen?: Readonly<Record<string, string>>;
  /** The constants that δ bounds in place of each probability, with their nominal values. */
  readonly varied?: Readonly<Record<string, number>>;
  /** Their ranges, if they have some. δ is then the share of the way from each nominal value to both ends. */
  readonly statedRanges?: Readonly<Record<string, StatedRange>>;
  /** The constants that were given other values, as written. */
  readonly constants?: Readonly<Record<string, string>>;
  /** A fingerprint of everything that the result depends on. */
  readonly inputs: string;
  /** For a controller made from alpha vectors: the value that they claim. */
  readonly policyBound?: number;
  /** What a reader must know about the figures, in plain sentences. */
  readonly notes: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

export type Verdict = 'holds' | 'fails' | 'unproved';

type Bracket = Pick<DeltaOutcome, 'status' | 'delta' | 'deltaUpper'>;

/** The admissible δ if a row's zeros could rise too, for the readings that its action gives in other states. */
export interface OpenZeros extends Bracket {
  /** The controller has no edge for some of those readings, and was taken to stay in its node. */
  readonly lacksEdges: boolean;
  /** With every zero open, those for other actions' readings too. Absent where that is not known. */
  readonly withSupportOpen?: Bracket;
}

export interface RunResult extends ResultHeader, DeltaOutcome {
  readonly allowance: Allowance;
  readonly requirement?: { readonly delta: number; readonly verdict: Verdict };
  /** Those of `constants` that change the model, and not only the controller. */
  readonly modelConstants?: Readonly<Record<string, string>>;
  /** Only where δ is 1: why, in a few words. */
  readonly reason?: string;
  /** Only where it is at most half of `delta`. */
  readonly openZeros?: OpenZeros;
  /** There are such zeros, but time or a limit came before it was known whether they halve δ. */
  readonly hasUncheckedZeros?: boolean;
  /** With varied constants, once δ is found. */
  readonly constantRanges?: readonly ConstantRange[];
  readonly explanation?: Explanation;
}

export interface EvaluationResult extends ResultHeader, ValueOutcome {}

export interface SimulatedMean {
  readonly computed: number;
  readonly mean: number;
  /** A 95% confidence interval for the mean. */
  readonly low: number;
  readonly high: number;
}

export interface SimulationResult extends ResultHeader {
  readonly episodes: number;
  readonly seed: number;
  /** The witness's deviation. */
  readonly delta: number;
  readonly nominal: SimulatedMean;
  readonly witness: SimulatedMean;
  readonly traces?: Traces;
  /** Where no δ was given and none is admissible. The witness is then the one of this miss. */
  readonly missed?: Miss;
}

export interface CurvePoint {
  readonly delta: number;
  /** Proved. So `delta` is admissible for the loss from the nominal value to this one, which gives δ against loss. */
  readonly worstValue: number;
  /** Attained. The true worst value lies between the two. */
  readonly witnessValue: number;
}

/** One block under one variant. */
export interface ReportEntry {
  /** It gains its `explanation` after its figures. */
  readonly result: RunResult;
  /** Ascending in δ. It grows as points arrive. */
  readonly curve: readonly CurvePoint[];
}

export interface Refusal {
  readonly name: string;
  /** Never empty. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface ReportData {
  readonly title: string;
  readonly entries: readonly ReportEntry[];
  /** The blocks that have no δ, if there are any. */
  readonly refusals?: readonly Refusal[];
  /** The blocks that have a `sweep`, if there are any. Their points are not among the entries. */
  readonly sweeps?: readonly SweepResult[];
  /** What hardening found for some of these blocks. */
  readonly hardenings?: readonly HardenResult[];
  /** The block that the page explains first. Absent: a hardened one, or else the first. */
  readonly focus?: string;
  /** False while more is on its way. */
  readonly complete: boolean;
}

/** Whether `require delta >= required` is met. Only what is proved counts. */
export function judge(
  bracket: Pick<DeltaOutcome, 'delta' | 'deltaUpper' | 'witnessValue'>,
  required: number,
  hasWitness = bracket.witnessValue !== undefined,
): Verdict {
  if (bracket.delta >= required) return 'holds';
  return hasWitness && bracket.deltaUpper <= required ? 'fails' : 'unproved';
}
