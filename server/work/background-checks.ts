import type { JobEnd } from '../../src/analysis/jobs/job.js';
import type { CheckResult } from '../../src/analysis/requests.js';
import type { CheckRequest } from '../../src/analysis/tasks/check/first-nodes.js';
import { Job, type Jobs } from './jobs.js';
import type { Snapshot } from '../documents/snapshot.js';

/** A quicker check is not shown, or the lenses would flicker. */
const SHOWN_AFTER_MS = 1000;
/** A larger model takes many seconds and gigabytes after each edit, and would hold up the searches. */
const MOST_STATES_CHECKED = 1_000_000;

/** The checks that explore states. Each snapshot is checked once, until it is outdated or the user stops it. */
export class BackgroundChecks {
  private readonly started = new WeakMap<Snapshot, Promise<JobEnd<CheckResult>>>();
  private readonly results = new WeakMap<Snapshot, CheckResult>();
  private readonly activities = new WeakMap<Snapshot, string>();
  private readonly slow = new WeakSet<Snapshot>();

  constructor(
    private readonly jobs: Jobs,
    private readonly changed: () => void,
  ) {}

  resultOf(snapshot: Snapshot): CheckResult | undefined {
    return this.results.get(snapshot);
  }

  /** What a check that is taking long is doing. */
  activityOf(snapshot: Snapshot): string | undefined {
    return this.activities.get(snapshot);
  }

  isTakingLong(snapshot: Snapshot): boolean {
    return this.slow.has(snapshot);
  }

  ensure(snapshot: Snapshot): Promise<JobEnd<CheckResult>> {
    const check = this.started.get(snapshot) ?? this.check(snapshot);
    this.started.set(snapshot, check);
    return check;
  }

  private async check(snapshot: Snapshot): Promise<JobEnd<CheckResult>> {
    const onActivity = (text: string): void => {
      this.activities.set(snapshot, text);
      this.changed();
    };
    const timer = setTimeout(() => {
      this.slow.add(snapshot);
      this.changed();
    }, SHOWN_AFTER_MS);
    const request: CheckRequest = { ...snapshot.request, withGraphs: true, wholeUpTo: MOST_STATES_CHECKED };
    const job = new Job('check', snapshot.queue, snapshot.uri, undefined);
    const end = await this.jobs.run(job, 'check', request, { signal: snapshot.outdated, onActivity });
    clearTimeout(timer);
    this.slow.delete(snapshot);
    this.activities.delete(snapshot);
    if (end.end === 'done') this.results.set(snapshot, end.output);
    if (end.end === 'refused')
      this.results.set(snapshot, { diagnostics: end.diagnostics, models: [], controllers: [] });
    this.changed();
    return end;
  }
}
