import { describe, expect, it } from 'vitest';
import { fixture, leeway, scratch } from './support.js';

describe('solve, with controllers in the file', () => {
  it('keeps the value of one that is written there, and says so', () => {
    const [result] = leeway('solve solving/reserve.leeway --gap 50% --json').json.results;
    expect(result.nominalValue).toBeGreaterThan(1405.287);
    expect(result.notes).toContain("Nothing better than 'Rule' was found.");
  });

  it("starts from another tool's policy, and passes over one that cannot be read", () => {
    const { leeway, write } = scratch({ 'tiger.pomdp': fixture('paper/tiger.pomdp'), 'bad.pg': '0 7 0 0\n' });
    leeway('solve tiger.pomdp --out good.pg');
    const policies = ['Bad', 'Good'].map((name) => `controller ${name} for Tiger from "${name.toLowerCase()}.pg"`);
    write('t.leeway', ['pomdp Tiger from "tiger.pomdp"', ...policies].join('\n'));
    const [result] = leeway('solve t.leeway --gap 100% --json').json.results;
    expect(result.nominalValue).toBeCloseTo(19.371368374890935, 9);
    expect(result.notes.join()).toMatch(/Nothing better than 'Good'.*did not start from 'Bad'/);
  });
});

describe('solve, with too few nodes', () => {
  it('blames the cap and not the model where no controller has a value', () => {
    const { status, stderr } = leeway('solve solving/too-few-nodes.leeway --nodes 1');
    expect(status).toBe(2);
    expect(stderr).toContain('One with 2 nodes has a value. Raise --nodes');
    expect(stderr).not.toContain('horizon');
  });

  it('still blames the model where more nodes would not help', () => {
    const { leeway } = scratch({
      'd.leeway': fixture('solving/too-few-nodes.leeway').replace('terminal when inside', ''),
    });
    const { stderr } = leeway('solve d.leeway --nodes 1 --timeout 2');
    expect(stderr).toContain('can collect costs for ever');
    expect(stderr).not.toContain('--nodes');
  });

  it('says what more nodes would bring', () => {
    const [result] = leeway('solve solving/too-few-nodes.leeway --nodes 1 --reach inside --json').json.results;
    expect(result.nominalValue).toBe(0);
    expect(result.notes).toContain(
      'A controller with 2 nodes does better, with a chance of 1. Raise --nodes, or leave it out.',
    );
  });
});
