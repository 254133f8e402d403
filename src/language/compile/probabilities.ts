import type { Fix } from '../../model/diagnostic.js';
import { cached } from '../cached.js';
import type * as ast from '../generated/ast.js';
import { statementOf } from '../names/lookup.js';
import { BAD_SUM, NEGATIVE_PROBABILITY } from '../rules.js';
import { fix, replace, wrap } from '../syntax/edits.js';
import { codeOf } from '../syntax/places.js';
import { choose, footprint, runner, type Scalar } from './code.js';
import type { Environment } from './environment.js';
import { compile, unroll } from './expression.js';
import { Fault, fail } from './fault.js';
import type { Frame } from './frame.js';

export const SUM_TOLERANCE = 1e-9;

/** The most probabilities that one distribution remembers. */
const MOST_REMEMBERED = 2 ** 14;

export interface WrittenEntry {
  readonly node: ast.Entry;
  readonly env: Environment;
  /** The `when` of its loops. */
  readonly guard: Scalar;
  /** 0 for `rest`. */
  readonly probability: Scalar;
}

/** The probabilities of a distribution, with its loops written out. */
export class Probabilities {
  readonly entries: WrittenEntry[] = [];
  readonly isConstant: boolean;
  /** Valid after `resolve`. */
  readonly values: Float64Array;
  private readonly lastSlot: number;
  private readonly runs: readonly (() => number)[];
  private readonly rest: number;
  private readonly rounding: number;

  constructor(
    private readonly node: ast.Distribution,
    outer: Environment,
  ) {
    for (const entry of node.entries) {
      for (const { env, guard } of unroll(entry.loops, outer)) {
        const probability = entry.probability ? choose(guard, compile(entry.probability, env), 0) : 0;
        this.entries.push({ node: entry, env, guard, probability });
      }
    }
    this.lastSlot = footprint(this.entries.map(({ probability }) => probability)).lastSlot;
    this.isConstant = this.lastSlot < 0;
    this.values = new Float64Array(this.entries.length);
    this.runs = this.entries.map(({ probability }) => runner(probability));
    this.rest = this.entries.findIndex((entry) => entry.node.rest);
    this.rounding = (this.entries.length + 1) * Number.EPSILON;
  }

  /** Evaluates and checks the entries in the present state. */
  resolve(): void {
    const { values, runs, rounding } = this;
    let sum = 0;
    for (let entry = 0; entry < runs.length; entry++) {
      const value = runs[entry]();
      if (value < -rounding) this.failNegative(entry, value);
      sum += values[entry] = value > 0 ? value : 0;
    }
    if (this.rest >= 0 && 1 - sum > rounding) values[this.rest] = 1 - sum;
    else if (Math.abs(1 - sum) > SUM_TOLERANCE) this.failSum(sum);
    else if (Math.abs(1 - sum) > rounding) for (let entry = 0; entry < runs.length; entry++) values[entry] /= sum;
  }

  /** Resolves in the present state. Entries that read only the first few variables are remembered for each value of those. */
  inEachState(frame: Frame): () => Float64Array {
    const { values } = this;
    const { stride } = frame.axes[this.lastSlot];
    const resolved = (): Float64Array => {
      this.resolve();
      return values;
    };
    if (stride === 1 || (frame.combinations / stride) * values.length > MOST_REMEMBERED) return resolved;
    const known = new Map<number, Float64Array>();
    const copy = (): Float64Array => resolved().slice();
    return () => cached(known, Math.floor(frame.key / stride), copy);
  }

  private failNegative(entry: number, value: number): never {
    const { node } = this.entries[entry];
    return fail(
      NEGATIVE_PROBABILITY,
      node.probability ?? node,
      `This probability is ${show(value)}`,
      'It must be at least 0.',
    );
  }

  private failSum(sum: number): never {
    const values = this.values.slice();
    const hasRest = this.rest >= 0;
    throw new Fault(
      BAD_SUM,
      this.node,
      `These probabilities add up to ${show(sum)}${hasRest ? ' before `rest`' : ''}`,
      {
        advice: hasRest
          ? 'Their sum must not be more than 1.'
          : 'They must add up to 1. Correct one of them, or replace one with `rest`.',
        fixes: () =>
          hasRest ? [] : [...this.countsFix(values), ...this.restFix(sum, values), ...this.normaliseFix(sum)],
      },
    );
  }

  private countsFix(values: Float64Array): Fix[] {
    const isSensor = statementOf(this.node).kind === 'observe';
    const isPlain = this.node.entries.every(
      ({ outcome, range }) => !range && (isSensor ? outcome.$type === 'Member' : outcome.$type !== 'DrawnValue'),
    );
    const areCounts =
      isPlain &&
      this.isConstant &&
      values.length > 1 &&
      values.every(Number.isInteger) &&
      values.some((value) => value > 1);
    return areCounts ? [fix('Read the numbers as counts', wrap(this.node, 'counts ', ''))] : [];
  }

  private restFix(sum: number, values: Float64Array): Fix[] {
    const entry = this.entries.findLast(
      ({ node }, index) => node.loops.length === 0 && !node.range && sum - values[index] <= 1,
    );
    const probability = entry?.node.probability;
    if (!probability) return [];
    const left = show(1 - sum + values[this.entries.indexOf(entry)]);
    return [fix(`Replace ${codeOf(probability)} with rest, which makes it ${left}`, replace(probability, 'rest'))];
  }

  private normaliseFix(sum: number): Fix[] {
    if (!this.isConstant || this.node.entries.some(({ range }) => range) || !(sum > 0 && sum < Infinity)) return [];
    const edits = this.node.entries.flatMap(({ probability }) => {
      if (probability?.$type === 'NumberLiteral') return replace(probability, show(probability.value / sum));
      return probability ? wrap(probability, '(', `) / ${show(sum)}`) : [];
    });
    return [fix('Scale the probabilities to add up to 1', edits)];
  }
}

export function show(value: number): string {
  return String(Number(value.toPrecision(12)));
}
