// Work is in the budget's unit, of which about 1e9 take a second.

export const POLICY_ITERATION = {
  /** New plans get this share of the work that it last took to wire them in and to evaluate them. */
  workPerUpkeep: 0.7,
  /** A run that has come to a new high goes on for the share `patience` of its usual length, up to a most. */
  runLength: { usual: 60, patience: 0.4, mostPerState: 2 },
  /** The share of runs that take only the guide's actions. */
  guidedRuns: 0.2,
  /** A plan's edges are bundled if it has this many, and if that leaves at most this share of their chances. */
  bundles: { leastEdges: 4, mostShare: 0.8 },
  /** A plan is new only if it gains this share of the graph's value at its belief. */
  leastGain: 1e-10,
  /** Differences under this share of the value are taken for rounding. */
  noise: 1e-9,
  /** Edges that carry less than this share of all visits are left as they are. */
  leastVisits: 1e-10,
  /** How often some of a batch of changes are taken back, before all are. */
  mostTries: 4,
  /** A round's gain of this share of the value is not to be lost to the time limit. */
  leap: 0.2,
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
