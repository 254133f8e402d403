import type { Variable } from '../generated/ast.js';
import { codeFrom, isList, listOf, type Code, type Scalar, type Value } from './code.js';

/** The values that one variable can take, numbered from 0 as digits. */
export interface Domain {
  readonly size: number;
  /** Digit 0 stands for this value, unless `symbols` lists them. */
  readonly low: number;
  readonly symbols?: readonly number[];
  show(digit: number): string;
}

export function valueAt(domain: Domain, digit: number): number {
  return domain.symbols ? domain.symbols[digit] : domain.low + digit;
}

/** -1 for a value outside the domain. */
export function digitOf(domain: Domain, value: number): number {
  if (domain.symbols) return domain.symbols.indexOf(value);
  const digit = value - domain.low;
  return digit >= 0 && digit < domain.size && Number.isInteger(digit) ? digit : -1;
}

/** One digit of a state's key. A flat model has a single one, with no name. */
export interface Axis {
  readonly name: string;
  readonly domain: Domain;
  readonly stride: number;
}

/** What compiled code reads: the slots of the state, then those of the next state, then the observation. */
export class Frame {
  readonly values: Float64Array;
  readonly observationSlot: number;
  /** The present state's digits, and their sum by strides. */
  readonly digits: Float64Array;
  key = NaN;
  private readonly codes = new Map<Variable, readonly [Value, Value]>();

  constructor(
    readonly axes: readonly Axis[],
    /** For each variable, its axis, or those of its members. */
    readonly axesOf: ReadonlyMap<Variable, Value>,
  ) {
    this.observationSlot = 2 * axes.length;
    this.values = new Float64Array(this.observationSlot + 1);
    this.digits = new Float64Array(axes.length);
  }

  get combinations(): number {
    return this.axes[0].stride * this.axes[0].domain.size;
  }

  stateSlot(axis: number, isNext: boolean): number {
    return isNext ? this.axes.length + axis : axis;
  }

  read(variable: Variable, isNext: boolean): Value {
    let codes = this.codes.get(variable);
    if (!codes) {
      const axes = this.axesOf.get(variable) as Value;
      this.codes.set(variable, (codes = [this.readAll(axes, false), this.readAll(axes, true)]));
    }
    return codes[isNext ? 1 : 0];
  }

  /** Whether a slot holds the given value. */
  holds(slot: number, value: Scalar): Code {
    const { values } = this;
    const run =
      typeof value === 'number' ? () => (values[slot] === value ? 1 : 0) : () => (values[slot] === value.run() ? 1 : 0);
    const isEarlier = typeof value === 'number' || value.lastSlot < slot;
    return codeFrom([this.readSlot(slot), value], run, isEarlier ? { kind: 'equals', slot, value } : undefined);
  }

  load(key: number): void {
    this.key = key;
    this.decode(key, 0);
  }

  loadNext(key: number): void {
    this.decode(key, this.axes.length);
  }

  nameOf(key: number): string {
    const parts = this.axes.map(({ name, domain, stride }) => {
      const value = domain.show(Math.floor(key / stride) % domain.size);
      return name ? `${name}=${value}` : value;
    });
    return parts.join(', ');
  }

  private decode(key: number, offset: number): void {
    let rest = key;
    for (let axis = this.axes.length - 1; axis >= 0; axis--) {
      const { domain } = this.axes[axis];
      const above = Math.floor(rest / domain.size);
      const digit = rest - above * domain.size;
      if (offset === 0) this.digits[axis] = digit;
      this.values[offset + axis] = valueAt(domain, digit);
      rest = above;
    }
  }

  private readAll(axes: Value, isNext: boolean): Value {
    if (isList(axes))
      return listOf(
        axes.items.map((item) => this.readAll(item, isNext)),
        axes.low,
      );
    return this.readSlot(this.stateSlot(axes as number, isNext));
  }

  private readSlot(slot: number): Code {
    const { values } = this;
    return { run: () => values[slot], firstSlot: slot, lastSlot: slot, shape: { kind: 'slot', slot } };
  }
}
