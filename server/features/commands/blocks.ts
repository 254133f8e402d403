import { annotationOf } from '../../../src/analysis/tasks/annotation.js';
import { leastOf, type Recordable } from '../../../src/model/sweep-result.js';
import type { Jobs } from '../../work/jobs.js';
import type { Editor } from '../../editor/editor.js';
import type { Selection } from '../../protocol.js';
import { wasStopped, type Runs } from '../../work/runs.js';
import type { OpenBlock, Snapshot } from '../../documents/snapshot.js';
import type { SnapshotStore } from '../../documents/snapshot-store.js';
import { CommandFailure, selectedName, selectedSnapshot } from './selection.js';

type Scope = 'one' | 'all';

/** The commands that run, stop and annotate robustness blocks. */
export class BlockCommands {
  constructor(
    private readonly editor: Editor,
    private readonly snapshots: SnapshotStore,
    private readonly jobs: Jobs,
    private readonly runs: Runs,
  ) {}

  async run(selection: Selection, scope: Scope): Promise<void> {
    const { snapshot, blocks } = await this.select(selection, scope);
    await this.search(snapshot, blocks);
  }

  async stop(selection: Selection): Promise<void> {
    const snapshot = await this.snapshots.settled(selection.uri);
    if (!snapshot) return;
    if (selection.name === undefined) this.jobs.stop(snapshot.uri);
    for (const block of snapshot.blocks) if (block.declaration.name === selection.name) this.runs.stop(block);
  }

  /** Searches where it must, then writes all the results in one edit. */
  async annotate(selection: Selection, scope: Scope): Promise<void> {
    if (!this.editor.abilities.appliesEdits) {
      throw new CommandFailure(
        'This editor does not accept edits from a language server. The leeway command can annotate the file.',
      );
    }
    const { snapshot, blocks: chosen } = await this.select(selection, scope);
    const open = chosen.filter((block) => {
      const { known, swept } = this.runs.stateOf(block);
      return !(known ?? swept)?.final;
    });
    if (!(await this.search(snapshot, open))) return;
    const partial = chosen.filter((block) => this.runs.stateOf(block).swept && !this.toRecord(block));
    for (const { declaration } of partial)
      this.editor.say('error', `${declaration.name} is not annotated, because not every point of its sweep has a δ.`);
    const blocks = chosen.filter((block) => !this.runs.stateOf(block).refusal && !partial.includes(block));
    if (blocks.length === 0) return;

    const present = await this.snapshots.settled(snapshot.uri);
    const annotations = blocks.flatMap(({ declaration, fingerprint }) => {
      const block = present?.blocks.find((candidate) => candidate.declaration.name === declaration.name);
      const result = block && block.fingerprint === fingerprint ? this.toRecord(block) : undefined;
      return result ? { block: declaration.name, annotation: annotationOf(result) } : [];
    });
    const edits = (await present?.editsFor(annotations)) ?? [];
    if (!present || present.outdated.aborted || edits.length < blocks.length) {
      throw new CommandFailure('Nothing was annotated, as the text changed during the search. Annotate again.');
    }
    const applied = await this.editor.apply('Annotate', this.editor.editOf([[present.file, edits]]));
    if (!applied) throw new CommandFailure('The editor did not accept the annotation. Annotate again.');
  }

  private toRecord(block: OpenBlock): Recordable | undefined {
    const { known, swept } = this.runs.stateOf(block);
    return swept ? leastOf(swept.found) : known?.result;
  }

  private async select(
    selection: Selection,
    scope: Scope,
  ): Promise<{ snapshot: Snapshot; blocks: readonly OpenBlock[] }> {
    const asked = await selectedSnapshot(selection, this.snapshots);
    if (asked.blocks.length === 0) throw new CommandFailure('This file has no robustness block.');
    if (scope === 'all') return { snapshot: asked, blocks: asked.blocks };
    const name = await selectedName('blocks', selection, asked, this.editor);
    // The text may have changed while the user was choosing.
    const snapshot = await selectedSnapshot(selection, this.snapshots);
    return { snapshot, blocks: snapshot.blocks.filter(({ declaration }) => declaration.name === name) };
  }

  /** False if a search was stopped or failed, which the user knows already. A block that is refused is told of, and spoils no other. */
  private async search(snapshot: Snapshot, blocks: readonly OpenBlock[]): Promise<boolean> {
    if (blocks.length === 0) return true;
    const ends = await this.editor.showProgress(
      `Searching for δ: ${blocks.map(({ declaration }) => declaration.name).join(', ')}`,
      Promise.all(blocks.map((block) => this.runs.run(snapshot, block))),
      () => blocks.forEach((block) => this.runs.stop(block)),
    );
    const refusals = ends.flatMap((end, index) =>
      end.end === 'refused' ? { name: blocks[index].declaration.name, message: end.diagnostics[0].message } : [],
    );
    if (refusals.length > 0) {
      const [{ name, message }, ...others] = refusals;
      const more =
        others.length > 0 ? ` These blocks have no δ either: ${others.map((other) => other.name).join(', ')}.` : '';
      this.editor.say('error', `${name}: ${message}${more}`);
    }
    return ends
      .filter(({ end }) => end !== 'refused')
      .every((end) =>
        end.end === 'done' ? !wasStopped(end.output) : end.end === 'cancelled' && snapshot.outdated.aborted,
      );
  }
}
