import { absolutePath } from '../analysis/files/files.js';
import { FileSnapshot, type KeptCopy } from '../analysis/files/write-file.js';
import type { Conversion } from '../analysis/requests.js';
import type { Limits } from '../model/limits.js';
import type { Invocation } from './invocation.js';
import { shortPath } from './print/diagnostics.js';

/** The files that one use of the command writes. Nobody is asked before one is replaced, so its old text is kept. */
export class Outputs {
  readonly kept: KeptCopy[] = [];
  private readonly snapshots: FileSnapshot[] = [];

  constructor(private readonly invocation: Invocation) {}

  /**
   * Gives the file's absolute path, and complains if it cannot be written. This comes before the work, so that none is
   * wasted, and so that a file which changes meanwhile is not replaced.
   */
  reserve(path: string, limits?: Partial<Limits>): string {
    const snapshot = new FileSnapshot(absolutePath(path), limits);
    this.snapshots.push(snapshot);
    this.invocation.attempt(() => snapshot.requireWritable());
    return snapshot.file;
  }

  /** Writes reserved files that belong together, and says whether it got through. */
  write(files: Conversion['files'], isUtf8 = false): boolean {
    return this.invocation.attempt(() => {
      for (const kept of FileSnapshot.regenerateKeeping(this.snapshots, files, isUtf8)) {
        this.kept.push(kept);
        this.invocation.terminal.remark(`Kept the old text of ${shortPath(kept.file)} in ${shortPath(kept.copy)}.`);
      }
    });
  }
}
