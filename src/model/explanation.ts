import { counted } from './counts.js';
import type { Place } from './diagnostic.js';
import { isOnlySensor, type Part } from './moving.js';
import type { Status } from './outcome.js';
import type { BothValues } from './rival.js';
import type { Traces } from './trace.js';

/** Why δ is what it is, in the model's own names. Long lists hold the items that matter most, beside the full count. */
export interface Explanation {
  /** The rows that can move, the most harmful first. */
  readonly rows: readonly RowSensitivity[];
  readonly rowCount: number;
  /** Actions with a row that matters, the most harmful first. */
  readonly actions: readonly ActionSensitivity[];
  /** The rows summed by the text that gives them, such as an `observe` or a `transition` rule. */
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
  /** Absent: the sensor. */
  readonly table?: Part;
  /** Empty for the start and for rewards, like `state`. */
  readonly action: string;
  /** For the sensor it is the state reached, and otherwise the state that is left. */
  readonly state: string;
  /** For rewards, which are ranked by whole rules: the start of that rule's line. */
  readonly rule?: string;
  readonly place?: Place;
}

/** "listen in left" for the sensor, "wait from worn" for a transition, or "the start". */
export function describeRow({ table, action, state, rule }: NamedRow): string {
  if (table === 'initial') return 'the start';
  return rule ?? `${action} ${table === 'transitions' ? 'from' : 'in'} ${state}`;
}

export interface RowSensitivity extends NamedRow, Sensitivity {}

export interface ActionSensitivity extends Sensitivity {
  readonly action: string;
  /** The admissible δ when only this action's rows move. */
  readonly own: { readonly status: Status; readonly delta: number; readonly deltaUpper: number };
}

export interface RuleSensitivity extends Sensitivity {
  /** Absent: the sensor. */
  readonly table?: Part;
  /** It has ranges that do not grow with δ. So its rates are 0, however much those ranges cost. */
  readonly isSteady?: boolean;
  readonly place: Place;
  /** The start of its line. */
  readonly text: string;
  /** Its most harmful few. */
  readonly rows: readonly RowSensitivity[];
  readonly rowCount: number;
}

/** A line of another tool's matrix is only numbers, which do not show its table. So beside other tables, its row names it. */
export function describeRule({ text, rows, rowCount }: RuleSensitivity, moving?: readonly Part[]): string {
  return rowCount === 1 && /^[\d.]/.test(text) && !isOnlySensor(moving) ? describeRow(rows[0]) : text;
}

/** "3 rows". Rewards have none to count. */
export function describeExtent({ table, rowCount, isSteady }: RuleSensitivity): string {
  return table === 'rewards' ? '' : `${counted(rowCount, 'row')}${isSteady ? ', no drift' : ''}`;
}

export const NO_DRIFT_NOTE =
  'A rule with no drift stays within its ranges at every δ. So its sensitivity to δ is 0, even if those ranges cost a lot.';

/** The most harmful model found. */
export interface WitnessDescription {
  readonly delta: number;
  readonly value: number;
  /** Only where the value is a lead: what each of the two controllers is worth under this model. */
  readonly values?: BothValues;
  /** The rows that it moves, the most harmful first. */
  readonly rows: readonly WitnessRow[];
  readonly rowCount: number;
  /** Only where rewards read varied constants: those that it changes, the most harmful first. */
  readonly rewards?: readonly WitnessReward[];
  readonly rewardCount?: number;
}

/** The expected reward, or cost, of an action in a state. */
export interface WitnessReward {
  readonly action: string;
  readonly state: string;
  readonly nominal: number;
  readonly worst: number;
}

export interface WitnessRow extends NamedRow {
  /** Empty in a row of the transitions or the start, which has `states` in their place. */
  readonly observations: readonly string[];
  readonly states?: readonly string[];
  readonly nominal: readonly number[];
  /** Only for a row that is known within ranges: their ends, before any drift. */
  readonly least?: readonly number[];
  readonly most?: readonly number[];
  /** The cases, averaged by their visits. */
  readonly average: readonly number[];
  /** For each outcome: to first order, the value that its shift takes away. */
  readonly harms: readonly number[];
  /** The distributions that nature uses, the most visited first. Just one when it is the same throughout. */
  readonly cases: readonly WitnessCase[];
  readonly caseCount: number;
}

export function outcomesOf({ states, observations }: WitnessRow): readonly string[] {
  return states ?? observations;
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
