import { existsSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import { ErrorCodes, ResponseError } from 'vscode-languageserver';
import { outputsOf } from '../../../src/analysis/tasks/convert/outputs.js';
import type { Conversion, ConvertRequest } from '../../../src/analysis/requests.js';
import { FileSnapshot } from '../../../src/analysis/files/write-file.js';
import type { Errands } from '../../work/errands.js';
import type { Editor } from '../../editor/editor.js';
import { fileOf, uriOf } from '../../documents/places.js';
import type { ConvertArguments } from '../../protocol.js';
import { member } from '../../editor/settings.js';
import type { Snapshot } from '../../documents/snapshot.js';
import type { SnapshotStore } from '../../documents/snapshot-store.js';
import { CommandFailure, readSelection, selectedName, selectedSnapshot } from './selection.js';
import { InputError } from '../../../src/model/diagnostic.js';

/** Where the thing to convert is declared. */
const SUBJECTS = {
  model: 'models',
  controller: 'controllers',
  chain: 'blocks',
  witness: 'blocks',
  certificate: 'blocks',
} as const;

export function readConvertArguments(argument: unknown): ConvertArguments {
  const out = member(argument, 'out');
  const subject = member(argument, 'subject') ?? 'model';
  if (typeof out === 'string' && isAbsolute(fileOf(out)) && Object.hasOwn(SUBJECTS, String(subject))) {
    return { ...readSelection(argument), out, subject: subject as keyof typeof SUBJECTS };
  }
  throw new ResponseError(
    ErrorCodes.InvalidParams,
    "Expected { uri, name?, line?, out, subject? }, with a file's URI as out.",
  );
}

/** Writes a model, a controller or what a block gives in another format. */
export class ConvertCommand {
  constructor(
    private readonly editor: Editor,
    private readonly snapshots: SnapshotStore,
    private readonly errands: Errands,
  ) {}

  async convert({ out, subject = 'model', ...selection }: ConvertArguments): Promise<void> {
    const snapshot = await selectedSnapshot(selection, this.snapshots);
    const name = snapshot.declared && (await selectedName(SUBJECTS[subject], selection, snapshot, this.editor));
    if (snapshot.declared && name === undefined) return;

    const file = fileOf(out);
    const outputs = subject === 'certificate' ? [file] : outputsOf(file);
    const targets = outputs.map((output) => new FileSnapshot(output, snapshot.request.limits));
    for (const target of targets) target.requireWritable();
    const request = { ...snapshot.request, name, out: file, witness: subject === 'witness' };
    const title = `Making ${basename(file)}`;
    const conversion = await (subject === 'certificate'
      ? this.certify(title, request)
      : this.errands.run(title, 'convert', request));
    if (conversion) await this.write(conversion, file, targets, snapshot);
  }

  private async certify(title: string, request: ConvertRequest): Promise<Conversion | undefined> {
    const made = await this.errands.run(title, 'certify', request);
    if (!made) return undefined;
    const { result, text, notes, diagnostics } = made;
    if (text === undefined) throw new InputError(diagnostics);
    return { files: [{ file: request.out, text }], notes, warnings: [...diagnostics, ...result.warnings] };
  }

  private async write(
    { files, notes, warnings }: Conversion,
    out: string,
    targets: readonly FileSnapshot[],
    source: Snapshot,
  ): Promise<void> {
    const paths = files.map(({ file }) => file);
    // The user chose `out`, but has not seen the names of the files that go with it.
    const others = paths.filter((path) => path !== out && existsSync(path)).map((path) => basename(path));
    if (others.length > 0 && !(await this.editor.ask(`This also replaces ${others.join(', ')}.`, ['Replace']))) return;
    if ((await this.snapshots.settled(source.uri)) !== source) {
      throw new CommandFailure('Nothing was written, because the text changed during the export. Export again.');
    }

    FileSnapshot.regenerateAll(targets, files);
    this.editor.answer(`Wrote ${paths.map((path) => basename(path)).join(', ')}.`, { warnings, notes });
    await this.editor.showFile(uriOf(paths.includes(out) ? out : paths[0]));
  }
}
