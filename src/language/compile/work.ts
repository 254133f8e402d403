import type { AstNode } from 'langium';
import { formatCount } from '../../model/counts.js';
import { enforceLimit, ENTRIES_PER_TERM, throwIfCancelled, type Limits, type WorkContext } from '../../model/limits.js';
import { namePlace, placeOf } from '../syntax/places.js';

/** The steps between two looks at `isCancelled`. */
export const STEPS_PER_POLL = 1024;

/** Keeps compilation and exploration within the limits, and lets them be cancelled. */
export class Work {
  readonly limits: Limits;
  /** Compiled so far. */
  terms = 0;
  private untilPoll = STEPS_PER_POLL;
  private openLoops = 0;
  private turns = 0;

  constructor(private readonly context: WorkContext) {
    this.limits = context.limits;
  }

  tick(): void {
    if (--this.untilPoll > 0) return;
    this.untilPoll = STEPS_PER_POLL;
    throwIfCancelled(this.context);
  }

  report(activity: string): void {
    this.context.onActivity?.(activity);
  }

  /** Counts compiled terms. */
  spend(node: AstNode, terms = 1): void {
    this.tick();
    this.allow((this.terms += terms), node);
  }

  /** Runs a loop whose ends read the state. Its turns, with those of the loops inside it, count as if written out. */
  loop(turns: number, node: AstNode, run: () => number): number {
    if (this.openLoops++ === 0) this.turns = 0;
    try {
      this.allow((this.turns += turns), node);
      return run();
    } finally {
      this.openLoops--;
    }
  }

  /** Refuses to write out so many terms. */
  allow(terms: number, node: AstNode): void {
    const entries = terms * ENTRIES_PER_TERM;
    if (entries <= this.limits.entries) return;
    const subject = `When expanded, this has ${formatCount(terms)} terms or more, which count as ${formatCount(entries)} entries`;
    enforceLimit(this.limits, 'entries', entries, subject, placeOf(node));
  }

  /** Refuses more than the limit of `things`, such as "actions", at the name of `node`. */
  limit(name: keyof Limits, amount: number, things: string, node: AstNode): void {
    if (amount <= this.limits[name]) return;
    enforceLimit(this.limits, name, amount, `This makes ${formatCount(amount)} ${things} or more`, namePlace(node));
  }
}
