/** Bounds on probabilities. It stands for the distributions within them. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/**
 * Nature's choice in one row: of the distributions within the box's entries `first` up to `end`, the one that is worth
 * least. Every entry gets its lower bound, and the probability that is left, `spare`, goes to the worst entries first.
 *
 * `worths` holds what each entry is worth, counted from the row's first. `ranking` remembers the row's order from
 * `rankedAt` on, which makes sorting it again nearly free. It starts out as zeros.
 */
export function worstDistribution(
  { lower, upper }: Box,
  first: number,
  end: number,
  spare: number,
  worths: Float64Array,
  ranking: Int32Array,
  rankedAt: number,
  into: Float64Array,
): void {
  const count = end - first;
  sortWorstFirst(worths, count, ranking, rankedAt);
  for (let rank = 0; rank < count; rank++) {
    const entry = first + (ranking[rankedAt + rank] ^ rank);
    const room = upper[entry] - lower[entry];
    into[entry] = spare <= 0 ? lower[entry] : spare < room ? lower[entry] + spare : upper[entry];
    spare -= room;
  }
}

/** Shell's sort. The ranking holds each entry's number XOR its rank, so that zeros stand for the entries in order. */
function sortWorstFirst(worths: Float64Array, count: number, ranking: Int32Array, at: number): void {
  let gap = 1;
  while (gap * 24 < count) gap = gap * 3 + 1;
  for (; gap > 0; gap = (gap / 3) | 0) {
    for (let next = gap; next < count; next++) {
      const moved = ranking[at + next] ^ next;
      let rank = next;
      for (; rank >= gap; rank -= gap) {
        const ahead = ranking[at + rank - gap] ^ (rank - gap);
        if (!(worths[ahead] > worths[moved])) break;
        ranking[at + rank] = ahead ^ rank;
      }
      ranking[at + rank] = moved ^ rank;
    }
  }
}
