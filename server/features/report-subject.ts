import { isAbsolute } from 'node:path';
import { fileOf } from '../documents/places.js';
import type { OpenBlock, Snapshot } from '../documents/snapshot.js';
import type { ReportSelection } from '../protocol.js';

/** What a report is about, followed through a change of the block's name or of the file's. */
export class ReportSubject {
  /** The file's other blocks, when the chosen one was last seen. */
  private others?: ReadonlySet<string>;
  /** Of an untitled document, without its layout, which saving may change. */
  private draft?: string;

  constructor(public selection: ReportSelection) {}

  get file(): string {
    return fileOf(this.selection.uri);
  }

  /** A block that has come while the chosen one has gone is that one under a new name. */
  blocksIn(snapshot: Snapshot): readonly OpenBlock[] {
    const { blocks } = snapshot;
    // An editor empties an untitled document that it has saved.
    if (!isAbsolute(snapshot.file)) this.draft = bareText(snapshot) || this.draft;
    if (this.selection.name === undefined) return blocks;
    const names = blocks.map(({ declaration }) => declaration.name);
    const newcomers = names.filter((name) => this.others?.has(name) === false);
    const name = names.includes(this.selection.name) || newcomers.length !== 1 ? this.selection.name : newcomers[0];
    if (!names.includes(name)) return [];
    this.selection = { ...this.selection, name };
    this.others = new Set(names.filter((other) => other !== name));
    return [blocks[names.indexOf(name)]];
  }

  /** No message of the protocol says that an untitled document has become a file. */
  wasSavedAs(snapshot: Snapshot): boolean {
    return this.draft !== undefined && isAbsolute(snapshot.file) && bareText(snapshot) === this.draft;
  }

  moveTo(uri: string): void {
    this.selection = { ...this.selection, uri };
    this.draft = undefined;
  }
}

function bareText({ request, file }: Snapshot): string | undefined {
  return request.unsaved?.[file]?.replace(/\s+/g, '');
}
