// Work is in the budget's unit, of which about 1e9 take a second.

export const HARDENING = {
  /** A new controller must beat the present one's δ by this share. So must each doubling of its size. */
  worthwhile: 1e-3,
  /** One of over `leastNodes` gives way to one that is so many `times` smaller, unless it adds more than `gain` to its δ. */
  farLarger: { leastNodes: 30, times: 5, gain: 0.01 },
  /** δ has met the ceiling within this share. */
  met: 2e-3,
  /** The shares of the time at which the present controller's proof, the search, shrinking and the last proof must end. */
  ends: {
    nonsticky: { baseline: 0.5, search: 0.78, shrinking: 0.92, proof: 0.96 },
    sticky: { baseline: 0.25, search: 0.65, shrinking: 0.78, proof: 0.95 },
  },
  /** How the work is shared. */
  shares: { plans: 0.55, ceiling: 0.33, local: 0.12 },
  /** δ has stalled after this many rounds of each set of plans without a gain. The ceiling then gets this many times more. */
  stalled: { rounds: 6, emphasis: 5 },
  /** A search has settled once `patience` times the work of its last gain has brought no more, and not before `leastWork`. */
  settling: { patience: 3, leastWork: 1.5e9 },
  /** A controller is worth a proof if it beats the others of its size by `leastGain`. An engine costs `setUp` to make. */
  screening: { leastGain: 1e-4, tolerance: 1e-8, setUp: 3e5 },
  /** A sticky proof first gets `work`, and so many times its screening's. The last gets so many times the search's. */
  stickyProof: { work: 1e7, perScreening: 4, perSearch: 2 },
};

export const ROBUST_PLANS = {
  /** A round's work, and the shares of it for the informed bound, for runs, and for the controller's own beliefs. */
  round: { least: 3e5, growth: 6, forSweeps: 0.2, forRuns: 0.4, forOwnBeliefs: 0.6 },
  /** After this many rounds that gain under this share of the value, the plans start anew from another controller. */
  restart: { rounds: 2, gain: 1e-5 },
  /** Stands in for a cap on the nodes, to keep the plans in use few. */
  mostNodes: 100,
  /** Up to this many plans, each step down in size is followed by tuning. */
  mostTuned: 30,
  /** This share of each row is spread evenly, so that every edge that a sensor could open has a belief and a plan. */
  smoothing: 1e-8,
};

export const LOCAL_SEARCH = {
  /** The most nodes of a controller that it starts from, and of one that it draws at random. */
  mostNodes: { known: 10, drawn: 4 },
  /** At the end it gets this share of the search's work again. */
  atTheEnd: { share: 0.05, leastWork: 1e8 },
};

export const CEILING = {
  /** The work for one best response in the first round, and its growth from round to round. */
  work: { first: 1e7, growth: 4 },
  /**
   * A solve gets as much again, up to `most` times, while its bound is on course to miss the threshold by then. It gets fewer
   * while there is no ceiling, as a loose one is better than none.
   */
  doublings: { most: 4, first: 3 },
  /** While a solve's controller misses the threshold, its bound gets this many times the work of each round on top. */
  boundPerPlans: 2,
  /** A bound must miss the threshold by this share of the values at stake, so that no tie is called a miss. */
  margin: 1e-8,
  /** A response is the best once its bound is this close, as a share of its distance from the threshold. */
  closed: 0.05,
  /** The nearest that the ceiling is sought to the best δ, as a share of it. */
  nearest: 1.5e-3,
  /** Gradient steps in the first round. Each round has one more. */
  firstSteps: 2,
  /** A good sensor of one ball says little of a ball that is over this many times larger or smaller. */
  mostStretch: 2,
};
