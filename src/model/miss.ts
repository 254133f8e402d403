import type { ActionSensitivity, Explanation } from './explanation.js';
import type { Part } from './moving.js';
import type { Shortfall, Status } from './outcome.js';
import type { ResultHeader } from './result.js';

/** A threshold that is missed at δ = 0. A check gives only the figures; a run gives the rest. */
export interface Miss {
  readonly controller: string;
  /** With one, every value is the controller's lead over it. */
  readonly rival?: string;
  readonly nominalValue: number;
  /** What falls short: the nominal value, or what the ranges support. */
  readonly value: number;
  /** The tables that have those ranges. */
  readonly ranged?: readonly Part[];
  readonly threshold: number;
  /** The block's name, and the constants that were given other values, as written. */
  readonly name?: string;
  readonly constants?: Readonly<Record<string, string>>;
  /** All that a result would say of its question. */
  readonly question?: ResultHeader;
  /** Absent where only the ranges fall short, as the nominal model then needs no change. */
  readonly needs?: Needs;
  readonly explanation?: MissExplanation;
  /** In a report only. With `needs` it is the best value of one fixed model at each δ, and otherwise the worst value. */
  readonly curve?: readonly MissPoint[];
}

/** The least δ at which some fixed model meets the threshold. It is a change that must be made, and no tolerance. */
export interface Need {
  readonly status: Status;
  /** A witness within this δ meets the threshold. `null`: proved that none does. Absent: none was found, and that is unproved. */
  readonly delta?: number | null;
  /** Proved: no model within a smaller δ meets it. */
  readonly deltaLower: number;
}

export interface Needs extends Need {
  readonly shortfall?: Shortfall;
  /** The value of the witness at `delta`. */
  readonly witnessValue?: number;
  /** That value could not be told from the threshold, and was taken as equal to it. */
  readonly restsOnTie?: boolean;
  /** Where `delta` is `null`: a proved bound, which no model at any δ beats. */
  readonly bestValue?: number;
  /** With varied constants: their values in the witness, with as few digits as still meet the threshold. */
  readonly witnessConstants?: Readonly<Record<string, number>>;
  /** The nearest value of each that meets it with the others left alone. `null`: proved that none does. Left out: not known. */
  readonly constants?: Readonly<Record<string, number | null>>;
  /** The same for every varied constant, in full. */
  readonly alone?: readonly ConstantNeed[];
}

export interface ConstantNeed extends Need {
  readonly name: string;
  readonly nominal: number;
  /** The constant's value at `delta`, and that with as few digits as still meet the threshold. */
  readonly value?: number;
  readonly rounded?: number;
}

/**
 * With `needs`, its rates are gains, its witness is the best model found, and its traces are under the nominal model.
 * Otherwise it is about the worst model within the ranges.
 */
export interface MissExplanation extends Omit<Explanation, 'actions'> {
  readonly actions: readonly ActionNeed[];
}

export interface ActionNeed extends Omit<ActionSensitivity, 'own'> {
  /** When only this action's rows move. */
  readonly needs: Need;
}

export interface MissPoint {
  readonly delta: number;
  /** The true value lies between a proved bound and what a witness attains. */
  readonly bound: number;
  readonly witnessValue: number;
}
