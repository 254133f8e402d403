import type { Grid, RunRequest } from '../../src/analysis/requests.js';
import type { Diagnostic } from '../../src/model/diagnostic.js';
import { DEFAULT_TIMEOUT } from '../../src/model/problem.js';
import type { RunResult } from '../../src/model/result.js';
import type { SweepResult } from '../../src/model/sweep-result.js';
import { sizeOf } from '../../src/model/sweep.js';
import type { QueueName } from './background/messages.js';
import { Job, type Jobs, type SearchState } from './jobs.js';
import { ResultCache, SweepCache, type KnownResult, type KnownSweep } from './result-cache.js';
import type { OpenBlock, Snapshot } from '../documents/snapshot.js';

export interface BlockState {
  readonly known?: KnownResult;
  /** In place of `known`, for a block with a `sweep`. */
  readonly swept?: KnownSweep;
  readonly search?: Readonly<Pick<SearchState, 'sofar' | 'activity' | 'isQueued'>>;
  readonly refusal?: readonly Diagnostic[];
}

type End = Awaited<SearchState['answered']>;

export interface RunEvents {
  changed(): void;
  progressed(): void;
}

/** The reason given to a search that is ended because nobody wants its answer, true though it is. */
const UNWANTED = Symbol('unwanted');

/** A larger grid would keep both cores busy after each edit, so it waits for a click. */
const MOST_AUTOMATIC_POINTS = 30;

export function gridOf({ declaration: { name, settings }, fingerprint }: OpenBlock): Grid | undefined {
  return settings.sweep && { name, sweep: settings.sweep, inputs: fingerprint };
}

export function wasStopped(output: RunResult | SweepResult): boolean {
  if (!('points' in output)) return output.shortfall === 'stopped';
  return output.points.some(({ result, refusal }) => (result ? wasStopped(result) : !refusal));
}

/** The searches for δ, and what they found. */
export class Runs {
  private readonly cache = new ResultCache();
  private readonly sweeps = new SweepCache();
  /** These have places, so they last only as long as the text. */
  private readonly refusals = new WeakMap<OpenBlock, readonly Diagnostic[]>();

  constructor(
    private readonly jobs: Jobs,
    private readonly events: RunEvents,
  ) {}

  stateOf(block: OpenBlock): BlockState {
    return {
      known: this.cache.get(block.fingerprint),
      swept: this.sweeps.get(block.fingerprint),
      search: this.searchFor(block)?.state,
      refusal: this.refusals.get(block),
    };
  }

  /** Searches under a short time limit, unless there is an answer or one is on its way. */
  async runAutomatically(snapshot: Snapshot, block: OpenBlock, timeLimit: number): Promise<void> {
    const earlier = await this.searchFor(block)?.state.answered;
    // A refusal of an earlier layout of this text has to be had again, for its places.
    if (earlier && earlier.end !== 'refused') return;
    const { known, swept, search, refusal } = this.stateOf(block);
    if (known || swept || search || refusal || snapshot.outdated.aborted) return;
    if (sizeOf(block.declaration.settings.sweep ?? {}) > MOST_AUTOMATIC_POINTS) return;
    const timeout = Math.min(timeLimit, block.declaration.settings.timeout ?? DEFAULT_TIMEOUT);
    await this.start(snapshot, block, snapshot.queue, { timeout });
  }

  /** Searches under the block's own time limit. */
  run(snapshot: Snapshot, block: OpenBlock): SearchState['answered'] {
    const search = this.searchFor(block);
    if (search?.queue === 'requested') return search.state.answered;
    search?.stop(UNWANTED);
    return this.start(snapshot, block, 'requested');
  }

  stop(block: OpenBlock): void {
    this.searchFor(block)?.stop();
  }

  /** Ends the searches that the file no longer asks for. One that the user started outlasts an error in the text. */
  follow(uri: string, snapshot: Snapshot | undefined): void {
    for (const search of this.jobs.list('search', uri)) {
      const isWanted = snapshot?.hasErrors
        ? search.queue === 'requested' || search.state.isAnswered
        : snapshot?.blocks.some(({ fingerprint }) => fingerprint === search.state.fingerprint);
      if (!isWanted) search.stop(UNWANTED);
    }
  }

  private searchFor({ fingerprint }: OpenBlock): Job<'search'> | undefined {
    if (fingerprint === undefined) return undefined;
    return this.jobs
      .list('search')
      .find(
        ({ state, signal }) => state.fingerprint === fingerprint && !state.isAnswered && signal.reason !== UNWANTED,
      );
  }

  private start(
    snapshot: Snapshot,
    block: OpenBlock,
    queue: QueueName,
    overrides?: RunRequest['overrides'],
  ): SearchState['answered'] {
    const { name } = block.declaration;
    let settle: (end: End) => void;
    const answered = new Promise<End>((resolve) => (settle = resolve));
    const search: SearchState = { fingerprint: block.fingerprint, answered, isAnswered: false };
    const job = new Job('search', queue, snapshot.uri, search);
    const finish = (reported: End): void => {
      const end = job.signal.reason === UNWANTED ? ({ end: 'cancelled' } as const) : reported;
      this.record(block, queue, end);
      search.isAnswered = true;
      settle(end);
      this.events.changed();
    };
    const onProgress = (sofar: RunResult | SweepResult): void => {
      if (sofar.inputs !== block.fingerprint) return;
      search.sofar = sofar;
      if ('points' in sofar || sofar.shortfall === 'running') this.events.progressed();
      else finish({ end: 'done', output: sofar });
    };
    const onActivity = (text: string): void => {
      search.activity = text;
      this.events.progressed();
    };
    const onQueued = (isQueued: boolean): void => {
      search.isQueued = isQueued;
      this.events.progressed();
    };

    this.refusals.delete(block);
    const request = { ...snapshot.request, name, overrides, ignoresAnnotation: true };
    const [grid, options] = [gridOf(block), { onProgress, onActivity, onQueued }];
    const ended = grid
      ? this.jobs.run(job, 'runSweep', { ...request, grid }, options)
      : this.jobs.run(job, 'run', { ...request, explain: true }, options);
    void ended.then(finish);
    this.events.changed();
    return answered;
  }

  private record(block: OpenBlock, queue: QueueName, end: End): void {
    if (end.end === 'refused') this.refusals.set(block, end.diagnostics);
    if (end.end !== 'done') return;
    if ('points' in end.output) {
      const isCertified = end.output.points.every(({ result }) => result?.status !== 'bounded');
      return this.sweeps.add({
        found: end.output,
        final: !wasStopped(end.output) && (queue === 'requested' || isCertified),
      });
    }
    const final = queue === 'requested' || end.output.status === 'certified';
    this.cache.add({ result: end.output, final, rulePlaces: block.rulePlaces });
  }
}
