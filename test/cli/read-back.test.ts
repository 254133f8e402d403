import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { fixture, scratch } from './support.js';

const TIGER = { 'm.pomdp': fixture('paper/tiger.pomdp'), 'm.pg': fixture('paper/tiger.pg') };

it('refuses a flat model that the heap could not read, and the way out works', () => {
  const { leeway, path, write } = scratch({ 'r.leeway': readFileSync('examples/rock-sample.leeway') });
  const inSmallHeap = (args) => leeway(args, ['--max-old-space-size=100']);
  expect(inSmallHeap('convert r.leeway --name Discounted --set n=7 --out flat.leeway')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/to read back with the memory.*\.pomdp/),
  });
  expect(existsSync(path('flat.leeway'))).toBe(false);
  expect(inSmallHeap('convert r.leeway --set n=7 --out flat.pomdp').status).toBe(0);
  write('named.leeway', 'pomdp M from "flat.pomdp"\n');
  expect(inSmallHeap('check named.leeway').status).toBe(0);
});

it('refuses a flat model with too many terms', () => {
  const { leeway, path } = scratch(TIGER);
  expect(leeway('convert m.pomdp --out m.leeway --limit entries=500')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/too many terms.*--limit entries=N.*'from'/),
  });
  expect(existsSync(path('m.leeway'))).toBe(false);
});

it("lets a saved policy refer to the model's file, where a copy could not be read", () => {
  const { leeway, read } = scratch(TIGER);
  expect(leeway('convert m.pomdp --controller m.pg --loss 25% --out m.leeway --limit entries=500').status).toBe(0);
  expect(read('m.leeway')).toMatch(/^pomdp m from "m.pomdp"/);
  expect(leeway('run m.leeway --limit entries=500 --json').json.results[0].delta).toBeCloseTo(0.0148616787, 6);
});

it('warns of a .pg file beside an .alpha file, unless the two can be read together', () => {
  const { leeway, write } = scratch({ ...TIGER, 'g.pg': '0 0  0 0\n', 'out.alpha': '1\n0 0\n' });
  expect(leeway('convert m.pomdp --controller g.pg --out out.pg')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/warning: .*together with 'out.alpha'/),
  });
  expect(leeway('run m.pomdp --controller out.pg --loss 1').status).toBe(2);
  // Listening for ever is worth −1 / (1 − 0.95).
  write('out.alpha', '0\n-20 -20\n');
  expect(leeway('convert m.pomdp --controller g.pg --out out.pg')).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining('out.alpha'),
  });
  expect(leeway('run m.pomdp --controller out.pg --loss 1').status).toBe(0);
});

it.each(['out.pomdp', 'out.leeway'])('says how a table of counts was read for %s', (out) => {
  const { leeway } = scratch({
    's.leeway': fixture('promises/stored/sensors.leeway'),
    'sensors.csv': fixture('promises/stored/sensors.csv'),
  });
  expect(leeway(`convert s.leeway --name Trial --out ${out}`).stdout).toContain('sick is seen as positive 92 of 100');
});
