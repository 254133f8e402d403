import { rowIndex, type Pomdp, type Table } from './pomdp.js';
import type { VariedParts } from './varied.js';

export type Variant = 'nonsticky' | 'sticky';
export type Support = 'closed' | 'open';

/** What nature may change in a model, and what δ measures. */
export type Uncertainty = UncertainRows | UncertainConstants;

/** Each row may be any distribution in a ball of its own: within its ranges, and then δ further if it drifts. */
export interface UncertainRows {
  readonly kind: 'rows';
  readonly variant: Variant;
  readonly ranges: ModelRanges;
  readonly drift: Drift;
}

/** δ bounds some constants, which are fixed for the whole run. Only the rows that read them move. */
export interface UncertainConstants {
  readonly kind: 'constants';
  readonly varied: VariedParts;
}

/** The rows whose balls grow with δ, and how they grow. */
export interface Drift {
  readonly tables: readonly Exclude<Table, 'initial'>[];
  /** No probability drifts under this. */
  readonly floor: number;
  /** Whether observations of probability 0 may appear. Transitions of probability 0 never do. */
  readonly support: Support;
  /** Absent: the rows of every action drift. */
  readonly actions?: readonly number[];
  /** Narrows that further: by `rowIndex`, 1 for a row that drifts. */
  readonly rows?: Uint8Array;
}

/** For each table that has some, the rows that are known only within ranges. */
export type ModelRanges = Readonly<Partial<Record<Table, Ranges>>>;

/** A model with its ranges, as a file holds them. */
export interface RangedModel extends Pomdp {
  readonly ranges?: ModelRanges;
}

export interface Ranges {
  readonly rows: readonly RangedRow[];
  /** For each row of the table: an index into `rows`, or -1 for a row that is known exactly. */
  readonly rowOf: Int32Array;
}

/** A row's least and greatest probabilities, with the nominal ones between them. */
export interface RangedRow {
  /** Ascending: every observation or state whose greatest probability is not 0, even if its nominal one is. */
  readonly outcomes: readonly number[];
  readonly least: readonly number[];
  readonly most: readonly number[];
}

const NO_DRIFT: Drift = { tables: [], floor: 0, support: 'closed' };

/** The model is as written. */
export const CERTAIN: UncertainRows = { kind: 'rows', variant: 'nonsticky', ranges: {}, drift: NO_DRIFT };

export function variantOf(uncertainty: Uncertainty): Variant {
  return uncertainty.kind === 'rows' ? uncertainty.variant : 'sticky';
}

export function driftOf(uncertainty: Uncertainty): Drift {
  return uncertainty.kind === 'rows' ? uncertainty.drift : NO_DRIFT;
}

export function rangesOf(uncertainty: Uncertainty): ModelRanges {
  return uncertainty.kind === 'rows' ? uncertainty.ranges : {};
}

export function variedOf(uncertainty: Uncertainty): VariedParts | undefined {
  return uncertainty.kind === 'constants' ? uncertainty.varied : undefined;
}

export function hasRanges(ranges: ModelRanges = {}): boolean {
  return Object.values(ranges).some((ofTable) => ofTable !== undefined);
}

/** Whether the row of this state and action is among those that drift, in the tables that drift at all. */
export function mayDrift(drift: Drift, pomdp: Pick<Pomdp, 'actions'>, state: number, action: number): boolean {
  return drift.actions?.includes(action) !== false && drift.rows?.[rowIndex(pomdp, state, action)] !== 0;
}

/** The same problem with other balls around its rows. Varied constants have none, so they stay as they are. */
export function withBalls<P extends { readonly uncertainty: Uncertainty }>(
  problem: P,
  { drift, ...changes }: Partial<Pick<UncertainRows, 'variant' | 'ranges'> & { drift: Partial<Drift> }>,
): P {
  const { uncertainty } = problem;
  if (uncertainty.kind !== 'rows') return problem;
  return { ...problem, uncertainty: { ...uncertainty, ...changes, drift: { ...uncertainty.drift, ...drift } } };
}
