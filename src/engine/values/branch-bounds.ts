import { isOpenEnded, type Product } from '../product/product.js';
import { isRoundedZero, type Box } from './box.js';

/** Picks out some of a vertex's edges. */
export type EdgeFilter = (edge: number) => boolean;

/** A box over the entries of rows, as a box over edges: what it leaves nature to choose at each vertex. */
export class BranchBounds implements Box {
  /** By edge. Only those of a choice are ever written, so the others take no memory. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** For each vertex, the probability that is free to place. Where there is none, `weights` holds the distribution. */
  readonly spare: Float64Array;
  /** No edge can vanish. Kept up only for runs without a horizon or a discount. */
  keepsEveryBranch: boolean;
  /** The box holds one model only, so that the backup is linear. */
  isPoint = true;
  private box?: Box;

  /** `weights` has a probability for each edge. Those that the bounds fix are written here. */
  constructor(
    private readonly product: Product,
    private readonly weights: Float64Array,
  ) {
    this.lower = new Float64Array(weights.length);
    this.upper = new Float64Array(weights.length);
    this.spare = new Float64Array(product.vertexCount);
    this.keepsEveryBranch = isOpenEnded(product) && !weights.includes(0);
  }

  /** An edge's bounds are the sums of its entries' bounds. Without a box, undoes `restrict`. */
  confine(box = this.box): void {
    if (!box) return;
    this.box = box;
    const { choices, rows, offsets, nominal } = this.product;
    const { lower, upper, weights } = this;
    const mindsZeros = isOpenEnded(this.product);
    this.keepsEveryBranch = mindsZeros;
    this.isPoint = true;
    for (let choice = 0; choice < choices.count; choice++) {
      const vertex = choices.vertex[choice];
      const first = offsets[vertex];
      const end = offsets[vertex + 1];
      for (let edge = first; edge < end; edge++) lower[edge] = upper[edge] = 0;
      let spare = 0;
      let width = 0;
      let entry = rows.offsets[choices.row[choice]];
      for (let index = choices.offsets[choice]; index < choices.offsets[choice + 1]; index++, entry++) {
        const edge = first + choices.branchOfEntry[index];
        lower[edge] += box.lower[entry];
        upper[edge] += box.upper[entry];
        spare += rows.nominal[entry] - box.lower[entry];
        width += box.upper[entry] - box.lower[entry];
      }
      // Rounding may leave a single point with something to spare.
      spare = Math.min(spare, width);
      if (end - first === 2) {
        // What one edge has no room for goes to the other in any case. Either has room for the rest.
        const toFirst = Math.max(spare - (upper[first + 1] - lower[first + 1]), 0);
        const toSecond = Math.max(spare - (upper[first] - lower[first]), 0);
        lower[first] += toFirst;
        lower[first + 1] += toSecond;
        spare -= toFirst + toSecond;
      }
      for (let edge = first; mindsZeros && edge < end; edge++) {
        if (!rows.isVaried && isRoundedZero(lower[edge], nominal[edge])) {
          upper[edge] -= lower[edge];
          lower[edge] = 0;
        }
        if (lower[edge] === 0) this.keepsEveryBranch = false;
      }
      this.spare[vertex] = spare;
      if (spare > 0) this.isPoint = false;
      else for (let edge = first; edge < end; edge++) weights[edge] = lower[edge];
    }
  }

  /** Whether some distribution in the box gives the edge a chance. */
  mayTake(vertex: number, edge: number): boolean {
    return (this.spare[vertex] > 0 ? this.upper[edge] : this.weights[edge]) > 0;
  }

  /** Whether some distribution in the box takes none but these edges. In doubt it is so, which favours nature. */
  canKeepTo(vertex: number, isKept: EdgeFilter): boolean {
    const { offsets, longestSum } = this.product;
    const isFree = this.spare[vertex] > 0;
    const least = isFree ? this.lower : this.weights;
    let unplaced = this.spare[vertex];
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
      if (isKept(edge)) unplaced -= isFree ? this.roomOf(edge) : 0;
      else if (least[edge] > 0) return false;
    }
    return unplaced <= longestSum * Number.EPSILON;
  }

  /** Takes from nature the other edges of a vertex that can keep to these. */
  restrict(vertex: number, isKept: EdgeFilter): void {
    if (!(this.spare[vertex] > 0)) return;
    const [first, end] = [this.product.offsets[vertex], this.product.offsets[vertex + 1]];
    let cuts = false;
    for (let edge = first; edge < end; edge++) {
      if (isKept(edge) || !this.mayTake(vertex, edge)) continue;
      this.upper[edge] = this.lower[edge];
      cuts = true;
    }
    if (!cuts || end - first > 2) return;
    // A choice of two does not look at the upper bounds.
    this.spread(vertex, isKept);
    this.spare[vertex] = 0;
  }

  /** Chooses the nominal distribution, if the box holds it, as a witness should move only what does harm. */
  leaveAlone(vertex: number): void {
    if (!(this.spare[vertex] > 0)) return;
    const { offsets, nominal } = this.product;
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
      const over = nominal[edge] - this.lower[edge];
      if (over < 0 || over > this.roomOf(edge) * (1 + 1e-12)) return this.spread(vertex, () => true);
      this.weights[edge] = nominal[edge];
    }
  }

  /** Chooses a distribution that gives a chance to each of these edges that can have one, and favours `favourite`. */
  spread(vertex: number, isKept: EdgeFilter, favourite = -1): void {
    const spare = this.spare[vertex];
    if (!(spare > 0)) return;
    const [first, end] = [this.product.offsets[vertex], this.product.offsets[vertex + 1]];
    const favour = favourite < 0 ? 0 : Math.min(this.roomOf(favourite), spare);
    let total = 0;
    for (let edge = first; edge < end; edge++) if (isKept(edge)) total += this.roomOf(edge);
    const share = total > 0 ? Math.min((spare - favour) / total, 1) : 0;
    for (let edge = first; edge < end; edge++) {
      const extra = edge === favourite ? favour : isKept(edge) ? share * this.roomOf(edge) : 0;
      this.weights[edge] = this.lower[edge] + extra;
    }
  }

  private roomOf(edge: number): number {
    return Math.max(this.upper[edge] - this.lower[edge], 0);
  }
}
