import type { Clock } from '../clock.js';

/** Work in phases, each with its own end in time. A later phase still runs after a timeout, but not after a stop. */
export class Phases<Status extends string> {
  status: Status | 'running' | 'timeout' | 'stopped' = 'running';

  constructor(private readonly clock: Clock) {}

  /** `end` is in the clock's seconds. */
  runUntil(end: number, work: () => void): void {
    if (this.status !== 'stopped') this.status = this.clock.limit(end - this.clock.seconds, work) ?? this.status;
  }
}
