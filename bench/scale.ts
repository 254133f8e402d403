import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { LIMIT_EXCEEDED } from '../src/model/rules.js';
import type { RunResult } from '../src/model/result.js';
import { duration, quantile, ratio, timed } from './measure.js';

const OURS = 'dist/cli.cjs';
const CERTIFICATE = '.cache/bench/certificate.json';
const TIGER = 'run examples/tiger.leeway';
/** Rounds go on until there are so many, or until they have taken so long. */
const MOST_ROUNDS = 9;
const ENOUGH_MS = 30_000;
/** Makes a process write its peak memory, in kilobytes, to its fourth stream as it ends. */
const PEAK_REPORTER = `data:text/javascript,
  import { writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));`;

interface Sample {
  readonly time: number;
  readonly megabytes: number;
  /** None if the command is refused for a limit. */
  readonly answer?: Pick<RunResult, 'nominalValue' | 'delta' | 'deltaUpper' | 'pairs'>;
}

/** The whole command on a large example, beside Tiger and beside the `other` build of the command, if one is given. */
export async function scaleCase(example: string, flags: string, other?: string): Promise<object> {
  const command = `run examples/${example}.leeway ${flags}`;
  const [tiger, ours] = inTurns([OURS, TIGER], [OURS, command]);
  assert(ours.answer, `'${command}' is refused.`);
  return {
    model: `${example} ${flags}`,
    time: duration(ours.time),
    'peak MB': ours.megabytes,
    Tiger: `${duration(tiger.time)}, ${tiger.megabytes} MB`,
    'time to Tiger': ratio(ours.time, tiger.time),
    ...(other && compared(ours, inTurns([other, command])[0])),
  };
}

/** The whole command with a certificate, which it also checks, and then `verify` on that file. */
export async function certificateCase(example: string, flags: string): Promise<object> {
  const command = `run examples/${example}.leeway ${flags}`;
  const [plain, certified, verified] = inTurns(
    [OURS, command],
    [OURS, `${command} --certificate ${CERTIFICATE}`],
    [OURS, `verify ${CERTIFICATE}`],
  );
  assert(Math.abs(Number(verified.answer?.delta) - Number(plain.answer?.delta)) < 1e-9);
  const shown = ({ time, megabytes }: Sample): string => `${duration(time)}, ${megabytes} MB`;
  return {
    model: `${example} ${flags}`,
    pairs: plain.answer?.pairs.toLocaleString('en-US'),
    run: shown(plain),
    'run, write and check': shown(certified),
    'to write and check': duration(certified.time - plain.time),
    'to the run': ratio(certified.time, plain.time),
    verify: shown(verified),
    file: `${Math.round(statSync(CERTIFICATE).size / 2 ** 20)} MB`,
  };
}

function compared(ours: Sample, theirs: Sample): object {
  const [mine, other] = [ours.answer, theirs.answer];
  if (mine && other) {
    assert(Math.abs(mine.nominalValue - other.nominalValue) <= 1e-7 * Math.abs(other.nominalValue));
    assert(mine.delta <= other.deltaUpper && other.delta <= mine.deltaUpper, 'The two builds disagree on δ.');
  }
  return {
    'other build': `${other ? '' : 'refused after '}${duration(theirs.time)}, ${theirs.megabytes} MB`,
    'time to it': other ? ratio(ours.time, theirs.time) : '–',
    'memory to it': other ? ratio(ours.megabytes, theirs.megabytes) : '–',
  };
}

/** For each command, its median time and memory. */
function inTurns(...commands: [build: string, command: string][]): Sample[] {
  const rounds: Sample[][] = [];
  const start = performance.now();
  while (rounds.length < MOST_ROUNDS && performance.now() - start < ENOUGH_MS)
    rounds.push(commands.map(([build, command]) => sample(build, command)));
  return rounds[0].map(({ answer }, index) => {
    const median = (figure: 'time' | 'megabytes'): number =>
      quantile(
        rounds.map((round) => round[index][figure]),
        0.5,
      );
    return { time: median('time'), megabytes: median('megabytes'), answer };
  });
}

function sample(build: string, command: string): Sample {
  // Replacing a file would also measure the reading and keeping of the old one.
  if (command.includes('--certificate')) rmSync(CERTIFICATE, { force: true });
  const args = ['--import', PEAK_REPORTER, build, ...command.split(' '), '--json'];
  const [{ stdout, stderr, output, status }, time] = timed(() =>
    spawnSync(process.execPath, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe', 'pipe'] }),
  );
  assert(status === 0 || stderr.includes(LIMIT_EXCEEDED.code), `${build} failed: ${stderr}`);
  const { results } = JSON.parse(stdout) as { results: Sample['answer'][] };
  return { time, megabytes: Math.round(Number(output[3]) / 1024), answer: results.at(0) };
}
