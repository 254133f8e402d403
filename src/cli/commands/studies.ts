import { twoAtATime } from '../../analysis/jobs/two-at-a-time.js';
import type { StudyRequest } from '../../analysis/requests.js';
import type { ResultHeader } from '../../model/result.js';
import type { Invocation } from '../invocation.js';
import { studyRequestOf, type StudyFlags } from '../options.js';
import { shortPath } from '../print/diagnostics.js';

/** One request for each block that the files and flags select. A file to write, `out`, must be none of their inputs. */
export async function planStudies(
  files: readonly string[],
  flags: StudyFlags,
  invocation: Invocation,
  out?: string,
): Promise<StudyRequest[]> {
  const studies: StudyRequest[] = [];
  for (const file of files) {
    const request = studyRequestOf(file, flags);
    invocation.terminal.progress(`Reading ${file}`);
    for (const name of (await invocation.job('plan', { ...request, out })) ?? []) studies.push({ ...request, name });
  }
  return studies;
}

/** Analyses the studies side by side, and prints their results in order, each as soon as it can be. */
export async function runStudies<Result extends ResultHeader>(
  studies: readonly StudyRequest[],
  { json }: StudyFlags,
  invocation: Invocation,
  analyse: (request: StudyRequest) => Promise<Result | undefined>,
  textOf: (result: Result) => string,
): Promise<Result[]> {
  const spansFiles = studies.some(({ file }) => file !== studies[0].file);
  const results: Result[] = [];
  const print = (result: Result | undefined): void => {
    if (!result) return;
    invocation.complain(result.warnings);
    if (!json && spansFiles && result.file !== results.at(-1)?.file)
      invocation.terminal.result(`${shortPath(result.file)}:`);
    if (!json) invocation.terminal.result(textOf(result));
    results.push(result);
  };
  let printed = Promise.resolve();
  await twoAtATime(
    studies.map((request) => async () => {
      invocation.terminal.progress(`${request.name}: building`);
      const result = analyse(request);
      printed = printed.then(async () => print(await result));
      await result;
    }),
  );
  await printed;
  return results;
}

export function printResults(results: readonly ResultHeader[], { json }: StudyFlags, invocation: Invocation): void {
  if (json) invocation.terminal.json({ results, diagnostics: invocation.diagnostics });
}
