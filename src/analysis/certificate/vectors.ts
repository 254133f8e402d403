// The vectors of a proof, from the engine's values.
import {
  PARTS,
  Product as ExactProduct,
  TooLarge,
  Unproved,
  UNRANKED,
  workLimit,
  type Part,
  type Subject,
  type Vector,
  type Worth,
} from '../../checker/checker.js';
import type { Engine } from '../../engine/engine.js';
import { boundingValues } from '../../engine/export/bounding-values.js';
import { Ranking } from './ranks.js';

const BITS = { usual: 64, most: 512 };
/** An endless value is taken as 2 to this power, times the largest finite one. */
const ENDLESS_BITS = 120;
/** Mending and ranking may take this much work, and so much more for each edge of the product. */
const RANKING_WORK = { least: 3e6, anEdge: 300 };

/** One part of a proof. Its vector is written out only once its bound is known to suffice. */
export interface Bounded {
  /** At the start, in the engine's sign. */
  readonly bound: number;
  vector(): Vector;
}

export class VectorMaker {
  constructor(
    private readonly engine: Engine,
    private readonly subject: Subject,
    private readonly numberOf: Int32Array,
  ) {}

  /** Without `delta`, it is about the nominal model. `room` says how far from a value its bound may lie. */
  make(part: Part, delta: number | undefined, room: (value: number) => number): Bounded | undefined {
    const { isLower, isArrival } = PARTS[part];
    const { start, pairs, remainders } = boundingValues(this.engine, delta, isLower ? -1 : 1, room);
    if (!pairs) return { bound: start, vector: () => ({ bits: bitsFor([start]) + BITS.usual, pairs: [] }) };
    if (!remainders) return { bound: start, vector: () => this.discounted(pairs) };
    // Only an endless loss is of use to an upper bound, and only where a run can meet it.
    const isOfUse = (value: number): boolean =>
      isLower ? value > -Infinity : value < Infinity && (value > -Infinity || start === value);
    if (!isOfUse(start)) return undefined;
    const values = pairs.map((value) => (!isOfUse(value) ? NaN : isArrival ? Number(value > -Infinity) : value));
    try {
      return this.ranked(part, delta, values, isArrival ? remainders.fill(0) : remainders);
    } catch (error) {
      if (error instanceof Unproved || error instanceof TooLarge) return undefined;
      throw error;
    }
  }

  private discounted(values: Float64Array): Vector {
    const { stateOf, nodeOf } = this.engine.product;
    const bits = bitsFor(values);
    const pairs = this.pairsWith(values).map(
      (pair) => [this.numberOf[stateOf[pair]], nodeOf[pair], String(scaled(values[pair], bits))] as const,
    );
    return { bits, pairs };
  }

  private ranked(part: Part, delta: number | undefined, values: Float64Array, remainders: Float64Array): Bounded {
    const { product, problem } = this.engine;
    const { stateOf, nodeOf, targets } = product;
    const bits = bitsFor(values) + BITS.usual;
    const limit = workLimit(RANKING_WORK.least + RANKING_WORK.anEdge * targets.length);
    const spend = (work: number): void => (limit(work), this.engine.budget.spend(work));
    const exact = new ExactProduct(this.subject, part, delta?.toString(), bits, spend);
    const keys = new Float64Array(values.length).fill(-1);
    const worths = new Map<number, Worth>();
    const largest = values.reduce(
      (sofar, value) => (Number.isFinite(value) ? Math.max(sofar, Math.abs(value)) : sofar),
      1,
    );
    const pairs = this.pairsWith(values);
    for (const pair of pairs) {
      const value = Number.isFinite(values[pair])
        ? values[pair]
        : Math.sign(values[pair]) * largest * 2 ** ENDLESS_BITS;
      // The engine counts a chance from what the present state is worth.
      const base = problem.pomdp.success?.[stateOf[pair]] ? exact.one : 0n;
      keys[pair] = exact.pair(this.numberOf[stateOf[pair]], nodeOf[pair]);
      worths.set(keys[pair], { value: base + scaled(value, bits) + scaled(remainders[pair], bits), rank: UNRANKED });
    }
    const ranking = new Ranking(product, exact, keys, worths);
    ranking.complete();
    const start = exact.atStart(ranking.worthOf);
    const lineOf = (pair: number): Vector['pairs'][number] => {
      const { value, rank } = ranking.worthOf(keys[pair]);
      const line = [this.numberOf[stateOf[pair]], nodeOf[pair], String(value)] as const;
      return rank === UNRANKED ? line : [...line, rank];
    };
    const bound = PARTS[part].isArrival ? Number(start >= exact.one) : Number(start) / 2 ** bits;
    return { bound, vector: () => ({ bits, pairs: pairs.map(lineOf) }) };
  }

  /** The pairs that have a value and at which a run goes on. */
  private pairsWith(values: Float64Array): number[] {
    const { product, problem } = this.engine;
    return Array.from(values.keys()).filter(
      (pair) => !Number.isNaN(values[pair]) && !problem.pomdp.terminal?.[product.stateOf[pair]],
    );
  }
}

/** Enough to keep every digit of even the smallest value, so that the checker's rounding is small beside its slack. */
function bitsFor(values: Iterable<number>): number {
  let smallest = 1;
  for (const value of values) if (value !== 0 && Math.abs(value) < smallest) smallest = Math.abs(value);
  return Math.min(Math.max(BITS.usual, 60 - Math.floor(Math.log2(smallest))), BITS.most - BITS.usual);
}

function scaled(value: number, bits: number): bigint {
  const whole = Math.trunc(value);
  return (BigInt(whole) << BigInt(bits)) + BigInt(Math.round((value - whole) * 2 ** bits));
}
