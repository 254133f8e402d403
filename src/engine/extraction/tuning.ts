/** Users' annotations describe the controllers that these figures give, so a change to one breaks a promise. */
export const EXTRACTION = {
  /** From one node a vector down to one node a belief. */
  radii: [1, 0.5, 0.25, 0.1, 0.03, 0.01, 1e-3, 1e-9],
  /** A draft that had room at this radius follows the policy so closely that more nodes are not what it lacks. */
  faithfulRadius: 0.01,
  /** A controller that is this close to the vectors' promise, as a share of it, is not made larger. */
  closeEnough: 1e-3,
  /**
   * Each trial of a draft, and later each probe for δ, costs in step with the product. A small draft, rewired, is often
   * worth as much as a large one, so the room for it starts small. It grows while that closes this share of the gap.
   */
  room: { firstEntries: 100_000, growth: 3, leastGain: 0.1 },
  /** Rewiring ends with a round that closes less than this share of the gap, as the value sought may be out of reach. */
  rounds: { most: 8, leastGain: 0.02 },
  /** The edges with the fewest visits are left as they are. */
  mostEdgesTried: 3000,
  /** Once a large batch of changes has failed, later rounds try twice the last that worked, or this many. */
  smallBatch: 64,
  /** The proved error of a value, as a share of the value sought. The true error is far smaller. */
  accuracy: { trial: 1e-4, rewiring: 1e-6 },
};
