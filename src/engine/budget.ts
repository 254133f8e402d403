import { Cancelled, type Limits, type WorkContext } from '../model/limits.js';

/** About a tenth of a millisecond of sweeping. */
const WORK_BETWEEN_LOOKS = 30_000;

interface Limit {
  isPassed(): boolean;
  /** Some work was told to stop for it. */
  hasCutIn: boolean;
}

/**
 * Counts work, which unlike time is the same on every run, and interrupts it when a limit is passed or the caller cancels.
 *
 * Budgets nest. One whose context is a budget charges that too, and sees its limits as a caller's stop. So an inner search
 * still hands back what it has proved, and the limit is reported by the call that set it.
 */
export class Budget implements WorkContext {
  work = 0;
  private nextLook = 0;
  private isInterruptible = true;
  private readonly began = performance.now();
  private readonly parent?: Budget;
  /** The outermost first. */
  private readonly inForce: Limit[] = [];

  constructor(readonly context: WorkContext) {
    if (context instanceof Budget) this.parent = context;
  }

  get limits(): Limits {
    return this.context.limits;
  }

  /** Since the budget was made. */
  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  onActivity(text: string): void {
    this.context.onActivity?.(text);
  }

  isCancelled(): boolean {
    if (!this.isInterruptible) return false;
    return this.context.isCancelled() || this.inForce.some((limit) => (limit.hasCutIn ||= limit.isPassed()));
  }

  spend(work: number): void {
    this.work += work;
    for (let outer = this.parent; outer; outer = outer.parent) outer.work += work;
    if (this.work < this.nextLook) return;
    this.nextLook = this.work + WORK_BETWEEN_LOOKS;
    if (this.isCancelled()) throw new Cancelled();
  }

  /** Runs `search`, and cuts it short after about this much work. A stop, or an outer limit, unwinds through it. */
  ration(work: number, search: () => void): void {
    const end = this.work + work;
    if (this.runUntil(() => this.work > end, search) === 'stopped') throw new Cancelled();
  }

  /** Runs `search` under a time limit. Says why it ended early, if it did. An outer limit counts as `stopped`. */
  limit(seconds: number, search: () => void): 'timeout' | 'stopped' | undefined {
    const end = this.seconds + seconds;
    return this.runUntil(() => this.seconds > end, search);
  }

  /** Runs work without which the work before it would be lost, so that neither a limit nor a stop ends it. */
  uninterrupted<T>(work: () => T): T {
    const before = this.isInterruptible;
    this.isInterruptible = false;
    try {
      return work();
    } finally {
      this.isInterruptible = before;
    }
  }

  private runUntil(isPassed: () => boolean, search: () => void): 'timeout' | 'stopped' | undefined {
    const limit = { isPassed, hasCutIn: false };
    this.inForce.push(limit);
    try {
      search();
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
      if (!limit.hasCutIn) return 'stopped';
    } finally {
      this.inForce.pop();
    }
    return limit.hasCutIn ? 'timeout' : undefined;
  }
}
