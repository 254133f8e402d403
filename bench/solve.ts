import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { basename, resolve } from 'node:path';
import { OpenFile } from '../src/analysis/files/open-file.js';
import { ModelStudy } from '../src/analysis/study/model-study.js';
import { select } from '../src/analysis/study/select.js';
import { solveModel, type Solution, type SolveOptions } from '../src/engine/solving/solve.js';
import { formatValue } from '../src/model/figures.js';
import { duration, peakMegabytes } from './measure.js';

const SARSOP_SECONDS = 15;
/** Counted work in place of seconds, so that the figures repeat. */
const [WORK, MOST_WORK] = [3e9, 1e10];
/** Whoever comes this close to a value has reached it, as that is the gap at which a solve stops. */
const CLOSE = 1e-3;

/** For a model of rewards. Without a `target`, that is the value of a whole solve. Times are of the CPU. */
export async function solveCase(file: string, target?: string): Promise<object> {
  // The examples leave the discount to their blocks.
  const request = { file: resolve(file), overrides: file.endsWith('.leeway') ? { discount: 0.95 } : {} };
  const opened = await OpenFile.open(request, {});
  const setting = new ModelStudy(opened, request, select(opened.program, request, 'model')).setting();
  const solve = (options: SolveOptions): [Solution, number] => {
    const before = process.cpuUsage();
    const solution = solveModel(setting, options, opened);
    const { user, system } = process.cpuUsage(before);
    return [solution, (user + system) / 1000];
  };
  const timeTo = (value: number): string => {
    const [{ nominalValue }, time] = solve({ target: value, gap: CLOSE / 10, mostWork: MOST_WORK });
    return nominalValue >= value ? duration(time) : `over ${duration(time)}`;
  };
  const justUnder = (value: number): number => value - CLOSE * Math.abs(value);

  // First, so that it bears the cost of warming up.
  const toTarget = target === undefined ? undefined : timeTo(Number(target));
  const [{ nominalValue, bestPossible, nodes }, time] = solve({ mostWork: WORK });
  const peak = peakMegabytes();
  const sarsop = file.endsWith('.leeway') ? undefined : runSarsop(file);
  assert.ok(nominalValue <= bestPossible);
  // SARSOP prints six digits, and does not normalise rows.
  if (sarsop) assert.ok(justUnder(sarsop.value) <= bestPossible && justUnder(nominalValue) <= sarsop.bound);
  return {
    model: basename(file),
    states: setting.pomdp.states.length.toLocaleString('en-US'),
    target: formatValue(target === undefined ? justUnder(nominalValue) : Number(target), 5),
    'time to it': toTarget ?? timeTo(justUnder(nominalValue)),
    value: formatValue(nominalValue, 5),
    bound: formatValue(bestPossible, 5),
    nodes,
    time: duration(time),
    'peak MB': peak,
    ...(sarsop && {
      "SARSOP's value": formatValue(sarsop.value, 5),
      'its bound': formatValue(sarsop.bound, 5),
      'its time': duration(1000 * sarsop.seconds),
      'ours to its value': timeTo(justUnder(sarsop.value)),
    }),
  };
}

/** The last line of its table. Nothing unless `pomdpsol` is on the PATH. */
function runSarsop(file: string): { seconds: number; value: number; bound: number } | undefined {
  const args = [file, '--timeout', String(SARSOP_SECONDS), '--output', '.cache/bench/sarsop.policy'];
  const { error, stdout } = spawnSync('pomdpsol', args, { encoding: 'utf8' });
  if (error) return undefined;
  const rows = stdout.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  const last = rows.findLast((row) => row.length === 8 && row.every(Number.isFinite));
  assert.ok(last, `SARSOP gave no figures for ${file}.`);
  return { seconds: last[0], value: last[3], bound: last[4] };
}
