// Work is in the budget's unit, of which about 1e9 take a second.

export const SOLVING = {
  /** Unless a gap is asked for, the search aims at the optimum for this much work. A value that then stands still is kept whole. */
  exact: { gap: 1e-8, work: 4e8, patience: 2 },
  /** As shares of the largest reward. A bound may be unable to close a gap that is under `nearlyClosed`. */
  leastGap: { ofRewards: 1e-9, ofChance: 1e-12, nearlyClosed: 1e-7 },
  /** The controller that follows the fully observed policy: how far apart the beliefs of a node may be, and its room. */
  guided: { radius: 0.1, mostNodes: 200, mostEdges: 4e5 },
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
  bound: { first: { work: 5e7, sweeps: 20 }, perPlansWork: 0.45 },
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

export const POLICY_ITERATION = {
  /** New plans get this share of the work that it last took to wire them in and to evaluate them. */
  workPerUpkeep: 0.7,
  mostRunLength: 60,
  /** A plan is new only if it gains this share of the graph's value at its belief. */
  leastGain: 1e-10,
  /** Differences under this share of the value are taken for rounding. */
  noise: 1e-9,
  /** Edges that carry less than this share of all visits are left as they are. */
  leastVisits: 1e-10,
  /** How often some of a batch of changes are taken back, before all are. */
  mostTries: 4,
  /** The share of a round's gain that is given back for a smaller controller. */
  givenBack: 0.15,
  /** Rounds for which a plan that the controller does not use is kept after a trial last needed it. */
  roundsKept: 2,
  /** A controller over the cap on nodes is worth having only to choose from, so it gets only this many plans. */
  mostPlans: { perNode: 4, perGroup: 50 },
  /** The error sought in values, as a share of the graph's. It may be as large as the last round's gain, up to `loosest`. */
  accuracy: { usual: 1e-4, loosest: 0.05, ofSmallGraph: 1e-9, smallGraph: 1500, ofVisits: 3e-4 },
  /** In a comparison of over this many products, the lightest states are left out, up to this share of the belief. */
  largeComparison: { size: 2000, leftOut: 0.05 },
  /** How often nature may think again in one evaluation, and how often it is replied to in one backup. */
  nature: { mostAnswers: 8, mostReplies: 3 },
  /** A step of shrinking drops up to this share of the plans, and may be taken back so often. Few plans get more care. */
  shrinking: { stride: 0.25, mostRefusals: 3, few: 24 },
};

/** With `until`, in units of the largest reward. */
export const TOLLS = {
  /** What plans take a run to lose that never arrives. It is `rise` times the value, or more while plans fail to arrive. */
  loss: { first: 100, least: 1e-3, most: 1e6, rise: 4 },
  /** A larger toll would blur the bound, which rounds by a share of it. */
  riskInBound: 1e4,
};
