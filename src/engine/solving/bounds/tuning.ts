// Work is in the budget's unit, of which about 1e9 take a second.

export const INFORMED = {
  /** The first bound pays each step these shares of the largest reward on top. The larger is tried if the smaller fails. */
  margins: [1e-8, 1e-3],
  /** Its work. A discount proves a bound from any values, so far less will do. */
  first: { mostWork: 2e8, mostDiscountedWork: 2e7, fewestSweeps: 50 },
  /** Sweeps stop once all that they could still bring is under this share of the largest value. */
  settled: 1e-5,
  /** Policy iteration takes at most so many steps, on at most so many values. Each solve leaves this share of the residual. */
  policies: { mostSteps: 60, mostValues: 1e6, accuracy: 0.01 },
};

export const POINTS = {
  /**
   * Until it has settled, the informed bound gets this many times the work that was asked for, and the points at least `leftOver`.
   * Without a horizon or a discount it gets less, as its sweeps may go on for ever.
   */
  forInformed: { ending: 3, openEnded: 0.8, leftOver: 0.2 },
  /**
   * A round seeks to spend this many times its upkeep on new points and teeth, and at least `least`. It ends at `most` times
   * that. It seeks half as much if sweeps have the share `halvingBacklog` of the gap yet to gain, as under a discount near 1.
   */
  growth: { perUpkeep: 1.3, halvingBacklog: 0.08, least: 2e4, most: 3, mostDepth: 300 },
  /**
   * An edge gets a new tooth at the share `fit` of the promise that earns it a point, and a point is visited at the share `visit`.
   * That promise is at least the share `lowest` of the gap. After each round it follows the work that growth took.
   */
  thresholds: { fit: 0.07, visit: 0.15, lowest: 1e-9, change: { damping: 0.25, least: 0.6, most: 1.3 } },
  /** About how often visits go round a cycle in one round. */
  passes: 12,
  /** Sweeps go on while they gain this share of what the round's first did. For each visited point, so many others are backed up. */
  sweeps: { most: 3, gain: 0.3, others: 0.7 },
  /** The plans' values are only estimates, so no gap counts as less than this share of that at the start. */
  leastGap: 0.03,
  /** A new point leaves out the states with under this share of the relative gap at the start, so that it fits into more beliefs. */
  negligible: 0.02,
  /** Gains of the corners wait until one is this share of the gap at the start, as they outdate every edge. */
  leastCornerGain: 1e-5,
  /** No point is added past about this many bytes. Of the edges' beliefs, this many weights are kept and the rest worked out anew. */
  memory: { mostBytes: 3e8, keptWeights: 4e6 },
  /** A trial ends where the gap, discounted, is under the share `aim` of that at the start. */
  trial: { aim: 0.5, firstDepth: 20, mostDepth: 300 },
};
