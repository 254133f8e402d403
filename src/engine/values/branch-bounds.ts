import { isDust, type Box } from './box.js';
import { isOpenEnded, type Product } from '../product/product.js';

/** Picks out some of a junction's edges. */
export type EdgeFilter = (edge: number) => boolean;

/** A box, as what it leaves nature to choose at each junction. */
export class BranchBounds {
  /** For each branch: the probability that it must have, and how much more it may take. */
  readonly least: Float64Array;
  readonly room: Float64Array;
  /** For each junction, the probability that is free to place. */
  readonly spare: Float64Array;
  /** No branch can vanish. Kept up only for runs without a horizon or a discount. */
  keepsEveryBranch: boolean;
  private box?: Box;

  /** `weights` has a probability for each edge. Those that the bounds fix are written here. */
  constructor(
    private readonly product: Product,
    private readonly weights: Float64Array,
  ) {
    this.least = product.nominal.slice(product.firstBranch);
    this.room = new Float64Array(this.least.length);
    this.spare = new Float64Array(product.vertexCount - product.pairCount);
    this.keepsEveryBranch = !this.least.includes(0);
  }

  /** A branch's bounds are the sums of its observations' bounds. Without a box, undoes `restrict`. */
  confine(box = this.box): void {
    if (!box) return;
    this.box = box;
    const { lower, upper } = box;
    const { choices, rows, offsets, firstBranch, pairCount, nominal } = this.product;
    const { least, room, weights } = this;
    const mindsZeros = isOpenEnded(this.product);
    for (let choice = 0; choice < choices.count; choice++) {
      const junction = choices.junction[choice];
      const first = offsets[junction] - firstBranch;
      const end = offsets[junction + 1] - firstBranch;
      for (let branch = first; branch < end; branch++) least[branch] = room[branch] = 0;
      let [spare, width] = [0, 0];
      let entry = rows.offsets[choices.row[choice]];
      for (let index = choices.offsets[choice]; index < choices.offsets[choice + 1]; index++, entry++) {
        const branch = first + choices.branchOfEntry[index];
        least[branch] += lower[entry];
        room[branch] += upper[entry] - lower[entry];
        spare += rows.nominal[entry] - lower[entry];
        width += upper[entry] - lower[entry];
      }
      // Rounding may leave a single point with something to spare.
      spare = Math.min(spare, width);
      if (end - first === 2) {
        // What one branch has no room for goes to the other in any case. Either has room for the rest.
        const toFirst = Math.max(spare - room[first + 1], 0);
        const toSecond = Math.max(spare - room[first], 0);
        least[first] += toFirst;
        least[first + 1] += toSecond;
        spare -= toFirst + toSecond;
      }
      for (let branch = first; mindsZeros && !rows.isVaried && branch < end; branch++) {
        if (isDust(least[branch], nominal[firstBranch + branch])) least[branch] = 0;
      }
      this.spare[junction - pairCount] = spare;
      if (spare <= 0) for (let branch = first; branch < end; branch++) weights[firstBranch + branch] = least[branch];
    }
    this.keepsEveryBranch = mindsZeros && !least.includes(0);
  }

  /** Whether some distribution in the box gives the edge a chance. */
  mayTake(vertex: number, edge: number): boolean {
    const { pairCount, firstBranch } = this.product;
    if (vertex < pairCount || this.least[edge - firstBranch] > 0) return true;
    return this.room[edge - firstBranch] > 0 && this.spare[vertex - pairCount] > 0;
  }

  /** Whether some distribution in the box takes none but these edges. In doubt it is so, which favours nature. */
  canKeepTo(vertex: number, isKept: EdgeFilter): boolean {
    const { offsets, pairCount, firstBranch } = this.product;
    let unplaced = vertex < pairCount ? 0 : this.spare[vertex - pairCount];
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
      if (vertex < pairCount || this.least[edge - firstBranch] > 0) {
        if (!isKept(edge)) return false;
      }
      if (vertex >= pairCount && isKept(edge)) unplaced -= this.room[edge - firstBranch];
    }
    return unplaced <= this.product.longestSum * Number.EPSILON;
  }

  /** Takes from nature the other edges of a junction that can keep to these. */
  restrict(junction: number, isKept: EdgeFilter): void {
    const { offsets, pairCount, firstBranch } = this.product;
    const [first, end] = [offsets[junction], offsets[junction + 1]];
    let cuts = false;
    for (let edge = first; edge < end; edge++) {
      if (isKept(edge) || !this.mayTake(junction, edge)) continue;
      this.room[edge - firstBranch] = 0;
      cuts = true;
    }
    if (!cuts || end - first > 2) return;
    // A choice of two does not look at the room.
    this.spread(junction, isKept);
    this.least.set(this.weights.subarray(first, end), first - firstBranch);
    this.spare[junction - pairCount] = 0;
  }

  /** Chooses the nominal distribution, if the box holds it, as a witness should move only what does harm. */
  leaveAlone(junction: number): void {
    const { offsets, firstBranch, nominal } = this.product;
    const { least, room } = this;
    for (let edge = offsets[junction]; edge < offsets[junction + 1]; edge++) {
      const over = nominal[edge] - least[edge - firstBranch];
      if (over < 0 || over > room[edge - firstBranch] * (1 + 1e-12)) return this.spread(junction, () => true);
      this.weights[edge] = nominal[edge];
    }
  }

  /** Chooses a distribution that gives a chance to each of these edges that can have one, and favours `favourite`. */
  spread(junction: number, isKept: EdgeFilter, favourite = -1): void {
    const { offsets, pairCount, firstBranch } = this.product;
    const { least, room, weights } = this;
    const spare = Math.max(this.spare[junction - pairCount], 0);
    const favour = favourite < 0 ? 0 : Math.min(room[favourite - firstBranch], spare);
    let total = 0;
    for (let edge = offsets[junction]; edge < offsets[junction + 1]; edge++) {
      if (isKept(edge)) total += room[edge - firstBranch];
    }
    const share = total > 0 ? Math.min((spare - favour) / total, 1) : 0;
    for (let edge = offsets[junction]; edge < offsets[junction + 1]; edge++) {
      const extra = edge === favourite ? favour : isKept(edge) ? share * room[edge - firstBranch] : 0;
      weights[edge] = least[edge - firstBranch] + extra;
    }
  }
}
