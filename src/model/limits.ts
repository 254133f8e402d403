import { refuse, type Place } from './diagnostic.js';
import { LIMIT_EXCEEDED } from './rules.js';
import { formatCount } from './counts.js';
import { advice, worded } from './audience.js';

/** Sizes past which input is refused at once, rather than exhausting time or memory. */
export const DEFAULT_LIMITS = {
  /** Bytes in one file. */
  fileSize: 256 * 2 ** 20,
  /** Depth of brackets, expressions, XML elements and imports. */
  nesting: 200,
  /** States of a model; also actions, observations and nodes. */
  states: 5_000_000,
  /** Rows, or entries, in one table. */
  entries: 100_000_000,
  /** Reachable pairs of a state and a node. */
  pairs: 10_000_000,
  horizon: 1_000_000,
};

export type Limits = Readonly<typeof DEFAULT_LIMITS>;

/** A compiled term of the language takes about as much memory as this many entries of a table. */
export const ENTRIES_PER_TERM = 50;

/** Refuses `amount` past the named limit. `subject` is the start of a sentence: "This model has 9 states". */
export function enforceLimit(limits: Limits, name: keyof Limits, amount: number, subject: string, place?: Place): void {
  if (amount <= limits[name]) return;
  const wayOut = advice({
    command: `Make it smaller, or raise the limit with --limit ${name}=N or the setting leeway.limits.${name}.`,
    editor: `Make it smaller, or raise the setting leeway.limits.${name}.`,
  });
  refuse(LIMIT_EXCEEDED, worded`${subject}, past the limit of ${formatCount(limits[name])}. ${wayOut}`, place);
}

/** What long work needs from its caller. */
export interface WorkContext {
  readonly limits: Limits;
  /** Polled often, so it must be cheap. */
  isCancelled(): boolean;
  /** Told what is going on during long work that has no result to show yet. */
  onActivity?(text: string): void;
}

/** Thrown by work that was cancelled before it had anything to show. */
export class Cancelled extends Error {
  override readonly name = 'Cancelled';
}

export function throwIfCancelled(context: WorkContext): void {
  if (context.isCancelled()) throw new Cancelled();
}
