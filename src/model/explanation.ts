import type { Place } from './diagnostic.js';
import type { Status } from './outcome.js';
import type { Traces } from './trace.js';

/** Why δ is what it is, in the model's own names. Long lists hold the items that matter most, beside the full count. */
export interface Explanation {
  /** Sensor rows, the most harmful first. */
  readonly rows: readonly RowSensitivity[];
  readonly rowCount: number;
  /** Actions with a row that matters, the most harmful first. */
  readonly actions: readonly ActionSensitivity[];
  /** The rows summed by the text that gives them, such as an `observe` rule. */
  readonly rules: readonly RuleSensitivity[];
  readonly ruleCount: number;
  readonly witness: WitnessDescription;
  readonly graph: VisitGraph;
  /** In a report only. */
  readonly traces?: Traces;
}

/** The value lost (or cost added) per unit of δ. Over all rows these add up to the slope of the worst value. */
export interface Sensitivity {
  readonly atZero: number;
  /** At the admissible δ. */
  readonly atDelta: number;
}

export interface NamedRow {
  readonly action: string;
  /** The state reached. */
  readonly state: string;
  readonly place?: Place;
}

export interface RowSensitivity extends NamedRow, Sensitivity {}

export interface ActionSensitivity extends Sensitivity {
  readonly action: string;
  /** The admissible δ when only this action's rows move. */
  readonly own: { readonly status: Status; readonly delta: number; readonly deltaUpper: number };
}

export interface RuleSensitivity extends Sensitivity {
  readonly place: Place;
  /** The start of its line. */
  readonly text: string;
  /** Its most harmful few. */
  readonly rows: readonly RowSensitivity[];
  readonly rowCount: number;
}

/** The most harmful observation model found. */
export interface WitnessDescription {
  readonly delta: number;
  readonly value: number;
  /** The rows that it moves, the most harmful first. */
  readonly rows: readonly WitnessRow[];
  readonly rowCount: number;
}

export interface WitnessRow extends NamedRow {
  readonly observations: readonly string[];
  readonly nominal: readonly number[];
  /** Only for a row that is known within ranges: their ends, before any drift. */
  readonly least?: readonly number[];
  readonly most?: readonly number[];
  /** The cases, averaged by their visits. */
  readonly average: readonly number[];
  /** For each observation: to first order, the value that its shift takes away. */
  readonly harms: readonly number[];
  /** The distributions that nature uses, the most visited first. Just one when it is the same throughout. */
  readonly cases: readonly WitnessCase[];
  readonly caseCount: number;
}

export interface WitnessCase {
  readonly probabilities: readonly number[];
  /** When it applies, such as "at even, maybe_left" or "at even, steps 1–3". Absent for a row's only case. */
  readonly when?: string;
}

/** Expected numbers of visits, discounted as rewards are: under the nominal model, and under the witness. */
export interface Visits {
  readonly nominal: number;
  readonly worst: number;
  /** The witness keeps some runs here for ever. `worst` then counts only their first few visits. */
  readonly isTrap?: boolean;
}

export interface VisitGraph {
  readonly nodes: readonly VisitedNode[];
  /** All reachable nodes, shown or not. */
  readonly nodeCount: number;
  /** Between the nodes shown. */
  readonly edges: readonly VisitedEdge[];
}

export interface VisitedNode extends Visits {
  readonly name: string;
  readonly action: string;
  readonly start: boolean;
  readonly place?: Place;
}

export interface VisitedEdge extends Visits {
  /** Indices into `nodes`. */
  readonly from: number;
  readonly to: number;
  readonly observations: readonly string[];
}
