import type * as ast from '../generated/ast.js';
import { BAD_PROBABILITY_RANGE } from '../rules.js';
import { fix, replace, wrap } from '../syntax/edits.js';
import { codeOf } from '../syntax/places.js';
import { footprint, runner, type Scalar } from './code.js';
import { compile } from './expression.js';
import { Fault } from './fault.js';
import type { Side } from './measurer.js';
import { show, type Probabilities } from './probabilities.js';

/** Sums and products of decimals are this far off. */
const ROUNDING = 1e-12;

/** The least and greatest probabilities of a distribution in which some entry has a range. */
export class Ranges implements Record<Side, Float64Array> {
  readonly isConstant: boolean;
  /** Valid after `resolve`. */
  readonly nominal: Float64Array;
  readonly least: Float64Array;
  readonly most: Float64Array;
  private readonly ends: readonly (readonly (() => number)[])[];

  constructor(private readonly probabilities: Probabilities) {
    const ends = probabilities.entries.map(({ node: { range }, env, guard }): Scalar[] =>
      range ? [guard, compile(range.low, env), compile(range.high, env)] : [0],
    );
    this.isConstant = probabilities.isConstant && footprint(ends.flat()).lastSlot < 0;
    this.ends = ends.map((scalars) => scalars.map(runner));
    this.nominal = probabilities.values;
    [this.least, this.most] = [this.nominal.slice(), this.nominal.slice()];
  }

  static of(probabilities: Probabilities): Ranges | undefined {
    return probabilities.entries.some(({ node }) => node.range) ? new Ranges(probabilities) : undefined;
  }

  /** Evaluates and checks the probabilities and their ranges in the present state. */
  resolve(): this {
    const { probabilities, nominal, least, most } = this;
    probabilities.resolve();
    least.set(nominal);
    most.set(nominal);
    let [below, above] = [0, 0];
    this.ends.forEach(([applies, low, high], entry) => {
      if (!applies()) return;
      const { node, probability } = probabilities.entries[entry];
      const ends = [low(), high()] as const;
      checkRange(node.range as ast.Interval, runner(probability)(), ...ends);
      least[entry] = Math.min(Math.max(ends[0], 0), nominal[entry]);
      most[entry] = Math.max(Math.min(ends[1], 1), nominal[entry]);
      below += nominal[entry] - least[entry];
      above += most[entry] - nominal[entry];
    });
    const rest = probabilities.entries.findIndex(({ node }) => node.rest);
    if (rest >= 0) {
      // What only rounding leaves would keep an outcome from vanishing.
      least[rest] = nominal[rest] - above > ROUNDING ? nominal[rest] - above : 0;
      most[rest] = Math.min(nominal[rest] + below, 1);
    }
    return this;
  }
}

function checkRange(range: ast.Interval, nominal: number, low: number, high: number): void {
  const refuse = (
    node: ast.Interval | ast.Expression,
    cause: string,
    advice: string,
    ...fixes: Parameters<typeof fix>[]
  ): never => {
    throw new Fault(BAD_PROBABILITY_RANGE, node, cause, { advice, fixes: () => fixes.map((parts) => fix(...parts)) });
  };
  const written = `${show(low)}..${show(high)}`;
  if (low > high + ROUNDING) {
    const swapped = replace(range, `${codeOf(range.high)}..${codeOf(range.low)}`);
    refuse(range, `The range ${written} has its ends in the wrong order`, 'Put its lower end first.', [
      'Swap the ends',
      swapped,
    ]);
  }
  if (low > 1 && high <= 100) {
    const shares = `${show(low / 100)}..${show(high / 100)}`;
    refuse(range, `The range ${written} lies above 1`, 'Give probabilities, not percentages.', [
      `Write ${shares}`,
      replace(range, shares),
    ]);
  }
  for (const [end, isPast, limit, clamp] of [
    [range.low, low < -ROUNDING, 0, 'max'],
    [range.high, high > 1 + ROUNDING, 1, 'min'],
  ] as const) {
    if (!isPast) continue;
    const edit = /^-?[\d.]+$/.test(codeOf(end)) ? replace(end, String(limit)) : wrap(end, `${clamp}(`, `, ${limit})`);
    refuse(end, `The range ${written} goes past ${limit}`, 'A probability must be from 0 to 1.', [
      `End the range at ${limit}`,
      edit,
    ]);
  }
  if (nominal < low - ROUNDING || nominal > high + ROUNDING) {
    refuse(
      range,
      `The probability ${show(nominal)} lies outside its range ${written}`,
      'Give the two ends of the range, not their distances from the probability.',
    );
  }
}
