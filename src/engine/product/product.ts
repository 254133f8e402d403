import { TABLES, type Table } from '../../model/pomdp.js';

/** Vertex `v` has the edges `offsets[v]` up to `offsets[v + 1]`. */
export interface Graph {
  readonly offsets: Int32Array;
  readonly targets: Int32Array;
}

/**
 * What a controller can reach on a model, as one graph. Each vertex draws from one row of the model.
 *
 * - A *pair* (s, n) collects a reward and draws the next state. Pairs come first, in breadth-first order.
 * - A *junction* (s', n) draws the observation, and leads to pairs. Its edges are discounted.
 * - The *start* draws the first state, and leads to pairs. It comes last.
 *
 * An edge holds all outcomes that lead to one vertex with one reward. Where a vertex's row can move, nature has a *choice*
 * there. Elsewhere, edges to terminal states are left out. Costs are negated, so that nature always minimises.
 *
 * For a lead, half of the runs follow the rival, whose rewards are negated. Both halves draw from the same rows.
 */
export interface Product extends Graph {
  readonly pairCount: number;
  /** The start's vertex. The junctions lie from `pairCount` up to here. */
  readonly start: number;
  readonly vertexCount: number;
  readonly horizon: number;
  readonly discount: number;
  /** For each edge, its probability under the nominal model. */
  readonly nominal: Float64Array;
  /** For each vertex, the probability that the run ends there. It is 1 at a vertex of a terminal state, which has no edges. */
  readonly ending: Float64Array;
  readonly payoff: Payoff;
  /**
   * Only with `until`. For each vertex, the sign of the endless value of a run that stays among its like for ever, whatever
   * the payoff: -1, or 1 for a rival. At 0 the payoff decides. A dead end is a pair and a junction that lead to each other.
   */
  readonly neverArriving?: Int8Array;
  /** The factor on every reward, by which the value makes up for the visits being that much fewer. It is 1 but for a lead. */
  readonly scale: number;
  /**
   * A lead whose start can move draws the first state once, and then spends a step on parting the two controllers' runs.
   * So many of the first pairs, and of the first junctions, are that step. They stand for no row of the model.
   */
  readonly forks: number;
  /** Only where the reward of some pair reads a varied constant. `payoff` has it at the nominal values. */
  readonly variedRewards?: PairRewards;
  /** For each pair and junction. */
  readonly stateOf: Int32Array;
  readonly nodeOf: Int32Array;
  /** For each junction, counted from the first: its profile of observation rewards, or -1. */
  readonly profileOf: Int32Array;
  /** For each seed, the pair of each of its states; -1 for a terminal one. */
  readonly seededPairs: readonly Int32Array[];
  /** The pairs of the start and the seeds come first, and number this many. */
  readonly rootCount: number;
  readonly rows: MovableRows;
  readonly choices: Choices;
  /** 1 at `node * observation count + observation` where a run can take that edge. */
  readonly takenEdges: Uint8Array;
  /** The most terms in any sum of one backup. Only a start without a choice may have more. */
  readonly longestSum: number;
  readonly natureSeesPreviousState: boolean;
}

export interface Payoff {
  /** For each vertex; or, when `staged`, for each slot of the solver's stages. */
  readonly rewards: Float64Array;
  readonly staged?: boolean;
  /** For each edge, the reward that depends on its being taken. */
  readonly bonuses?: Float64Array;
  /** Collected before the first step. Only a goal has it, so never with a discount. */
  readonly base?: number;
}

/** Such a pair collects its whole step's reward, averaged, so none of it lies on an edge. */
export interface PairRewards {
  /** For each pair: an index into `VariedRewards.rows`, or -1. */
  readonly rowOf: Int32Array;
  /** Turns those rows' figures into ones of which more is better. */
  readonly sign: number;
  /** Only for a lead: for each pair, a further factor on its reward, which has the other sign for the rival. */
  readonly weights?: Float64Array;
  /** No values of the constants give one a larger magnitude. */
  readonly largest: number;
}

/** Whether nature has any hold on the value. */
export function canMove({ choices, variedRewards }: Product): boolean {
  return choices.count > 0 || variedRewards !== undefined;
}

export function bonusOf({ bonuses }: Payoff, edge: number): number {
  return bonuses ? bonuses[edge] : 0;
}

/** The factor on what follows a vertex. */
export function discountAt({ pairCount, start, discount }: Product, vertex: number): number {
  return vertex >= pairCount && vertex < start ? discount : 1;
}

/** The pairs that a run can start in. */
export function startPairs({ offsets, targets, start, pairCount, forks }: Product): Int32Array {
  return forks > 0
    ? targets.subarray(offsets[pairCount], offsets[pairCount + forks])
    : targets.subarray(offsets[start]);
}

/** Neither a horizon nor a discount bounds the runs. */
export function isOpenEnded({ horizon, discount }: Pick<Product, 'horizon' | 'discount'>): boolean {
  return horizon === Infinity && discount === 1;
}

/** Further pairs to build from, besides those that a run starts in. */
export interface Seed {
  readonly node: number;
  readonly states: Int32Array;
}

/** Distributions, end to end. An *entry* is one probability of one row. */
export interface Rows {
  readonly count: number;
  readonly offsets: Int32Array;
  readonly nominal: Float64Array;
  /** Each entry's range, from which the ball grows. Where no row has ranges, both are `nominal` itself. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** 1 at each entry that keeps within its range whatever δ is. */
  readonly isSteady?: Uint8Array;
}

/** The model's rows that can move and that some vertex responds to. */
export interface MovableRows extends Rows {
  /** The row's table, as an index into `TABLES`, and its index there. */
  readonly table: Int32Array;
  readonly modelRow: Int32Array;
  /** For each entry, its observation or state. */
  readonly outcomes: Int32Array;
  /** Entries are worked out from varied constants, each to its own size. So a tiny one is not what rounding left of 0. */
  readonly isVaried?: boolean;
}

export function tableOf(rows: MovableRows, row: number): Table {
  return TABLES[rows.table[row]];
}

/** The vertices at which nature has a choice. */
export interface Choices {
  readonly count: number;
  readonly vertex: Int32Array;
  readonly row: Int32Array;
  /** Choice `c` sends its row's k-th entry down its vertex's edge number `branchOfEntry[offsets[c] + k]`. */
  readonly offsets: Int32Array;
  readonly branchOfEntry: Int32Array;
}
