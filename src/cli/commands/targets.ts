import { inLanes } from '../../analysis/jobs/lanes.js';
import type { Target } from '../../analysis/requests.js';
import type { Subject } from '../../model/result.js';
import type { Invocation } from '../invocation.js';
import { targetOf, type TargetFlags } from '../options.js';
import { shortPath } from '../print/diagnostics.js';

/** One target for each block that the files and flags select. A file to write, `out`, must be none of their inputs. */
export async function planTargets(
  files: readonly string[],
  flags: TargetFlags,
  invocation: Invocation,
  out?: string,
): Promise<Target[]> {
  const targets: Target[] = [];
  for (const file of files) {
    const target = targetOf(file, flags);
    invocation.terminal.progress(`Reading ${file}`);
    for (const name of (await invocation.job('plan', { ...target, out })) ?? []) targets.push({ ...target, name });
  }
  return targets;
}

/** Analyses the targets side by side, and prints their results in order, each as soon as it can be. */
export async function analyseTargets<Result extends Subject>(
  targets: readonly Target[],
  { json }: TargetFlags,
  invocation: Invocation,
  analyse: (target: Target) => Promise<Result | undefined>,
  textOf: (result: Result) => string,
): Promise<Result[]> {
  const spansFiles = targets.some(({ file }) => file !== targets[0].file);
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
  await inLanes(
    targets.map((target) => async () => {
      invocation.terminal.progress(`${target.name}: building`);
      const result = analyse(target);
      printed = printed.then(async () => print(await result));
      await result;
    }),
  );
  await printed;
  return results;
}

export function printResults(results: readonly Subject[], { json }: TargetFlags, invocation: Invocation): void {
  if (json) invocation.terminal.json({ results, diagnostics: invocation.diagnostics });
}
