// An item of `Settings.vary` is a constant's name, or a name and its range: `price in 100..180`.
import { quote } from './quote.js';
import type { StatedRange } from './varied.js';

const NUMBER = /[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?/.source;
const RANGED = new RegExp(`^(.*\\S)\\s+in\\s+(${NUMBER})\\s*\\.\\.\\s*(${NUMBER})$`, 'is');
const MEANT_AS_RANGED = /\sin\s*(?:$|[-+.\d[(])|\.\./;

export interface VariedItem {
  readonly name: string;
  readonly range?: StatedRange;
}

export function readVaried(text: string): VariedItem {
  const [, name, low, high] = RANGED.exec(text) ?? [];
  return name === undefined ? { name: text } : { name, range: { low: Number(low), high: Number(high) } };
}

export function variedText({ name, range }: VariedItem): string {
  return range ? `${name} in ${range.low}..${range.high}` : name;
}

/** Each constant once, in the order given. */
export function variedItems(texts: readonly string[]): VariedItem[] {
  return [...new Map(texts.map(readVaried).map((item) => [item.name, item])).values()];
}

/** Whether an item that names no constant looks like an attempt at a range. */
export function isMeantAsRanged(text: string): boolean {
  return MEANT_AS_RANGED.test(text);
}

/** What is wrong with the list, whatever the model is. */
export function variedProblem(texts: readonly string[]): string | undefined {
  const items = texts.map(readVaried);
  if (items.length === 0) return 'The setting vary takes one name or more.';
  const [ranged, plain] = [items.find(({ range }) => range), items.find(({ range }) => !range)];
  if (ranged && plain) {
    return (
      `${quote(ranged.name)} has a range and ${quote(plain.name)} has none. With ranges δ is a share of each range, and without them it is a distance. ` +
      `Give a range to every constant, as in '${variedText(ranged)}', or to none.`
    );
  }
  for (const item of items) {
    const { name, range } = item;
    if (range && !(range.low < range.high && Number.isFinite(range.high - range.low)))
      return `The range of ${quote(name)} must go from a smaller number to a larger one, and both must be finite.`;
    if (items.some((other) => other.name === name && variedText(other) !== variedText(item)))
      return `${quote(name)} is given two ranges. Keep one.`;
  }
  return undefined;
}
