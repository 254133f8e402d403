import type { Binary } from '../generated/ast.js';
import { onFault } from './fault.js';

/** The lowest and the highest slot of the frame that something reads. */
interface Footprint {
  readonly firstSlot: number;
  readonly lastSlot: number;
}

/** A compiled expression. Truth values are 0 and 1, and each value of an enumeration has a number. */
export interface Code extends Footprint {
  readonly run: () => number;
  /** What it is known to be, which lets rules be indexed and candidates be pruned. */
  readonly shape?: Shape;
}

/** `+` takes any number of operands. `truth` is a condition taken as a number. */
export type Operator = Binary['operator'] | 'not' | 'truth';

export type Shape =
  | { readonly kind: 'slot'; readonly slot: number }
  | { readonly kind: 'equals'; readonly slot: number; readonly value: Scalar }
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Code[] }
  | { readonly kind: 'operation'; readonly operator: Operator; readonly operands: readonly Scalar[] };

/** A plain number is a value known at compile time. */
export type Scalar = number | Code;

/** An array or a family. */
export interface List extends Footprint {
  /** The first index. */
  readonly low: number;
  /** Where the indices are names: by position, each one's symbol and text. */
  readonly named?: { readonly symbols: readonly number[]; readonly texts: readonly string[] };
  /** Only a family of nodes may have gaps. */
  readonly items: readonly Value[];
  /** How many scalars it holds, at any depth. */
  readonly size: number;
}

export type Value = Scalar | List;

export function isList(value: Value): value is List {
  return typeof value !== 'number' && 'items' in value;
}

export function runner(value: Scalar): () => number {
  return typeof value === 'number' ? () => value : value.run;
}

export function footprint(inputs: readonly Value[]): Footprint {
  let firstSlot = Infinity;
  let lastSlot = -1;
  for (const input of inputs) {
    if (typeof input === 'number') continue;
    firstSlot = Math.min(firstSlot, input.firstSlot);
    lastSlot = Math.max(lastSlot, input.lastSlot);
  }
  return { firstSlot, lastSlot };
}

export function listOf(items: readonly Value[], low = 0): List {
  const size = items.reduce((total: number, item) => total + (isList(item) ? item.size : 1), 0);
  return { low, items, size, ...footprint(items) };
}

export function itemOf({ low, named, items }: List, index: number): Value | undefined {
  return items[named ? named.symbols.indexOf(index) : index - low];
}

export function indexAt({ low, named }: List, position: number): number {
  return named ? named.symbols[position] : low + position;
}

export function scalarsOf(value: Value, found: Scalar[] = []): Scalar[] {
  if (isList(value)) for (const item of value.items) scalarsOf(item, found);
  else found.push(value);
  return found;
}

export function codeFrom(inputs: readonly Value[], run: () => number, shape?: Shape): Code {
  const { firstSlot, lastSlot } = footprint(inputs);
  return { run, firstSlot, lastSlot, shape };
}

/** Folds to a number when the inputs are known. A fault waits until the code runs, as a guard may keep it from ever doing so. */
export function derive(inputs: readonly Scalar[], run: () => number, shape?: Shape): Scalar {
  if (!inputs.every((input) => typeof input === 'number')) return codeFrom(inputs, run, shape);
  return onFault<Scalar>(run, () => codeFrom([], run));
}

/** A name whose value is set while the code runs, such as an argument or a node's index. */
export class Cell {
  value = 0;
  readonly code: Code = codeFrom([], () => this.value);
}

/** `and` or `or`, from left to right and stopping early. */
export function connect(kind: 'and' | 'or', operands: readonly Scalar[]): Scalar {
  const decisive = kind === 'and' ? 0 : 1;
  if (operands.includes(decisive)) return decisive;
  const parts = operands.flatMap((operand) => {
    if (typeof operand === 'number') return [];
    return operand.shape?.kind === kind ? operand.shape.parts : [operand];
  });
  if (parts.length <= 1) return parts[0] ?? 1 - decisive;
  const runs = parts.map(({ run }) => run);
  const run = (): number => {
    for (let part = 0; part < runs.length; part++) if (runs[part]() === decisive) return decisive;
    return 1 - decisive;
  };
  return codeFrom(parts, run, { kind, parts });
}

export function choose(condition: Scalar, yes: Scalar, no: Scalar): Scalar {
  if (typeof condition === 'number') return condition ? yes : no;
  const test = condition.run;
  if (typeof yes === 'number' && typeof no === 'number') return codeFrom([condition], () => (test() ? yes : no));
  const [runYes, runNo] = [runner(yes), runner(no)];
  return codeFrom([condition, yes, no], () => (test() ? runYes() : runNo()));
}

interface Possibilities {
  readonly values: readonly number[];
  /** The condition holds for each of them, whatever else is true. */
  readonly isExact: boolean;
}

/** The values of a slot outside which a condition cannot hold, when its shape tells. */
export function possibleValues(condition: Scalar, slot: number): Possibilities | undefined {
  const shape = typeof condition === 'number' ? undefined : condition.shape;
  if (!shape || shape.kind === 'slot' || shape.kind === 'operation') return undefined;
  if (shape.kind === 'equals') {
    return shape.slot === slot && typeof shape.value === 'number'
      ? { values: [shape.value], isExact: true }
      : undefined;
  }
  const known = shape.parts.flatMap((part) => possibleValues(part, slot) ?? []);
  if (shape.kind === 'and') return known.length > 0 ? { values: known[0].values, isExact: false } : undefined;
  if (known.length < shape.parts.length) return undefined;
  return {
    values: [...new Set(known.flatMap(({ values }) => values))],
    isExact: known.every(({ isExact }) => isExact),
  };
}
