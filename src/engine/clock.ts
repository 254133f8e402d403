import { Cancelled, type WorkContext } from '../model/limits.js';

/** About a tenth of a millisecond of sweeping. */
const WORK_BETWEEN_LOOKS = 30_000;

/** Unwinds a search at its time limit. */
class TimedOut extends Error {}
class OutOfWork extends Error {}

/** Counts work, which unlike time is the same on every run, and interrupts it when time is up or the caller cancels. */
export class Clock {
  work = 0;
  private nextLook = 0;
  private deadline = Infinity;
  private workLimit = Infinity;

  constructor(readonly context: WorkContext) {}

  spend(work: number): void {
    this.work += work;
    if (this.work < this.nextLook) return;
    this.nextLook = this.work + WORK_BETWEEN_LOOKS;
    if (this.context.isCancelled()) throw new Cancelled();
    if (this.work > this.workLimit) throw new OutOfWork();
    if (performance.now() > this.deadline) throw new TimedOut();
  }

  /** Runs `search`, and cuts it short after about this much work. */
  ration(work: number, search: () => void): void {
    this.workLimit = this.work + work;
    try {
      search();
    } catch (error) {
      if (!(error instanceof OutOfWork)) throw error;
    } finally {
      this.workLimit = Infinity;
    }
  }

  /** Runs `search` under a time limit. Says why it ended early, if it did. */
  limit(seconds: number, search: () => void): 'timeout' | 'stopped' | undefined {
    this.deadline = performance.now() + seconds * 1000;
    try {
      search();
      return undefined;
    } catch (error) {
      if (error instanceof TimedOut) return 'timeout';
      if (error instanceof Cancelled) return 'stopped';
      throw error;
    } finally {
      this.deadline = Infinity;
    }
  }
}
