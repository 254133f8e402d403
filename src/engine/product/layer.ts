import { Growable } from '../../model/sparse.js';
import type { Payoff, Product } from './product.js';

/** Figures of which most are 0, and often all. Those at the end that were never set take no memory. */
class MostlyZeros extends Growable<Float64Array> {
  constructor() {
    super(Float64Array);
  }

  at(index: number): number {
    return index < this.length ? this.items[index] : 0;
  }

  /** Indices must ascend. */
  set(index: number, value: number): void {
    if (value === 0) return;
    while (this.length < index) this.push(0);
    this.push(value);
  }
}

/** The vertices of one kind and their edges, while a product is built. A target is counted within its own layer. */
export class Layer {
  readonly ends = new Growable(Int32Array);
  readonly targets = new Growable(Int32Array);
  readonly weights = new Growable(Float64Array);
  readonly bonuses = new MostlyZeros();
  readonly rewards = new MostlyZeros();
  readonly ending = new MostlyZeros();

  /** The edges of the vertex that is being built. */
  get degree(): number {
    return this.targets.length - (this.ends.length > 0 ? this.ends.items[this.ends.length - 1] : 0);
  }

  addEdge(target: number, weight: number, bonus: number): void {
    this.bonuses.set(this.targets.length, bonus);
    this.targets.push(target);
    this.weights.push(weight);
  }

  /** Adds to an edge of this vertex that has the same target and bonus, if there is one. Returns the edge's number. */
  mergeEdge(target: number, weight: number, bonus: number): number {
    const { targets, degree } = this;
    for (let edge = targets.length - degree; edge < targets.length; edge++) {
      if (targets.items[edge] !== target || this.bonuses.at(edge) !== bonus) continue;
      this.weights.items[edge] += weight;
      return edge - (targets.length - degree);
    }
    this.addEdge(target, weight, bonus);
    return degree;
  }

  endVertex(reward: number, ending: number): void {
    this.rewards.set(this.ends.length, reward);
    this.ending.set(this.ends.length, ending);
    this.ends.push(this.targets.length);
  }
}

/** One graph of the layers, in order. Each comes with the first vertex of the layer that its edges lead to. */
export function joinLayers(
  layers: readonly (readonly [Layer, firstTarget: number])[],
): Pick<Product, 'offsets' | 'targets' | 'nominal' | 'ending'> & Pick<Payoff, 'rewards' | 'bonuses'> {
  const vertexCount = layers.reduce((sum, [{ ends }]) => sum + ends.length, 0);
  const edgeCount = layers.reduce((sum, [{ targets }]) => sum + targets.length, 0);
  const [offsets, targets] = [new Int32Array(vertexCount + 1), new Int32Array(edgeCount)];
  const [nominal, rewards, ending] = [edgeCount, vertexCount, vertexCount].map((size) => new Float64Array(size));
  const bonuses = layers.some(([layer]) => layer.bonuses.length > 0) ? new Float64Array(edgeCount) : undefined;
  let [firstVertex, firstEdge] = [0, 0];
  for (const [layer, firstTarget] of layers) {
    const [ownEnds, ownTargets] = [layer.ends.finish(), layer.targets.finish()];
    for (let vertex = 0; vertex < ownEnds.length; vertex++)
      offsets[firstVertex + vertex + 1] = firstEdge + ownEnds[vertex];
    for (let edge = 0; edge < ownTargets.length; edge++) targets[firstEdge + edge] = firstTarget + ownTargets[edge];
    nominal.set(layer.weights.finish(), firstEdge);
    bonuses?.set(layer.bonuses.finish(), firstEdge);
    rewards.set(layer.rewards.finish(), firstVertex);
    ending.set(layer.ending.finish(), firstVertex);
    firstVertex += ownEnds.length;
    firstEdge += ownTargets.length;
  }
  return { offsets, targets, nominal, ending, rewards, bonuses };
}
