// Work is in the budget's unit, of which about 1e9 take a second.

export const SOLVING = {
  /** Unless a gap is asked for, the search aims at the optimum for this much work. A value that then stands still is kept whole. */
  exact: { gap: 1e-8, work: 4e8, patience: 2 },
  /** As shares of the largest reward. A bound may be unable to close a gap that is under `nearlyClosed`. */
  leastGap: { ofRewards: 1e-9, ofChance: 1e-12, nearlyClosed: 1e-7 },
  /** A controller is taken among the plans only if its nodes have at most this many values. */
  mostLearnedValues: 1e7,
  /** Up to these sizes, each step of a horizon gets plans and bounds of its own. */
  stages: { most: 200, mostValues: 3e6 },
  /**
   * Plans need a discount. Without one, its distance from 1 shrinks from round to round, or is fixed. For a goal
   * that is rarely missed it goes on past `last`, until a step costs only the share `ofFailure` of that risk.
   */
  undiscounted: { first: 0.02, last: 1e-5, ofFailure: 1e-4, least: 1e-11, fixed: 1e-4 },
  /** A round's work, and the shares of it for the bound's trials, other runs, and the controller's beliefs. */
  round: { least: 1e5, growth: 2, forTrials: 0.5, forRuns: 0.3, forOwnBeliefs: 0.3 },
  /** The informed bound is swept up to this much before any plan is made. Later the bound's work follows that of the plans. */
  bound: { first: { work: 5e7, sweeps: 20 }, perPlansWork: 0.3 },
  /** After a round in which the controller gained under this share of its value, the bound gets this many times more. */
  stalled: { gain: 1e-4, emphasis: 4 },
  /**
   * A search has settled once `patience` times the work of its last gain has brought no more, and not before a tenth of the
   * time allowed. `leastWork` does where only the cap on nodes keeps the gap open, or neither side is finite.
   */
  settling: { patience: 4, leastWorkPerSecond: 1e8, leastWork: 1e8 },
  /** Shrinking gets this share of the search's work, or of the time. */
  shrinking: { share: 0.12, leastWork: 4e8 },
  /** Building and solving a product costs this much for each edge. Merging and naming the result take that a few times. */
  evaluation: { workPerEdge: 150, atTheEnd: 3 },
};

export const CHEAP = {
  /** For the controllers that repeat one action. It may be spent after the time limit. */
  singleActionsWork: 2e8,
  /** The runs whose beliefs a tracking controller is made from. */
  runs: { most: 40, mostWork: 1e8 },
  /** The chance from which one of them takes a state for the true one. */
  likely: 0.7,
  /**
   * A belief joins a cluster that it overlaps by this much. A figure is passed over if it leaves more than `surplus` times the
   * clusters that there is room for. An overlap ignores up to the share `leftOut` of a belief. Wide beliefs need more than
   * `mostWork`, and make poor clusters anyway.
   */
  clusters: {
    overlaps: [0.995, 0.97, 0.92, 0.85, 0.75, 0.6],
    surplus: 3,
    forOtherAction: 0.5,
    leftOut: 0.01,
    mostWork: 2.5e8,
  },
  /** Its nodes, which within these limits are as many as the states. The edges are those of its product with the model. */
  room: { least: 30, most: 500, edgesPerSecond: 6e5, mostEdges: 1e7 },
  /** With more edges it is only simulated, and then handed to the search. */
  mostEvaluatedEdges: 2e5,
  /** A simulated value has to beat the search's own by this share, as less may be the error of either. */
  leastGain: 0.01,
  simulation: { episodes: 300, horizon: 1000 },
};

/** With `until`, in units of the largest reward. */
export const TOLLS = {
  /** What plans take a run to lose that never arrives. It is `rise` times the value, or more while plans fail to arrive. */
  loss: { first: 100, least: 1e-3, most: 1e6, rise: 4 },
  /** A larger toll would blur the bound, which rounds by a share of it. */
  riskInBound: 1e4,
};
