import type { CodeLens } from 'vscode-languageserver';
import type { Checks } from './checks.js';
import type { Editor } from './editor.js';
import { BEING_READ, lensesOf } from './lenses.js';
import type { Runs } from './runs.js';
import type { Snapshot } from './snapshot.js';
import type { Snapshots } from './snapshots.js';

/** Gives lenses, and has them fetched again only when they differ: a click is lost if it meets a redraw. */
export class LensFeed {
  private readonly given = new WeakMap<Snapshot, string>();

  constructor(
    private readonly editor: Editor,
    private readonly snapshots: Snapshots,
    private readonly checks: Checks,
    private readonly runs: Runs,
  ) {}

  async provide(uri: string): Promise<CodeLens[]> {
    // A client goes on showing the last lenses while it waits, and their δ is for other text.
    if (await this.snapshots.isBeingRead(uri)) return [BEING_READ];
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
      activity: checks.activityOf(snapshot),
      stateOf: (block) => runs.stateOf(block),
    });
  }
}
