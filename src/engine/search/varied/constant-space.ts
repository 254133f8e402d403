import { coordinatesOf, type VariedParts } from '../../../model/varied.js';
import type { Box } from '../../values/box.js';
import { Space } from '../sticky/space.js';

/**
 * A coordinate that has moved this near to 0 or 1 is there. A ball's edge may miss it by rounding, and `1 - p - q` must not
 * vanish where `1 - p` does not.
 */
const AT_AN_END = 1e-13;

/** One constant moves, and the others stay. */
export interface Ray {
  readonly constant: number;
  /** Absent: either way. */
  readonly direction?: 1 | -1;
}

/** The values of the varied constants. Each is a row of its own, whose entries are its coordinate and 1 less that. */
export class ConstantSpace extends Space {
  private readonly isShare: boolean;

  constructor(
    varied: VariedParts,
    private readonly ray?: Ray,
  ) {
    const count = varied.names.length;
    const nominal = pointOf(coordinatesOf(varied));
    const offsets = Int32Array.from({ length: count + 1 }, (_, constant) => 2 * constant);
    super({ count, offsets, nominal, least: nominal, most: nominal }, 0, Int32Array.from(nominal.keys()));
    this.isShare = varied.ranges !== undefined;
  }

  override ball(delta: number): Box {
    const { nominal } = this.rows;
    const fallOf = (entry: number): number => (this.isShare ? delta * nominal[entry] : delta);
    return this.tighten({
      lower: nominal.map((value, entry) => (this.mayFall(entry) ? Math.max(value - fallOf(entry), 0) : value)),
      upper: nominal.map((value, entry) => Math.min(value + fallOf(entry ^ 1), 1)),
    });
  }

  coordinatesAt(point: Float64Array): number[] {
    return Array.from({ length: this.rows.count }, (_, constant) => {
      const [value, nominal] = [point[2 * constant], this.rows.nominal[2 * constant]];
      if (value <= Math.min(AT_AN_END, nominal / 2)) return 0;
      return 1 - value <= Math.min(AT_AN_END, (1 - nominal) / 2) ? 1 : value;
    });
  }

  private mayFall(entry: number): boolean {
    const { ray } = this;
    return !ray || (entry >> 1 === ray.constant && ray.direction !== (entry % 2 === 0 ? 1 : -1));
  }
}

export function pointOf(coordinates: readonly number[]): Float64Array {
  return Float64Array.from(coordinates.flatMap((value) => [value, 1 - value]));
}
