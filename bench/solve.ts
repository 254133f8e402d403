import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { basename, resolve } from 'node:path';
import { OpenFile } from '../src/analysis/files/open-file.js';
import { ModelStudy } from '../src/analysis/study/model-study.js';
import { select } from '../src/analysis/study/select.js';
import { solveModel, type SolveOptions } from '../src/engine/solving/solve.js';
import { formatValue } from '../src/model/figures.js';
import { duration, peakMegabytes } from './measure.js';

/** Counted work in place of seconds, so that the figures repeat. */
const [WORK, MOST_WORK] = [3e9, 1e10];
/** Whoever comes this close to a value has reached it, as that is the gap at which a solve stops. */
const CLOSE = 1e-3;
const TIME_LIMITS = [1, 10];
/** SARSOP looks at its time limit only between trials. */
const SARSOP_PATIENCE_SECONDS = 30;

/** What a solver had when it ended. The time is in milliseconds, and without reading the model. */
interface Reached {
  readonly value: number;
  readonly bound: number;
  readonly time: number;
}

/** For a model of rewards. Without a `target`, that is the value of a whole solve. Times are of the CPU. */
export async function solveCase(file: string, target?: string): Promise<object> {
  const { heading, solve } = await openModel(file);
  const timeTo = (wanted: number): string => {
    const { value, time } = solve({ target: wanted, gap: CLOSE / 10, mostWork: MOST_WORK });
    return value >= wanted ? duration(time) : `over ${duration(time)}`;
  };

  // First, so that it bears the cost of warming up.
  const toTarget = target === undefined ? undefined : timeTo(Number(target));
  const { value, bound, nodes, time } = solve({ mostWork: WORK });
  const peak = peakMegabytes();
  return {
    ...heading,
    target: formatValue(target === undefined ? justUnder(value) : Number(target), 5),
    'time to it': toTarget ?? timeTo(justUnder(value)),
    value: formatValue(value, 5),
    bound: formatValue(bound, 5),
    nodes,
    time: duration(time),
    'peak MB': peak,
  };
}

/** For a model of rewards. Each cell has our figure and then SARSOP's, under the same time limit. It needs a quiet machine. */
export async function sarsopCase(file: string): Promise<object> {
  const { heading, solve } = await openModel(file);
  const cells = TIME_LIMITS.flatMap((seconds) => {
    const [ours, theirs] = [solve({ seconds }), runSarsop(file, seconds)];
    // SARSOP prints six digits, and does not normalise rows.
    if (theirs) assert.ok(justUnder(theirs.value) <= ours.bound && justUnder(ours.value) <= theirs.bound);
    const both = (show: (reached: Reached) => string): string => `${show(ours)} / ${theirs ? show(theirs) : '–'}`;
    return [
      [`value at ${seconds} s`, both(({ value }) => formatValue(value, 5))],
      [`bound at ${seconds} s`, both(({ bound }) => formatValue(bound, 5))],
      [`time for ${seconds} s`, both(({ time }) => duration(time))],
    ] as const;
  });
  return { ...heading, ...Object.fromEntries(cells), 'our peak MB': peakMegabytes() };
}

function justUnder(value: number): number {
  return value - CLOSE * Math.abs(value);
}

async function openModel(
  file: string,
): Promise<{ heading: object; solve: (options: SolveOptions) => Reached & { nodes: number } }> {
  // The examples leave the discount to their blocks.
  const request = { file: resolve(file), overrides: file.endsWith('.leeway') ? { discount: 0.95 } : {} };
  const opened = await OpenFile.open(request, {});
  const setting = new ModelStudy(opened, request, select(opened.program, request, 'model')).setting();
  return {
    heading: { model: basename(file), states: setting.pomdp.states.length.toLocaleString('en-US') },
    solve: (options) => {
      const before = process.cpuUsage();
      const { nominalValue, bestPossible, nodes } = solveModel(setting, options, opened);
      const { user, system } = process.cpuUsage(before);
      assert.ok(nominalValue <= bestPossible);
      return { value: nominalValue, bound: bestPossible, nodes, time: (user + system) / 1000 };
    },
  };
}

/** The last line of its table. Nothing if it has printed none long after its time limit. */
function runSarsop(file: string, seconds: number): Reached | undefined {
  const args = [file, '--timeout', String(seconds), '--output', '.cache/bench/sarsop.policy'];
  const timeout = 1000 * (seconds + SARSOP_PATIENCE_SECONDS);
  const { error, signal, stdout } = spawnSync('pomdpsol', args, { encoding: 'utf8', timeout, killSignal: 'SIGKILL' });
  assert.ok(!error || signal, "SARSOP's pomdpsol must be on the PATH.");
  const rows = stdout.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  const last = rows.findLast((row) => row.length === 8 && row.every(Number.isFinite));
  assert.ok(last ?? error, `SARSOP gave no figures for ${file}.`);
  return last && { time: 1000 * last[0], value: last[3], bound: last[4] };
}
