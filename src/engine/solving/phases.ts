import type { Budget } from '../budget.js';

/** Work in phases, each with its own end in time. A later phase still runs after a timeout, but not after a stop. */
export class Phases<Status extends string> {
  status: Status | 'running' | 'timeout' | 'stopped' = 'running';

  constructor(private readonly budget: Budget) {}

  /** `end` is in the budget's seconds. */
  runUntil(end: number, work: () => void): void {
    if (this.status !== 'stopped') this.status = this.budget.limit(end - this.budget.seconds, work) ?? this.status;
  }
}
