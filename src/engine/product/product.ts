/** Vertex `v` has the edges `offsets[v]` up to `offsets[v + 1]`. */
export interface Graph {
  readonly offsets: Int32Array;
  readonly targets: Int32Array;
}

/**
 * What a controller can reach on a model, as one graph with two kinds of vertex.
 *
 * A *pair* (s, n) collects a reward and moves to junctions. A *junction* (s', n) observes: each of its edges, a
 * *branch*, holds the observations that lead to one pair with one reward. Pairs come first, in breadth-first order.
 * Moves to terminal states are left out, and costs are negated, so that nature always minimises.
 */
export interface Product extends Graph {
  readonly pairCount: number;
  readonly vertexCount: number;
  /** The edges from here on are branches. */
  readonly firstBranch: number;
  readonly horizon: number;
  readonly discount: number;
  /** For each edge, its probability under the nominal model. */
  readonly nominal: Float64Array;
  /** For each pair, the probability that its move ends the run. */
  readonly ending: Float64Array;
  readonly payoff: Payoff;
  readonly stateOf: Int32Array;
  readonly nodeOf: Int32Array;
  /** For each junction, counted from the first: its profile of observation rewards, or -1. */
  readonly profileOf: Int32Array;
  readonly start: Start;
  /** For each seed, the pair of each of its states; -1 for a terminal one. */
  readonly seededPairs: readonly Int32Array[];
  /** The pairs of the start and the seeds come first, and number this many. */
  readonly rootCount: number;
  readonly rows: MovableRows;
  readonly choices: Choices;
  /** 1 at `node * observation count + observation` where a run can take that edge. */
  readonly takenEdges: Uint8Array;
  /** The most terms in any sum of one backup. */
  readonly longestSum: number;
  readonly natureSeesPreviousState: boolean;
}

export interface Payoff {
  /** For each vertex; or, when `staged`, for each slot of the solver's stages. */
  readonly rewards: Float64Array;
  readonly staged?: boolean;
  /** For each branch, counted from the first: the reward for its observations. */
  readonly bonuses?: Float64Array;
  /** Collected before the first step. Only a goal has it, so never with a discount. */
  readonly base?: number;
}

/** 0 for an edge that is no branch. */
export function bonusOf({ firstBranch }: Product, { bonuses }: Payoff, edge: number): number {
  return bonuses && edge >= firstBranch ? bonuses[edge - firstBranch] : 0;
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

export interface Start {
  readonly pairs: Int32Array;
  readonly probabilities: Float64Array;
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

/** The sensor rows that can move and that some junction responds to. */
export interface MovableRows extends Rows {
  /** The row's index in the model's tables. */
  readonly modelRow: Int32Array;
  readonly observations: Int32Array;
  /** Entries are worked out from varied constants, each to its own size. So a tiny one is not what rounding left of 0. */
  readonly isVaried?: boolean;
}

/** The junctions at which nature has a choice, in ascending order. */
export interface Choices {
  readonly count: number;
  readonly junction: Int32Array;
  readonly row: Int32Array;
  /** Choice `c` sends its row's k-th entry down its branch number `branchOfEntry[offsets[c] + k]`. */
  readonly offsets: Int32Array;
  readonly branchOfEntry: Int32Array;
}
