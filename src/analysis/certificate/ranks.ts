// Without a discount, bounds from floating point are not yet a proof. They are mended here in exact integers, and ranked.
import { UNRANKED, type Product as ExactProduct, type Worth } from '../../checker/checker.js';
import type { Product } from '../../engine/product/product.js';
import { reverseGraph, type ReversedGraph } from '../../engine/values/components.js';

/** A bound that can get no rank is brought this many bits nearer to what an endless run is worth. */
const RETREAT = 8n;

/** It weakens bounds until all hold, so the exact product's limit on work must end it where that takes too long. */
export class Ranking {
  private readonly reversed: ReversedGraph;

  /** `keys` has the exact product's number for each of the engine's pairs. `worths` is changed in place. */
  constructor(
    product: Product,
    private readonly exact: ExactProduct,
    private readonly keys: Float64Array,
    private readonly worths: Map<number, Worth>,
  ) {
    this.reversed = reverseGraph(product);
  }

  readonly worthOf = (key: number): Worth => this.worths.get(key) ?? this.exact.fail(key, 'it has no bound');

  complete(): void {
    const { exact, keys, worths } = this;
    const pairs = Array.from(keys.keys()).filter((pair) => worths.has(keys[pair]));
    for (;;) {
      const broken = this.rankStrict(pairs);
      if (broken.length > 0) {
        this.spread(broken, (key) => this.weaken(key));
        continue;
      }
      const isLacking = (pair: number): boolean => this.lacksRank(keys[pair]);
      this.spread(pairs.filter(isLacking), (key) => this.rank(key));
      const lacking = pairs.filter(isLacking);
      if (lacking.length === 0) return;
      for (const key of lacking.map((pair) => keys[pair])) {
        const value = exact.forever + (this.worthOf(key).value - exact.forever) / (1n << RETREAT);
        worths.set(key, { value, rank: UNRANKED });
      }
    }
  }

  /** Gives rank 0 to each pair whose inequality is strict, and none to the others. Returns those at which it fails. */
  private rankStrict(pairs: readonly number[]): number[] {
    const { exact, keys, worths } = this;
    const junctions = new Map<number, Worth>();
    return pairs.filter((pair) => {
      const { value } = this.worthOf(keys[pair]);
      const slack = exact.side * (exact.backUp(keys[pair], this.worthOf, junctions).value - value);
      worths.set(keys[pair], { value, rank: slack > 0n && exact.needsRank(value) ? 0 : UNRANKED });
      return slack < 0n;
    });
  }

  private lacksRank(key: number): boolean {
    const { value, rank } = this.worthOf(key);
    return rank === UNRANKED && this.exact.needsRank(value);
  }

  private weaken(key: number): boolean {
    const { value } = this.exact.backUp(key, this.worthOf, new Map());
    const isBroken = this.exact.side * (value - this.worthOf(key).value) < 0n;
    if (isBroken) this.worths.set(key, { value, rank: UNRANKED });
    return isBroken;
  }

  private rank(key: number): boolean {
    const { rank } = this.lacksRank(key) ? this.exact.backUp(key, this.worthOf, new Map()) : { rank: UNRANKED };
    if (rank < UNRANKED) this.worths.set(key, { value: this.worthOf(key).value, rank: rank + 1 });
    return rank < UNRANKED;
  }

  /** Updates these pairs, and after each one that changes, the pairs that lead to it. */
  private spread(first: readonly number[], update: (key: number) => boolean): void {
    const { offsets, targets: sources } = this.reversed;
    const before = (vertex: number): Int32Array => sources.subarray(offsets[vertex], offsets[vertex + 1]);
    // A set goes on to the members that are added while it is walked, so it serves as a queue.
    const waiting = new Set(first);
    for (const pair of waiting) {
      waiting.delete(pair);
      if (!update(this.keys[pair])) continue;
      for (const junction of before(pair))
        for (const earlier of before(junction)) if (this.worths.has(this.keys[earlier])) waiting.add(earlier);
    }
  }
}
