import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { CLI, fixture, scratch, TIGER } from './support.js';

const TIGER_OPTIMUM = 19.371368374890935;
const models = () => ({ 'tiger.pomdp': fixture('paper/tiger.pomdp'), 't.leeway': TIGER });

/** Solves, and runs the file that was written. */
function solveAndRun(leeway, args, out = 'made.leeway') {
  const solved = leeway(`solve ${args} --out ${out} --json`);
  expect(solved.status, solved.stderr).toBe(0);
  const ran = leeway(`run ${out} --json`);
  expect(ran.status, ran.stderr).toBe(0);
  expect(ran.json.results[0].nominalValue).toBeCloseTo(solved.json.results[0].nominalValue, 9);
  return { solved: solved.json.results[0], ran: ran.json.results[0] };
}

describe('solve', () => {
  it('prints a file that runs, and its figures beside it', () => {
    const { leeway, write } = scratch(models());
    const { stdout, stderr } = leeway('solve tiger.pomdp --loss 25%');
    expect(stderr).toMatch(/^tiger: 5 nodes · value 19\.37 · no policy beats 19\.3[89]\n {2}The plan: a0 until .*\n$/);
    write('printed.leeway', stdout);
    expect(leeway('run printed.leeway --json').json.results[0].delta).toBeCloseTo(0.0148616787, 6);
  });

  it('writes a goal that names a state with the backticks that a file needs', () => {
    const model = fixture('paper/tiger.pomdp').replace(/^states:.*/m, 'states: tiger-left tiger-right');
    const { leeway } = scratch({ 'tiger.pomdp': model });
    // The tiger starts there half the time, and two opened doors give it two more even chances.
    const { ran } = solveAndRun(leeway, 'tiger.pomdp --reach tiger-left --horizon 2 --loss 5%');
    expect(ran.nominalValue).toBeCloseTo(7 / 8, 9);
  });

  it('prints what can follow the text of a .leeway file, under names that are free', () => {
    const { leeway, write } = scratch(models());
    const { stdout } = leeway('solve t.leeway --loss 25%');
    expect(stdout).toContain('node listen_likely_left: listen {');
    write('t.leeway', `${TIGER}\n${stdout}`);
    expect(leeway('run t.leeway --name Drift2 --json').json.results[0].nominalValue).toBeCloseTo(TIGER_OPTIMUM, 9);
    expect(leeway('solve t.leeway').stdout).toContain('controller Solved2 for');
  });

  it('writes a file elsewhere that refers to the model, and keeps every setting but its own time limit', () => {
    const { leeway, read, write } = scratch(models());
    write('out/other.txt', '');
    const flags = '--horizon 6 --discount 0.95 --sticky --support open --loss 10% --timeout 30';
    const { solved, ran } = solveAndRun(leeway, `tiger.pomdp ${flags}`, 'out/made.leeway');
    expect(solved).toMatchObject({ status: 'converged', horizon: 6 });
    expect(solved.nominalValue).toBeCloseTo(4.428531315, 8);
    expect(ran).toMatchObject({ variant: 'sticky', support: 'open' });
    expect(read('out/made.leeway')).toMatch(/^pomdp Tiger from "\.\.\/tiger\.pomdp"/);
    expect(read('out/made.leeway')).not.toContain('timeout');
  });

  it("takes a block's settings, without the constants of that block's controller", () => {
    const model = `pomdp Coin {
      const prize = 1
      discount 0.5
      states s  actions play, rest_up  observations o
      initial s  transition any -> stay  observe any -> o
      reward play: prize
    }
    controller Idle for Coin { const unused = 1  start n  node n: rest_up -> n }
    robustness Rich of Idle { with prize = 3, unused = 2  horizon 2  loss 1 }`;
    const { leeway } = scratch({ 'c.leeway': model });
    expect(solveAndRun(leeway, 'c.leeway --name Rich').solved.nominalValue).toBe(4.5);
    expect(solveAndRun(leeway, 'c.leeway --name Rich --set prize=4').solved.nominalValue).toBe(6);
    const own = leeway('solve c.leeway --json').json.results[0];
    expect(own.nominalValue).toBeCloseTo(2, 9);
    expect(own.notes.join()).toContain("'Rich' are not applied");
  });

  it('finds the best chance of a goal', () => {
    const model = `pomdp Doors {
      states left, right, won, lost  actions listen, go_left, go_right  observations hear_left, hear_right
      initial uniform { left, right }
      transition listen -> stay
      transition go_left when left -> won
      transition go_right when right -> won
      transition any -> lost
      observe any when left -> { hear_left: 0.8, hear_right: 0.2 }
      observe any -> { hear_left: 0.2, hear_right: 0.8 }
    }`;
    const { leeway } = scratch({ 'd.leeway': model });
    const { solved } = solveAndRun(leeway, 'd.leeway --reach won --avoid lost --horizon 4 --loss 5%');
    // The majority of three readings.
    expect(solved.nominalValue).toBeCloseTo(0.8 ** 3 + 3 * 0.8 ** 2 * 0.2, 9);
    expect(solveAndRun(leeway, 'd.leeway --reach won --avoid lost --loss 5%').solved.nominalValue).toBeGreaterThan(
      0.999,
    );
  });

  it('writes .pg and .dot, within a cap on the nodes', () => {
    const { leeway, read } = scratch(models());
    expect(leeway('solve tiger.pomdp --out made.pg').status).toBe(0);
    const { results } = leeway('run tiger.pomdp --controller made.pg --loss 5% --json').json;
    expect(results[0].nominalValue).toBeCloseTo(TIGER_OPTIMUM, 9);
    expect(leeway('solve tiger.pomdp --nodes 1 --out made.dot').stdout).toContain('1 node · value -20 ·');
    expect(read('made.dot')).toContain('digraph');
  });

  it('says what has no effect, and what the text does not keep', () => {
    const { stderr } = scratch(models()).leeway('solve tiger.pomdp --sticky --horizon 2');
    expect(stderr).toContain('--sticky has no effect on a controller that is written with no block');
    expect(stderr).toContain('The value holds under --horizon, which only a robustness block can record');
  });

  it.each([
    ['t.leeway --out t.leeway', 'one of the files being solved'],
    ['t.leeway --out t.txt', 'must end in one of .leeway, .pg, .dot'],
    ['t.leeway --gap 5', 'The gap must be from 0 to 1'],
    ['t.leeway --nodes 0', 'a whole number from 1'],
    ['tiger.pomdp --discount 1', 'can collect rewards for ever'],
  ])('refuses %s', (args, message) => {
    const { leeway, read } = scratch(models());
    const { status, stderr } = leeway(`solve ${args}`);
    expect([status, read('t.leeway')]).toEqual([2, TIGER]);
    expect(stderr).toContain(message);
  });

  it('has a controller at the time limit', () => {
    const { leeway } = scratch({ 'r.leeway': readFileSync('examples/rock-sample.leeway', 'utf8') });
    const { solved } = solveAndRun(leeway, 'r.leeway --discount 0.95 --gap 0 --timeout 0.3 --loss 10%');
    expect(solved.status).toBe('timeout');
    expect(solved.bestPossible).toBeGreaterThan(solved.nominalValue);
  });

  it.skipIf(process.platform === 'win32')('writes its best controller on Ctrl-C', async () => {
    const { folder, read, write } = scratch({ 'r.leeway': readFileSync('examples/rock-sample.leeway', 'utf8') });
    // Progress is shown only on a terminal.
    write('tty.cjs', 'process.stderr.isTTY = true;');
    const args = 'solve r.leeway --discount 0.999 --gap 0 --loss 10% --out made.leeway'.split(' ');
    const child = spawn(process.execPath, ['-r', './tty.cjs', CLI, ...args], { cwd: folder });
    child.stderr.on('data', (text) => /no policy beats/.test(text) && !child.killed && child.kill('SIGINT'));
    expect(await new Promise((resolve) => child.on('exit', resolve))).toBe(130);
    expect(read('made.leeway')).toContain('controller Solved for');
  });
});
