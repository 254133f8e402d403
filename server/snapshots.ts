import { Emitter } from 'vscode-languageserver';
import { isModelFile } from '../src/formats/read-model.js';
import type { Editor } from './editor.js';
import { fileOf } from './places.js';
import { takeSnapshot, type Snapshot } from './snapshot.js';
import type { Texts } from './texts.js';
import type { Workspace } from './workspace.js';

/** The snapshot of each open document. One is taken when it is needed, and dropped the moment it is outdated. */
export class Snapshots {
  private readonly byFile = new Map<string, { snapshot: Snapshot; controller: AbortController }>();
  private readonly taken = new Emitter<Snapshot>();
  readonly onTaken = this.taken.event;

  constructor(
    private readonly editor: Editor,
    private readonly workspace: Workspace,
    private readonly texts: Texts,
  ) {
    workspace.onChange((changed) => {
      for (const [file, { snapshot, controller }] of this.byFile) {
        if (!changed.some((path) => snapshot.dependencies.has(path))) continue;
        this.byFile.delete(file);
        controller.abort();
      }
    });
  }

  current(uri: string): Snapshot | undefined {
    return this.byFile.get(fileOf(uri))?.snapshot;
  }

  allCurrent(): Snapshot[] {
    return [...this.byFile.values()].map(({ snapshot }) => snapshot);
  }

  /** The snapshot of the present text and disk. None for a document that is not open, or not ours. */
  async settled(uri: string): Promise<Snapshot | undefined> {
    await this.editor.configured;
    this.workspace.lookForChanges();
    const snapshot = await this.workspace.whenSettled(() => this.current(uri) ?? this.take(uri));
    return snapshot?.outdated.aborted ? this.settled(uri) : snapshot;
  }

  private take(uri: string): Snapshot | undefined {
    const text = this.workspace.openDocument(uri);
    const parsed = this.workspace.parsed(uri);
    if (!text || !(parsed || isModelFile(fileOf(uri)))) return undefined;
    const controller = new AbortController();
    const { limits } = this.editor.settings;
    const snapshot = takeSnapshot({ text, parsed, texts: this.texts, limits, outdated: controller.signal });
    this.byFile.set(snapshot.file, { snapshot, controller });
    this.taken.fire(snapshot);
    return snapshot;
  }
}
