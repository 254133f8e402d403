import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { check } from '../src/analysis/tasks/check/check.js';
import { duration, medianTimes, peakMegabytes, ratio } from './measure.js';

export async function commandCase(command: string): Promise<object> {
  const node = (args: string[]) => (): unknown => execFileSync(process.execPath, args);
  const [empty, ours] = medianTimes(15, node(['-e', '0']), node(['dist/cli.cjs', ...command.split(' ')]));
  const shown = command.replaceAll(/\S*\//g, '');
  return {
    command: `\`leeway ${shown}\``,
    time: duration(ours),
    '`node -e 0`': duration(empty),
    ratio: ratio(ours, empty),
  };
}

/** A sparse model with one entry a line, as POMDPs.jl and R write them. */
export async function readCase(megabytes: string): Promise<object> {
  const file = resolve('.cache/bench/large.pomdp');
  const states = Math.round(Number(megabytes) * 1900);
  writeFileSync(file, `discount: 0.95\nvalues: reward\nstates: ${states}\nactions: 2\nobservations: 2\n`);
  for (let state = 0; state < states; state++) {
    const lines = [0, 1].flatMap((action) => [
      ...[1, 2, 3, 4, 5, 6, 7, 8].map(
        (step) => `T: ${action} : ${state} : ${(state + step * (action + 1)) % states} 0.125`,
      ),
      `O: ${action} : ${state}\n0.75 0.25`,
      `R: ${action} : ${state} : * : * ${state % 7}`,
    ]);
    appendFileSync(file, `${lines.join('\n')}\n`);
  }
  const size = statSync(file).size / 2 ** 20;
  const start = performance.now();
  const { models, diagnostics } = await check({ file });
  const time = performance.now() - start;
  rmSync(file);
  assert.deepEqual([models[0].states, diagnostics], [states, []]);
  return {
    file: `${Math.round(size)} MB`,
    time: duration(time),
    'a megabyte': duration(time / size),
    'peak MB, with Node': peakMegabytes(),
    'to the file': ratio(peakMegabytes(), size),
  };
}
