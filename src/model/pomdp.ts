import type { SparseRows } from './sparse.js';

/** Names by index. An array fits; a large state space computes its names on demand. */
export interface Names {
  readonly length: number;
  at(index: number): string | undefined;
}

/**
 * A POMDP as flat tables, each indexed by {@link rowIndex}. Whoever builds one has checked it: every distribution that a
 * run can meet sums to 1 to rounding. Rows that no run can meet, such as those of terminal states, may be empty.
 */
export interface Pomdp {
  readonly name: string;
  readonly states: Names;
  readonly actions: readonly string[];
  readonly observations: readonly string[];
  /**
   * Only from the language: the family of each item that has one. The name alone cannot tell this, as `check[2]` may be a
   * member of `check` or a whole name in backticks.
   */
  readonly families?: Readonly<Record<'states' | 'actions' | 'observations', readonly (string | undefined)[]>>;
  /** Absent when the source gives none. */
  readonly discount?: number;
  /** In a cost model `rewards` holds the costs as written, not negated. */
  readonly objective: 'reward' | 'cost';
  /** One row, over states. Here and in `transitions`, a state that only a deviation leads to has an entry of 0. */
  readonly initial: SparseRows;
  /** 1 where the run ends on arrival, before anything is observed. */
  readonly terminal?: Uint8Array;
  /** T(·|s,a) in the row of (s, a). */
  readonly transitions: SparseRows;
  /** Z(·|a,s') in the row of (s', a). */
  readonly sensor: SparseRows;
  /** The part of the reward for (s, a) that no observation affects, averaged over the next state. */
  readonly rewards: Float64Array;
  /** Where that part depends on the next state: for each entry of `transitions`, what it is when that move is made. */
  readonly moveRewards?: Float64Array;
  readonly observationRewards?: ObservationRewards;
  /** Only where the value is the chance of meeting a goal: 1 at each state in which a run that goes no further has met it. */
  readonly success?: Uint8Array;
  /**
   * Only where the value is a total until a condition is met: 1 at each state that meets it. These are terminal. A run that
   * ends in another state, or never, is an endless loss.
   */
  readonly target?: Uint8Array;
  /** Only where the value is a controller's lead over its rival. `objective` is then `reward`, and this says what `rewards` holds. */
  readonly lead?: { readonly between: 'reward' | 'cost' };
  readonly visible?: VisiblePart;
  /** Where a file has more states than were built: how a solver of that file numbers their hidden parts. */
  readonly hidden?: { readonly count: number; readonly ofState: Float64Array };
}

/** The tables of distributions. `initial` has one row. */
export type Table = (typeof TABLES)[number];
export const TABLES = ['sensor', 'transitions', 'initial'] as const;

/** Rewards that depend on the observation received. They add to `Pomdp.rewards`. */
export interface ObservationRewards {
  /** For each entry of `transitions`, an index into `profiles`, or -1 for none. */
  readonly profileOf: Int32Array;
  /** A reward for each observation. No two profiles are equal. */
  readonly profiles: readonly Float64Array[];
}

/**
 * Fully observed state variables. Each observation is then a pair, numbered `visible value * readings + reading`.
 * Only the reading can be wrong.
 */
export interface VisiblePart {
  readonly names: readonly string[];
  /** For each state, an index into `names`. */
  readonly ofState: Int32Array;
}

export function rowIndex(pomdp: Pick<Pomdp, 'actions'>, state: number, action: number): number {
  return state * pomdp.actions.length + action;
}

export function stateName(pomdp: Pick<Pomdp, 'states'>, state: number): string {
  return pomdp.states.at(state) ?? `s${state}`;
}

/** 0 in a model without fully observed variables. */
export function visibleValue(pomdp: Pick<Pomdp, 'visible'>, state: number): number {
  return pomdp.visible?.ofState[state] ?? 0;
}

/** The observations that go with each value of the fully observed variables. */
export function readingCount(pomdp: Pick<Pomdp, 'visible' | 'observations'>): number {
  return pomdp.observations.length / (pomdp.visible?.names.length ?? 1);
}

/** Multiplies a model's figures into ones of which more is better. */
export function signOf(pomdp: Pick<Pomdp, 'objective'>): 1 | -1 {
  return pomdp.objective === 'cost' ? -1 : 1;
}

/**
 * An upper bound in which more is better, as a figure of the model. Its margin for rounding must not take it past what no run
 * can exceed: a chance of 1, or 0 where no step gains anything.
 */
export function shownBound(pomdp: Pomdp, bound: number): number {
  const { success, rewards, moveRewards = rewards, observationRewards } = pomdp;
  const sign = signOf(pomdp);
  const neverGains = (): boolean =>
    [rewards, moveRewards, ...(observationRewards?.profiles ?? [])].every((amounts) =>
      amounts.every((amount) => sign * amount <= 0),
    );
  if (bound === Infinity) return sign * bound;
  if (success) return Math.min(bound, 1);
  return bound > 0 && neverGains() ? 0 : sign * bound + 0;
}

/** What `rewards[row]` averages: the reward when the move with this entry of the row's transitions is made. */
export function moveReward(pomdp: Pomdp, row: number, entry: number): number {
  const { success, transitions, actions } = pomdp;
  if (success) return success[transitions.columns[entry]] - success[Math.floor(row / actions.length)];
  return pomdp.moveRewards?.[entry] ?? pomdp.rewards[row];
}
