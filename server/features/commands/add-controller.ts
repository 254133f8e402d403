import { basename, isAbsolute, parse } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { TextEdit } from 'vscode-languageserver';
import type { JobInput, JobOutput } from '../../../src/analysis/jobs/job.js';
import { stringText } from '../../../src/formats/leeway-names.js';
import type { Snapshot } from '../../documents/snapshot.js';
import type { Services } from '../../services.js';
import type { Making } from '../../work/solves.js';
import { createBeside } from './new-file.js';
import { CommandFailure } from './selection.js';

/** More than this would bury the model, so it gets a file of its own. */
const MOST_LINES = 200;
const MOST_CHARACTERS = 30_000;
const [POLL_MS, MOST_WAIT_MS] = [25, 10_000];

const VERBS = { solve: ['Solving', 'solved'], harden: ['Hardening', 'hardened'] };

/** Runs Solve or Harden for a declaration, with progress and a way to stop. Nothing if it was stopped with no result. */
export async function makeController<K extends Making>(
  { editor, solves }: Services,
  { kind, uri, name }: { kind: K; uri: string; name?: string },
  request: JobInput<K>,
  describe: (sofar: JobOutput<K>) => string,
): Promise<JobOutput<K> | undefined> {
  const running = solves.stateOf(uri);
  if (running) throw new CommandFailure(`This file is being ${VERBS[running.kind][1]} already. Stop that first.`);
  const job = solves.run({ kind, uri, name }, request, describe);
  const end = await editor.showProgress(`${VERBS[kind][0]} ${name ?? 'the model'}`, job, () => solves.stop(uri));
  if (end.end === 'refused') throw new CommandFailure(end.diagnostics[0].message);
  return end.end === 'done' ? end.output : undefined;
}

/**
 * Puts a controller that Leeway has made, and its block, at the end of a file in one edit, or else in a new file beside it.
 * Then it shows the block and runs it. `text` is what a job gives for no `out`. Returns the URI of where it went.
 */
export async function addController(
  services: Services,
  source: Snapshot,
  text: string,
  label: string,
): Promise<string> {
  const { editor, documents } = services;
  const versionBefore = documents.get(source.uri)?.version;
  const isLarge = text.length > MOST_CHARACTERS || text.split('\n').length > MOST_LINES;
  const belongsInside = source.declared !== undefined && !(isLarge && isAbsolute(source.file));
  const isInside = belongsInside && (await append(services, source, text, label));
  const uri = isInside ? source.uri : ownFile(source, text, label);
  if (!isInside) await editor.showFile(uri);
  void runOnArrival(services, uri, isInside ? versionBefore : undefined).catch((error) => editor.reportFault(error));
  return uri;
}

/** An editor may answer an edit, or a request to show a file, before it has sent the new text. */
async function runOnArrival(services: Services, uri: string, versionBefore: number | undefined): Promise<void> {
  const { editor, documents, snapshots, runs } = services;
  for (let waited = 0; documents.get(uri)?.version === versionBefore; waited += POLL_MS) {
    if (waited >= MOST_WAIT_MS) return;
    await setTimeout(POLL_MS, undefined, { ref: false });
  }
  const snapshot = await snapshots.settled(uri);
  const block = snapshot?.blocks.at(-1);
  if (!snapshot || !block) return;
  void runs.run(snapshot, block);
  // Nothing is selected, as the next key would replace it.
  const start = block.declaration.place.range?.start;
  await editor.showFile(uri, start && { start, end: start });
}

/** To the present text, which may have changed since the work began. False if it is closed, or the edit is refused. */
async function append(
  { editor, documents }: Services,
  { uri, file }: Snapshot,
  text: string,
  label: string,
): Promise<boolean> {
  const document = documents.get(uri);
  if (!document) return false;
  const present = document.getText();
  const gap = /\n\r?\n$/.test(present) ? '' : present.endsWith('\n') ? '\n' : '\n\n';
  const added = (gap + text).replaceAll('\n', present.includes('\r\n') ? '\r\n' : '\n');
  return editor.apply(label, editor.editOf([[file, [TextEdit.insert(document.positionAt(present.length), added)]]]));
}

function ownFile({ file, declared }: Snapshot, text: string, label: string): string {
  if (!isAbsolute(file))
    throw new CommandFailure('The editor did not accept the new controller. Save the file, and try again.');
  const { name } = parse(file);
  if (!declared) return createBeside(file, name, text);
  return createBeside(file, `${name}-${label.toLowerCase()}`, `import ${stringText(basename(file))}\n\n${text}`);
}
