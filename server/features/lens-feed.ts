import type { CodeLens } from 'vscode-languageserver';
import type { BackgroundChecks } from '../work/background-checks.js';
import type { Editor } from '../editor/editor.js';
import { lensesOf, lensesWhileRead } from './lenses.js';
import type { Runs } from '../work/runs.js';
import type { Solves } from '../work/solves.js';
import type { Snapshot } from '../documents/snapshot.js';
import type { SnapshotStore } from '../documents/snapshot-store.js';

/** Gives lenses, and has them fetched again only when they differ: a click is lost if it meets a redraw. */
export class LensFeed {
  private readonly given = new WeakMap<Snapshot, string>();

  constructor(
    private readonly editor: Editor,
    private readonly snapshots: SnapshotStore,
    private readonly checks: BackgroundChecks,
    private readonly runs: Runs,
    private readonly solves: Solves,
  ) {}

  async provide(uri: string): Promise<CodeLens[]> {
    // A client goes on showing the last lenses while it waits, and their δ is for other text.
    if (await this.snapshots.isBeingRead(uri)) return lensesWhileRead(this.snapshots.outlineWhileRead(uri));
    const snapshot = await this.snapshots.settled(uri);
    if (!snapshot) return [];
    const lenses = this.lensesOf(snapshot);
    this.given.set(snapshot, JSON.stringify(lenses));
    return lenses;
  }

  refresh(): void {
    const changed = this.snapshots.allCurrent().filter((snapshot) => {
      const [before, now] = [this.given.get(snapshot), JSON.stringify(this.lensesOf(snapshot))];
      this.given.set(snapshot, now);
      return before !== now;
    });
    if (changed.length > 0) this.editor.refreshLenses();
  }

  private lensesOf(snapshot: Snapshot): CodeLens[] {
    const { editor, checks, runs } = this;
    return lensesOf(snapshot, {
      editor,
      check: checks.resultOf(snapshot),
      isChecking: checks.isTakingLong(snapshot),
      activity: checks.activityOf(snapshot),
      solve: this.solves.stateOf(snapshot.uri),
      stateOf: (block) => runs.stateOf(block),
    });
  }
}
