import { setTimeout as pause } from 'node:timers/promises';
import { Emitter } from 'vscode-languageserver';
import type { Background } from '../work/background/background.js';
import type { Editor } from '../editor/editor.js';
import { headingsOf, type Outline } from './headings.js';
import type { OpenDocuments } from './open-documents.js';
import { fileOf } from './places.js';
import { largeSnapshot, modelSnapshot, parsedSnapshot, type Snapshot, type SnapshotSources } from './snapshot.js';
import type { Texts } from './texts.js';
import type { Workspace } from './workspace.js';

interface Entry {
  readonly controller: AbortController;
  /** Absent while a large file is being read. */
  snapshot?: Snapshot;
  reading?: Promise<void>;
  /** Of a file that is read in the background, if the server has parsed it too. */
  outline?: Outline;
  /** Until there is a snapshot, it is not known which of these matter. */
  readonly changedMeanwhile: Set<string>;
}

/** The snapshot of each open document. One is taken when it is needed, and dropped the moment it is outdated. */
export class SnapshotStore {
  private readonly byFile = new Map<string, Entry>();
  /** What each large file rested on when it was last read. */
  private readonly lastDependencies = new Map<string, ReadonlySet<string>>();
  private readonly taken = new Emitter<Snapshot>();
  readonly onTaken = this.taken.event;

  constructor(
    private readonly editor: Editor,
    private readonly documents: OpenDocuments,
    private readonly workspace: Workspace,
    private readonly texts: Texts,
    private readonly background: Background,
  ) {
    workspace.onChange((changed) => {
      for (const [file, { snapshot, changedMeanwhile }] of this.byFile) {
        const dependencies = snapshot?.dependencies ?? this.lastDependencies.get(file);
        if (changed.some((path) => path === file || dependencies?.has(path))) this.drop(file);
        else if (!snapshot) for (const path of changed) changedMeanwhile.add(path);
      }
    });
  }

  current(uri: string): Snapshot | undefined {
    return this.byFile.get(fileOf(uri))?.snapshot;
  }

  allCurrent(): Snapshot[] {
    return [...this.byFile.values()].flatMap(({ snapshot }) => snapshot ?? []);
  }

  /** The snapshot of the present text and disk. None for a document that is not open, or not ours. */
  async settled(uri: string): Promise<Snapshot | undefined> {
    const entry = await this.entryOf(uri);
    await entry?.reading;
    return entry?.controller.signal.aborted ? this.settled(uri) : entry?.snapshot;
  }

  /** Whether `settled` would wait for the background process. */
  async isBeingRead(uri: string): Promise<boolean> {
    const entry = await this.entryOf(uri);
    return entry !== undefined && !entry.snapshot;
  }

  outlineWhileRead(uri: string): Outline | undefined {
    return this.byFile.get(fileOf(uri))?.outline;
  }

  private async entryOf(uri: string): Promise<Entry | undefined> {
    await this.editor.configured;
    this.workspace.lookForChanges();
    return this.workspace.whenSettled(() => this.byFile.get(fileOf(uri)) ?? this.take(uri));
  }

  private take(uri: string): Entry | undefined {
    const document = this.documents.get(uri);
    if (!document) return undefined;
    const entry: Entry = { controller: new AbortController(), changedMeanwhile: new Set() };
    const { limits } = this.editor.settings;
    const sources = { document, texts: this.texts, limits, outdated: entry.controller.signal };
    const parsed = this.workspace.parsed(uri);
    if (this.workspace.isForBackground(uri)) {
      entry.outline = parsed && headingsOf(parsed.parseResult.value);
      entry.reading = this.read(fileOf(uri), entry, sources);
    } else {
      entry.snapshot = parsed ? parsedSnapshot(parsed, sources) : modelSnapshot(sources);
      if (!entry.snapshot) return undefined;
    }
    this.byFile.set(fileOf(uri), entry);
    if (entry.snapshot) this.taken.fire(entry.snapshot);
    return entry;
  }

  private async read(file: string, entry: Entry, sources: SnapshotSources): Promise<void> {
    await pause(this.editor.settings.live.delay);
    if (sources.outdated.aborted) return;
    const open = this.documents.all().map(({ uri }) => fileOf(uri));
    const snapshot = await largeSnapshot(
      this.background,
      [...open, ...(this.lastDependencies.get(file) ?? [])],
      sources,
      entry.outline,
    );
    if (sources.outdated.aborted) return;
    this.lastDependencies.set(file, snapshot.dependencies);
    // An open file that it imports under another name was read from the disk.
    const wasMissed = (path: string): boolean =>
      entry.changedMeanwhile.has(path) ||
      (!snapshot.request.unsaved?.[path] && Boolean(this.documents.showing(path)?.getText()));
    if ([...snapshot.dependencies].some(wasMissed)) return this.drop(file);
    entry.snapshot = snapshot;
    this.taken.fire(snapshot);
  }

  private drop(file: string): void {
    const entry = this.byFile.get(file);
    this.byFile.delete(file);
    entry?.controller.abort();
  }
}
