import { setTimeout as pause } from 'node:timers/promises';
import type { BackgroundChecks } from './background-checks.js';
import type { Editor } from '../editor/editor.js';
import type { OpenDocuments } from '../documents/open-documents.js';
import type { ReportFeed } from '../features/report-feed.js';
import type { Runs } from './runs.js';
import type { Snapshot } from '../documents/snapshot.js';
import type { SnapshotStore } from '../documents/snapshot-store.js';

/** A check covers every block, so one large block makes it long. The searches wait for it no longer than this. */
const CHECK_WAIT_MS = 500;

/** Decides when work starts without being asked for. */
export class Scheduler {
  private timer?: NodeJS.Timeout;
  /** The documents opened or saved since the last pause. */
  private readonly saved = new Set<string>();
  /** Each is searched once, so that a stop or a crash does not start the same search again. */
  private readonly searched = new WeakSet<Snapshot>();

  constructor(
    private readonly editor: Editor,
    private readonly documents: OpenDocuments,
    private readonly snapshots: SnapshotStore,
    private readonly checks: BackgroundChecks,
    private readonly runs: Runs,
    private readonly reports: ReportFeed,
  ) {}

  /** Anything may have changed. Work starts after a pause. */
  changed(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.catchUp(), this.editor.settings.live.delay);
  }

  openedOrSaved(uri: string): void {
    this.saved.add(uri);
    this.changed();
  }

  closed(uri: string): void {
    this.runs.follow(uri, undefined);
    this.reports.follow(uri, undefined, false);
  }

  private catchUp(): void {
    const saved = [...this.saved];
    this.saved.clear();
    for (const { uri } of this.documents.all()) void this.update(uri, saved);
  }

  private async update(uri: string, saved: readonly string[]): Promise<void> {
    if (await this.snapshots.isBeingRead(uri)) this.reports.suspend(uri);
    const snapshot = await this.snapshots.settled(uri);
    if (!snapshot) return;
    const { trusted, settings } = this.editor;
    const { mode, timeout } = settings.live;
    const wasSaved = (file: string): boolean => saved.includes(this.documents.uriFor(file));
    const isDue = mode === 'onType' || (mode === 'onSave' && [...snapshot.dependencies].some(wasSaved));
    this.runs.follow(uri, snapshot);
    this.reports.follow(uri, snapshot, trusted && isDue);
    // A check would only parse a large file again, to find the same errors.
    if (!trusted || (snapshot.queue === 'large' && snapshot.hasErrors)) return;

    // First, as the thread that checks a model keeps it for the searches.
    const check = await Promise.race([this.checks.ensure(snapshot), pause(CHECK_WAIT_MS)]);
    const isAbandoned = check !== undefined && check.end !== 'done';
    if (!isDue || isAbandoned || snapshot.hasErrors || this.searched.has(snapshot)) return;
    this.searched.add(snapshot);
    for (const block of snapshot.blocks) void this.runs.runAutomatically(snapshot, block, timeout);
  }
}
