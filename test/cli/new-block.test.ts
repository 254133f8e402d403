import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fixture, scratch, TIGER } from './support.js';

const files = () => ({
  't.leeway': TIGER,
  'tiger.pomdp': fixture('paper/tiger.pomdp'),
  'tiger.pg': fixture('paper/tiger.pg'),
  'belt.leeway': readFileSync('examples/waste-sorting.leeway'),
  'waste-sorting.csv': readFileSync('examples/waste-sorting.csv'),
});
const codesOf = (diagnostics) => diagnostics.map(({ code }) => code);

describe('a block that solve or harden writes', () => {
  it.each([
    ['solve belt.leeway --loss 5%', 'robustness/threshold-out-of-reach', 2],
    ['solve t.leeway --threshold 25', 'robustness/threshold-out-of-reach', 2],
    ['solve t.leeway --loss 5% --floor 0.2', 'block/floor-above-entry', 0],
    ['solve t.leeway --loss 5% --horizon 1', 'block/nothing-moves', 0],
    ['harden t.leeway --name Drift --threshold=-25', 'block/nothing-moves', 0],
    ['harden tiger.pomdp --controller tiger.pg --start 0 --threshold=-25', 'block/nothing-moves', 0],
  ])('comes with what run says of it: %s', (args, code, status) => {
    const { leeway } = scratch(files());
    const made = leeway(`${args} --out made.leeway --json`);
    const run = leeway('run made.leeway --json');
    expect([made.status, run.status]).toEqual([0, status]);
    expect(codesOf(run.json.diagnostics)).toEqual([code]);
    expect(made.json.results[0].warnings).toEqual([
      { code, severity: 'warning', message: expect.stringMatching(/new block 'Drift/) },
    ]);
  });

  it('comes with a warning only if its requirement fails', () => {
    const { leeway } = scratch(files());
    // Five nodes tolerate 0.003059 at this loss.
    const warningsAt = (required) =>
      leeway(`solve t.leeway --loss 5% --require ${required} --json`).json.results[0].warnings;
    expect(codesOf(warningsAt(0.004))).toEqual(['block/require-unmet']);
    expect(warningsAt(0.003)).toEqual([]);
  });

  it('has no warning where its threshold holds within the ranges', () => {
    const { json } = scratch(files()).leeway('solve belt.leeway --name Deployed --json');
    expect(json.results[0]).toMatchObject({ warnings: [], notes: [expect.stringContaining('is read by rows')] });
  });
});

it('says so where reading alone used up the time limit', () => {
  const { json } = scratch(files()).leeway('solve t.leeway --timeout 0.0001 --json');
  expect(json.results[0].status).toBe('timeout');
  expect(json.results[0].notes).toContainEqual(expect.stringMatching(/^Reading and preparing the input took/));
});
