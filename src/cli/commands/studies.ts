import { isSwept } from '../../analysis/jobs/sweep.js';
import { twoAtATime } from '../../analysis/jobs/two-at-a-time.js';
import type { PlannedStudy, StudyRequest, Swept } from '../../analysis/requests.js';
import type { Diagnostic, Miss } from '../../model/diagnostic.js';
import type { ResultHeader } from '../../model/result.js';
import { describeSweepProgress } from '../../model/sweep-figures.js';
import { diagnosticsOf, missOf, type SweepResult } from '../../model/sweep-result.js';
import { resultsCsv, rowsOfSweep, type CsvColumns, type ResultRow } from '../../report/content/csv.js';
import type { Invocation, Watcher } from '../invocation.js';
import { studyRequestOf, type StudyFlags } from '../options.js';
import { shortPath } from '../print/diagnostics.js';

/** How a command asks its question, of one block or at each point of a sweep, and how it prints the answer. */
export interface Question<Result> {
  ask(request: StudyRequest, watcher: Watcher<never>): Promise<Result | undefined>;
  askSweep(
    request: Swept<StudyRequest>,
    watcher: Watcher<SweepResult<Result>>,
  ): Promise<SweepResult<Result> | undefined>;
  text(result: Result): string;
  /** What to print of a missed threshold, beside its diagnostic. */
  missText?(missed: Miss): string;
  sweepText(found: SweepResult<Result>): string;
  readonly columns: CsvColumns<Result>;
}

/** At most one of the three is set, and none if the job was stopped or failed. */
export interface Answer<Result> {
  readonly study: PlannedStudy;
  readonly result?: Result;
  readonly found?: SweepResult<Result>;
  readonly refusal?: readonly Diagnostic[];
}

/** One request for each block that the files and flags select. A file to write, `out`, must be none of their inputs. */
export async function planStudies(
  files: readonly string[],
  flags: StudyFlags,
  invocation: Invocation,
  out?: string,
): Promise<PlannedStudy[]> {
  const studies: PlannedStudy[] = [];
  for (const file of files) {
    const request = studyRequestOf(file, flags);
    invocation.terminal.progress(`Reading ${file}`);
    for (const name of (await invocation.job('plan', { ...request, out })) ?? []) {
      const grid = await invocation.job('grid', { ...request, name });
      if (grid !== undefined) studies.push({ ...request, name, grid: grid ?? undefined });
    }
  }
  return studies;
}

/** Analyses the studies side by side, and prints their results in order, each as soon as it can be. */
export async function runStudies<Result extends ResultHeader>(
  studies: readonly PlannedStudy[],
  { json, csv }: StudyFlags,
  invocation: Invocation,
  question: Question<Result>,
): Promise<Answer<Result>[]> {
  const spansFiles = studies.some(({ file }) => file !== studies[0].file);
  let lastFile: string | undefined;
  const print = (answer: Answer<Result>): void => {
    const { study, result, found } = answer;
    invocation.complain(found ? diagnosticsOf(found) : (result?.warnings ?? []));
    const text = !json && !csv && textOf(answer, question);
    if (!text) return;
    if (spansFiles && study.file !== lastFile) invocation.terminal.result(`${shortPath(study.file)}:`);
    lastFile = study.file;
    invocation.terminal.result(text);
  };
  let printed = Promise.resolve();
  const answers = await twoAtATime(
    studies.map((study) => () => {
      invocation.terminal.progress(`${study.name}: building`);
      const answer = answerTo(study, question);
      printed = printed.then(async () => print(await answer));
      return answer;
    }),
  );
  await printed;
  return answers;
}

async function answerTo<Result>(study: PlannedStudy, question: Question<Result>): Promise<Answer<Result>> {
  let refusal: readonly Diagnostic[] | undefined;
  const onRefusal = (diagnostics: readonly Diagnostic[]): void => void (refusal = diagnostics);
  const describe = (sofar: SweepResult<Result>): string => `${study.name}: ${describeSweepProgress(sofar)}`;
  const output = isSwept(study)
    ? { found: await question.askSweep(study, { onRefusal, describe }) }
    : { result: await question.ask(study, { onRefusal }) };
  return { study, ...output, refusal };
}

function textOf<Result>(answer: Answer<Result>, question: Question<Result>): string | undefined {
  const missed = missOf(answer);
  if (missed) return question.missText?.(missed);
  return answer.found ? question.sweepText(answer.found) : answer.result && question.text(answer.result);
}

function rowsOf<Result>({ study, result, found, refusal }: Answer<Result>): ResultRow<Result>[] {
  const { name = '', file, overrides } = study;
  if (found) return rowsOfSweep(found, overrides?.constants);
  return [{ name, file, constants: overrides?.constants, result, refusal }];
}

/** Each point of a sweep is one result. */
export function resultsIn<Result>(answers: readonly Answer<Result>[]): Result[] {
  return answers.flatMap(rowsOf).flatMap(({ result }) => (result ? [result] : []));
}

export function printResults<Result extends ResultHeader>(
  answers: readonly Answer<Result>[],
  { json, csv }: StudyFlags,
  invocation: Invocation,
  columns: CsvColumns<Result>,
): void {
  if (json) invocation.terminal.json({ results: resultsIn(answers), diagnostics: invocation.diagnostics });
  if (!csv) return;
  const rows = answers.flatMap(rowsOf).map((row) => ({ ...row, file: shortPath(row.file) }));
  invocation.terminal.result(resultsCsv(rows, columns).slice(0, -1));
}
