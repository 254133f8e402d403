import { expect, test } from 'vitest';
import { scratch, TIGER } from './support.js';

const run = (flags: string) =>
  scratch({ 't.leeway': TIGER }).leeway(`run t.leeway --name Drift --require 0 --json ${flags}`);

test('of a flag that is given twice the last counts, with a warning', () => {
  const { status, json } = run('--set accuracy=0.6 --set accuracy=0.9 --horizon 3 --horizon 4 --loss 5% --loss 5%');
  expect([status, json.results[0].constants, json.results[0].horizon]).toEqual([0, { accuracy: '0.9' }, 4]);
  expect(json.diagnostics).toMatchObject([
    { severity: 'warning', message: expect.stringMatching(/^--set 'accuracy=0.6' has no effect.*'accuracy=0.9'/) },
    { severity: 'warning', message: expect.stringMatching(/^--horizon '3' has no effect/) },
  ]);
});

test('flags that add up are not warned of', () => {
  const { json } = run('--perturb listen --perturb open_left --limit states=99 --limit horizon=99');
  expect(json.diagnostics).toEqual([]);
});

test('--threshold takes a percentage for a goal, and only there', () => {
  const [percent, plain] = ['40%', '0.4'].map((least) => run(`--reach left --horizon 1 --threshold ${least}`).json);
  expect(percent.results[0]).toMatchObject({ threshold: 0.4, inputs: plain.results[0].inputs });
  expect(run('--threshold 95%')).toMatchObject({ status: 2, stderr: expect.stringContaining('needs a goal') });
});
