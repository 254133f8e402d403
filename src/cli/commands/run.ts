import { absolutePath } from '../../analysis/files/files.js';
import { isSameFile } from '../../analysis/files/identity.js';
import { BAD_REQUEST } from '../../analysis/rules.js';
import { FileSnapshot } from '../../analysis/files/write-file.js';
import { contradictedBySweep } from '../../analysis/tasks/annotation.js';
import { diagnose } from '../../model/diagnostic.js';
import type { RunResult } from '../../model/result.js';
import { ALL_FORMS } from '../../model/settings.js';
import { leastOf, type Recordable } from '../../model/sweep-result.js';
import { RUN_COLUMNS } from '../../report/content/csv.js';
import { EXIT, type Invocation } from '../invocation.js';
import { flagName, type StudyFlags } from '../options.js';
import { shortPath } from '../print/diagnostics.js';
import { missText, runHeadline, runText } from '../print/results.js';
import { sweepHeadline, sweepText, wholePoints } from '../print/sweep.js';
import { runStudies, planStudies, printResults, resultsIn, type Answer } from './studies.js';
import { CertificateFile } from './certificate.js';

interface RunFlags extends StudyFlags {
  readonly annotate?: boolean;
  readonly explain?: boolean;
  readonly certificate?: string;
}

/** The flags that leave a block's question as it is written. */
const FLAGS_WITH_ANNOTATE = [
  ...['annotate', 'explain', 'certificate', 'name', 'json', 'csv', 'limit'],
  ...ALL_FORMS.flatMap(({ flag, setting }) => (setting.fingerprint ? [] : flag)),
];

export async function runCommand(files: string[], flags: RunFlags, invocation: Invocation): Promise<void> {
  const override = flags.annotate && Object.keys(flags).find((flag) => !FLAGS_WITH_ANNOTATE.includes(flag));
  if (override) {
    const message = `An annotation records the block as it is written, and ${flagName(override)} changes the question. Write that setting in the block, or leave out --annotate.`;
    invocation.complain([diagnose(BAD_REQUEST, message)]);
    return printResults([], flags, invocation, RUN_COLUMNS);
  }
  const snapshots = flags.annotate ? files.map((file) => new FileSnapshot(absolutePath(file), flags.limit)) : [];
  const { explain } = flags;
  const certificate =
    flags.certificate === undefined ? undefined : new CertificateFile(flags.certificate, flags, invocation);
  const studies = await planStudies(files, flags, invocation);
  const answers = await runStudies<RunResult>(
    certificate?.accepts(studies) === false ? [] : studies,
    flags,
    invocation,
    {
      ask: (request, watcher) =>
        certificate?.run({ ...request, explain }, watcher) ??
        invocation.job('run', { ...request, explain }, runHeadline, watcher.onRefusal),
      askSweep: (request, { describe, onRefusal }) =>
        invocation.job('runSweep', { ...request, explain }, describe, onRefusal),
      text: runText,
      missText: explain ? missText : undefined,
      sweepText: (found) => (explain ? `${sweepHeadline(found)}\n${wholePoints(found, runText)}` : sweepText(found)),
      columns: RUN_COLUMNS,
    },
  );
  raiseIfUnmet(resultsIn(answers), invocation);
  for (const { study, found } of answers) {
    const warning = found && study.grid?.block && contradictedBySweep(study.grid.block, found);
    if (warning) invocation.complain([warning]);
  }
  const results = flags.annotate ? answers.flatMap((answer) => toRecord(answer, invocation) ?? []) : [];
  for (const [index, snapshot] of invocation.status === EXIT.interrupted ? [] : snapshots.entries()) {
    // Asked only now, as writing one of two hard links parts them, and each then needs its own annotations.
    const isDone = snapshots.slice(0, index).some(({ file }) => isSameFile(file, snapshot.file));
    if (!isDone) await annotate(snapshot, results, flags, invocation);
  }
  printResults(answers, flags, invocation, RUN_COLUMNS);
}

function toRecord({ result, found }: Answer<RunResult>, { terminal }: Invocation): Recordable | undefined {
  const least = found && leastOf(found);
  if (found && !least) terminal.remark(`${found.name} is not annotated, because not every point of its sweep has a δ.`);
  return result ?? least;
}

export function raiseIfUnmet(results: readonly RunResult[], invocation: Invocation): void {
  if (results.some(({ requirement }) => requirement && requirement.verdict !== 'holds')) invocation.raise(EXIT.unmet);
}

async function annotate(
  snapshot: FileSnapshot,
  all: readonly Recordable[],
  flags: RunFlags,
  invocation: Invocation,
): Promise<void> {
  const { file } = snapshot;
  const results = [
    ...new Map(all.filter((result) => result.file === file).map((result) => [result.name, result])).values(),
  ];
  if (results.length === 0) return;
  const text = await invocation.job('annotate', { file, limits: flags.limit, results });
  if (text !== undefined && invocation.attempt(() => snapshot.replace(text)))
    invocation.terminal.remark(`Annotated ${shortPath(file)}.`);
}
