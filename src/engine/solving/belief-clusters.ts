import type { BeliefMdp, Point } from '../beliefs/belief-mdp.js';
import { Belief } from '../beliefs/belief.js';
import { CHEAP } from './tuning.js';

/** Like beliefs that call for the same action. `belief` is their mean. */
export interface Cluster extends Point {
  readonly action: number;
}

/**
 * The square roots of a belief's weights, for all states of its group. Their product with another belief's is the overlap
 * of the two (Bhattacharyya's coefficient), from 0 to 1.
 */
interface Shape {
  readonly group: number;
  readonly action: number;
  readonly roots: Float64Array;
}

/** A belief of a run, the action for it, and the roots of its weights. */
interface Sample extends Cluster {
  readonly roots: Belief;
}

/** Finds the cluster that is most like a belief. */
export interface Clustering {
  readonly clusters: readonly Cluster[];
  /** Its place, or -1 if none shares a state with the belief. */
  readonly nearest: (point: Point) => number;
}

/** Sorts beliefs into clusters, by their overlap and by the action that `actionAt` gives. */
export class BeliefClusters {
  constructor(
    private readonly mdp: BeliefMdp,
    private readonly actionAt: (point: Point) => number,
  ) {}

  /** Ever coarser clusterings, each of its `most` visited clusters, up to the first that needs no more. */
  *of(points: readonly Point[], most: number): Generator<Clustering> {
    const { overlaps, surplus, forOtherAction } = CHEAP.clusters;
    const samples = points.map((point) => this.sampleOf(point));
    const { budget } = this.mdp.dynamics;
    let workLeft = CHEAP.clusters.mostWork;
    for (const overlap of overlaps) {
      const end = budget.work + workLeft;
      const sorted = this.sort(samples, overlap, surplus * most, end);
      workLeft = end - budget.work;
      if (!sorted) continue;
      const kept = sorted.sort((a, b) => b.length - a.length).slice(0, most);
      const clusters = kept.map((members) => this.meanOf(members));
      const shapes = clusters.map((cluster) => this.shapeOf(cluster));
      yield { clusters, nearest: (point) => this.likest(shapes, this.sampleOf(point), forOtherAction).place };
      if (sorted.length <= most) return;
    }
  }

  /** A sample joins the cluster whose first member it overlaps most, if that is enough. Nothing if clusters or work run out. */
  private sort(samples: readonly Sample[], overlap: number, most: number, endOfWork: number): Sample[][] | undefined {
    const shapes: Shape[] = [];
    const members: Sample[][] = [];
    for (const sample of samples) {
      if (this.mdp.dynamics.budget.work > endOfWork) return undefined;
      const { place, likeness } = this.likest(shapes, sample, 0);
      if (likeness >= overlap) members[place].push(sample);
      else if (members.push([sample]) > most) return undefined;
      else shapes.push(this.shapeOf(sample));
    }
    return members;
  }

  /** The overlap with a shape of another action counts only by the share `forOtherAction`. */
  private likest(
    shapes: readonly Shape[],
    { group, action, roots }: Sample,
    forOtherAction: number,
  ): { place: number; likeness: number } {
    const base = -this.mdp.firstState(group);
    const best = { place: -1, likeness: 0 };
    let work = 3 * shapes.length;
    for (let place = 0; place < shapes.length; place++) {
      const shape = shapes[place];
      const share = shape.action === action ? 1 : forOtherAction;
      if (shape.group !== group || share <= best.likeness) continue;
      const likeness = share * roots.dot(shape.roots, base);
      if (likeness > best.likeness) [best.place, best.likeness] = [place, likeness];
      work += 2 * roots.length + 4;
    }
    this.mdp.dynamics.budget.spend(work);
    return best;
  }

  private sampleOf(point: Point): Sample {
    return {
      group: point.group,
      belief: point.belief,
      action: this.actionAt(point),
      roots: this.rootsOf(point.belief),
    };
  }

  /** Without its lightest states, which hardly bear on an overlap. */
  private rootsOf(belief: Belief): Belief {
    const roots = belief.copy(1, CHEAP.clusters.leftOut / belief.length);
    roots.mass = 0;
    for (let index = 0; index < roots.length; index++)
      roots.mass += roots.weights[index] = Math.sqrt(roots.weights[index]);
    this.mdp.dynamics.budget.spend(6 * belief.length + 300);
    return roots;
  }

  private shapeOf({ group, action, belief }: Cluster): Shape {
    const first = this.mdp.firstState(group);
    const roots = new Float64Array(this.mdp.endState(group) - first);
    this.rootsOf(belief).forEach((state, root) => (roots[state - first] = root));
    return { group, action, roots };
  }

  private meanOf(members: readonly Cluster[]): Cluster {
    const [{ group, action }] = members;
    const first = this.mdp.firstState(group);
    const sums = new Float64Array(this.mdp.endState(group) - first);
    for (const { belief } of members) belief.forEach((state, weight) => (sums[state - first] += weight));
    const belief = new Belief();
    sums.forEach((sum, at) => belief.add(first + at, sum / members.length));
    return { group, action, belief };
  }
}
