import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { CLI, fixture, leeway, scratch, TIGER } from './support.js';

const PAPER_TIGER = 'paper/tiger.pomdp --controller paper/tiger.pg';
const PATROL = '../../examples/patrol.leeway';

describe('run', () => {
  it('prints each block, with δ rounded down', () => {
    const { status, stdout, stderr } = scratch({ 'tiger.leeway': TIGER }).leeway('run tiger.leeway');
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain('Drift (non-sticky): δ = 0.01486 · value 19.37 → 14.53');
    expect(stdout).toContain('Miscalibration (sticky): δ = 0.02606 ·');
  });

  it('lets flags override the lines of a block', () => {
    const { json } = scratch({ 'tiger.leeway': TIGER }).leeway(
      'run tiger.leeway --name Miscalibration --loss 5% --nonsticky --json',
    );
    expect(json.results).toMatchObject([
      { variant: 'nonsticky', horizon: 21, allowance: { kind: 'relative', percent: 5 } },
    ]);
    expect(json.results[0].delta).toBeCloseTo(0.0031, 4);
  });

  it('takes a threshold, a negative one too', () => {
    // At δ = 0.1 a reading is right with probability 0.75, and the controller is worth exactly −20.
    const [{ delta }] = leeway(`run ${PAPER_TIGER} --threshold -20 --json`).json.results;
    expect(delta).toBeCloseTo(0.1, 6);
    expect(delta).toBeLessThanOrEqual(0.1);
  });

  it.each([
    ['0.0148', 0, 'holds'],
    ['0.0149', 1, 'fails'],
    ['0.014861679', 1, 'unproved'],
  ])('exits by --require %s', (required, status, verdict) => {
    const run = leeway(`run ${PAPER_TIGER} --loss 25% --require ${required} --json`);
    expect([run.status, run.json.results[0].requirement.verdict]).toEqual([status, verdict]);
  });

  it('gives a true bracket at the time limit', () => {
    const [result] = leeway(`run ${PATROL} --name Small --timeout 0.000001 --json`).json.results;
    expect(result).toMatchObject({ status: 'bounded', shortfall: 'timeout' });
    expect(result.delta).toBeLessThan(0.05435139);
    expect(result.deltaUpper).toBeGreaterThan(0.0543514);
  });

  it('gives the same output twice', () => {
    const command =
      'run traps/interior.pomdp --controller traps/interior.pg --start 0 --loss 13% --sticky --explain --json';
    expect(leeway(command).stdout).toBe(leeway(command).stdout);
  });

  it('goes on to the other files after a bad one', () => {
    const { status, stdout } = scratch({ 'tiger.leeway': TIGER }).leeway('run missing.leeway tiger.leeway');
    expect(status).toBe(2);
    expect(stdout).toContain('δ = 0.01486');
  });

  it.skipIf(process.platform === 'win32')(
    'prints the bracket so far on Ctrl-C, and shows progress on a terminal',
    async () => {
      const { path } = scratch({ 'terminal.cjs': 'process.stderr.isTTY = true;' });
      const args = [
        '-r',
        path('terminal.cjs'),
        CLI,
        'run',
        'examples/patrol.leeway',
        '--name',
        'Small',
        '--sticky',
        '--json',
      ];
      const child = spawn(process.execPath, args);
      let [stdout, progress] = ['', ''];
      child.stdout.on('data', (chunk) => (stdout += chunk));
      child.stderr.on('data', (chunk) => {
        progress += chunk;
        if (progress.includes('δ in [') && !child.killed) child.kill('SIGINT');
      });
      const [status] = await once(child, 'close');
      expect(status).toBe(130);
      expect(JSON.parse(stdout).results).toMatchObject([{ status: 'bounded', shortfall: 'stopped' }]);
    },
  );
});

describe('bad usage', () => {
  it.each([
    [`run ${PAPER_TIGER}`, /--loss 5%/],
    [`run ${PAPER_TIGER} --loss 0,5`, /with a point/],
    [`run ${PAPER_TIGER} --loss -1`, /at least 0/],
    [`run ${PAPER_TIGER} --loss 1 --threshold 2`, /cannot be used with/],
    [`run ${PAPER_TIGER} --loss 1 --discount 1`, /--horizon/],
    [`run ${PAPER_TIGER} --loss 1 --horizon 1e12`, /--limit horizon=/],
    [`run ${PAPER_TIGER} --loss 1 --start 9`, /5 nodes/],
    [`run ${PAPER_TIGER} --loss 1 --perturb lisen`, /no action 'lisen'.*'a0'/],
    [`run ${PAPER_TIGER} --loss 1 --set n=1`, /no constants/],
    [`run ${PAPER_TIGER} --loss 1 --limit pairs=3`, /tiger.pomdp: error: .*--limit pairs=/],
    [`run ${PAPER_TIGER} --threshold 20`, /No δ is admissible.*19\.37/],
    [`run ${PATROL} --name Tiny`, /nothing named 'Tiny'.*'Small'/],
    [`run ${PATROL} --start 0`, /for policy files/],
    [`evaluate ${PAPER_TIGER} --delta 2`, /from 0 to 1/],
    [`evaluate ${PAPER_TIGER}`, /--delta/],
    ['run paper/tiger.pomdp --loss 1', /--controller/],
    ['run paper/tiger.pg', /is a policy/],
    ['run paper', /it is a folder/],
    ['run known-answers.json', /must end in \.leeway/],
    ['run probes/no-discount.pomdp --controller paper/tiger.pg --loss 1', /1 action/],
    [`report ${PAPER_TIGER} --loss 1 --out tiger.pomdp`, /\.html/],
    ['rnu', /Did you mean run/],
  ])('%s', (command, message) => {
    const { status, stdout, stderr } = leeway(command);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at .*:\d+/m);
  });
});

describe('check', () => {
  it('shows the place and the source line', () => {
    const broken = TIGER.replace('hear_right: rest', 'hear_right: 0.05');
    const { status, stderr } = scratch({ 'tiger.leeway': broken }).leeway('check tiger.leeway');
    expect(status).toBe(2);
    expect(stderr).toMatch(
      /^tiger\.leeway:14:\d+: error: .*0\.9.*\n {2}14 \| {3}observe listen when left.*\n {5}\| +\^+\n/,
    );
  });

  it('passes a sound file, and one with only warnings', () => {
    const { leeway } = scratch({ 'a.leeway': TIGER, 'b.leeway': TIGER.replace('floor 0.01', 'floor 0.2') });
    expect(leeway('check a.leeway b.leeway')).toMatchObject({
      status: 0,
      stdout: 'a.leeway: no problems\nb.leeway: 1 warning\n',
    });
  });

  it("keeps a file's control characters from the terminal", () => {
    const { stderr } = scratch({ 'a.pomdp': fixture('paper/tiger.pomdp').replace('T: 0', 'T: 7 # \x1b[2J') }).leeway(
      'check a.pomdp',
    );
    expect(stderr).toContain('[2J');
    expect(stderr).not.toContain('\x1b');
  });
});

describe('simulate and report', () => {
  it('repeats a simulation for the same seed only', () => {
    const mean = (seed) =>
      leeway(`simulate ${PAPER_TIGER} --delta 0.1 --episodes 50 --seed ${seed} --json`).json.results[0].witness.mean;
    expect(mean(1)).toBe(mean(1));
    expect(mean(1)).not.toBe(mean(2));
  });

  it('writes a page with a falling curve for each variant', () => {
    const { leeway, read } = scratch({ 'tiger.leeway': TIGER });
    const { status, json } = leeway('report tiger.leeway --name Drift --both-variants --points 11 --out r.html --json');
    expect([status, json.complete]).toEqual([0, true]);
    expect(json.entries.map(({ result }) => result.variant)).toEqual(['nonsticky', 'sticky']);
    for (const { result, curve } of json.entries) {
      const values = curve.map(({ worstValue }) => worstValue);
      expect(values).toEqual(values.toSorted((a, b) => b - a));
      expect(values[0]).toBeCloseTo(19.371368, 5);
      expect(curve.find(({ delta }) => delta === result.delta).worstValue).toBeCloseTo(0.75 * 19.371368, 3);
    }
    expect(read('r.html')).toContain('LeadOfTwo');
  });
});
