// Doubt in transitions and the start, on every path. One step of `go` pays 1 if it arrives, so the value is that chance.
import { describe, expect, test } from 'vitest';
import { modelRanges } from '../../../src/analysis/study/ranges.js';
import { convert } from '../../../src/analysis/tasks/convert/convert.js';
import { harden } from '../../../src/analysis/tasks/harden.js';
import { run } from '../../../src/analysis/tasks/run.js';
import { solve } from '../../../src/analysis/tasks/solve.js';
import { stateName } from '../../../src/model/pomdp.js';
import { compile, MAIN, pathOf } from '../../language/check.js';

interface Parts {
  go?: string;
  start?: string;
  lines?: string;
  edges?: string;
}

/** `detour` arrives with the chance 0.75, and costs 0.1. */
const trip = ({ go = '{ there: 0.8, lost: rest }', start = 'home', lines = '', edges = '-> n' }: Parts = {}) => `
pomdp Trip {
  discount 1
  states home, there, lost
  actions go, detour
  observations fine, alarm
  initial ${start}
  transition go when home -> ${go}
  transition detour when home -> { there: 0.75, lost: rest }
  transition any -> stay
  observe any when lost -> alarm
  observe any -> fine
  reward any when home and there': 1
  reward detour when home: -0.1
}
controller Direct for Trip { start n node n: go ${edges} }
robustness B of Direct { horizon 2 value >= 0.5 ${lines} }`;

const request = (text: string, more = {}) => ({ file: MAIN, unsaved: { [MAIN]: text }, ...more });
const runTrip = (parts: Parts) => run(request(trip(parts)));
const messagesOf = ({ warnings }) => warnings.map(({ message }) => message).join('\n');
const DRIFT = 'drift transitions';

describe('δ', () => {
  test.each<[string, Parts, number]>([
    ['around a plain row', {}, 0.3],
    ['from a range', { go: '{ there: 0.8 in 0.7..0.9, lost: rest }' }, 0.2],
    ['from a count of 0', { go: 'counts { there: 40, lost: 0 }' }, 0.025 ** (1 / 40) - 0.5],
    ['with a start that never drifts', { start: '{ home: 1 in 0.8..1, lost: rest }' }, 0.8 - 0.5 / 0.8],
    [
      'with one risk for the start and the transitions',
      { go: 'counts { there: 40, lost: 0 }', start: 'counts { home: 60, lost: 0 }' },
      0.0125 ** (1 / 40) - 0.5 / 0.0125 ** (1 / 60),
    ],
  ])('%s', async (_, parts, delta) => {
    for (const variant of ['sticky', 'nonsticky'])
      expect(await runTrip({ ...parts, lines: `${DRIFT} ${variant}` })).toMatchObject({
        status: 'certified',
        delta: expect.closeTo(delta, 6),
        warnings: [],
      });
  });

  test('a condition after perturb reads the state that is left', async () => {
    expect((await runTrip({ lines: `${DRIFT} perturb go when home` })).delta).toBeCloseTo(0.3, 6);
    expect(messagesOf(await runTrip({ lines: `${DRIFT} perturb go when there` }))).toContain("left out by 'perturb'");
  });
});

describe('the ranges of a row', () => {
  async function boundsOf(outcome: string) {
    const { model, pomdp } = await compile(`pomdp M { var x: 0..1 var y: 0..1 actions go observations o
      initial (x = 0, y = 0) transition go -> ${outcome} observe go -> o }`);
    const { rows, rowOf } = modelRanges(model).transitions!;
    const { outcomes, least, most } = rows[rowOf[0]];
    return Object.fromEntries(outcomes.map((state, at) => [stateName(pomdp, state), [least[at], most[at]]]));
  }
  const near = (...ends: number[]) => ends.map((end) => expect.closeTo(end, 8));

  test('multiply over independent draws', async () =>
    expect(await boundsOf("(x' = { 1: 0.2 in 0.1..0.3, 0: rest }, y' = { 1: 0 in 0..0.5, 0: rest })")).toEqual({
      'x=0, y=0': near(0.35, 0.9),
      'x=1, y=0': near(0.05, 0.3),
      'x=0, y=1': near(0, 0.45),
      'x=1, y=1': near(0, 0.15),
    }));

  test('add up over outcomes that coincide', async () =>
    expect(await boundsOf("{ stay: 0.2 in 0.1..0.3, (x' = 0): 0.3, (x' = 1): rest }")).toEqual({
      'x=0, y=0': near(0.4, 0.6),
      'x=1, y=0': near(0.4, 0.6),
    }));

  test('multiply over counted draws', async () => {
    const [first, second] = [20, 30].map((samples) => 0.0125 ** (1 / samples));
    expect(await boundsOf("(x' = counts { x: 20, 1: 0 }, y' = counts { 0: 30, 1: 0 })")).toEqual({
      'x=0, y=0': near(first * second, 1),
      'x=0, y=1': near(0, 1 - second),
      'x=1, y=0': near(0, 1 - first),
      'x=1, y=1': near(0, (1 - first) * (1 - second)),
    });
  });

  test('multiply over nested counts', async () => {
    const [outer, inner] = [20, 30].map((samples) => 0.0125 ** (1 / samples));
    expect(await boundsOf("counts { counts { stay: 30, (y' = 1): 0 }: 20, (x' = 1): 0 }")).toEqual({
      'x=0, y=0': near(outer * inner, 1),
      'x=0, y=1': near(0, 1 - inner),
      'x=1, y=0': near(0, 1 - outer),
    });
  });
});

describe('warnings and refusals', () => {
  test.each<[Parts, string]>([
    [{ go: 'there', lines: DRIFT }, 'δ = 1 says nothing about the transitions. Each of them has only one outcome'],
    [{ lines: 'drift sensor, transitions' }, 'so δ says nothing about the sensor'],
    [{ lines: `${DRIFT} support open` }, 'Open support has no effect'],
    [{ lines: `${DRIFT} floor 0.3` }, "The move to 'lost' has probability 0.2 after 'go' in 'home', under the floor"],
  ])('%j', async (parts, says) => expect(messagesOf(await runTrip(parts))).toContain(says));

  test('a missing edge names the range behind it', () =>
    expect(runTrip({ go: 'counts { there: 40, lost: 0 }', edges: '{ fine -> n }' })).rejects.toThrow(
      "no edge for 'alarm', which can occur within the model's ranges",
    ));

  test.each<[Parts, RegExp]>([
    // 0.025 ** (1 / n) passes 0.5 from n = 6.
    [{ go: 'counts { there: 3, lost: 0 }' }, /the transition of 'go' from 'home' \(main.leeway:8\)\. About 3 more/],
    [
      { start: '{ home: 1 in 0.5..1, lost: rest }' },
      /costs most is in the distribution for the start \(main.leeway:7\)/,
    ],
  ])('thin data name the row to measure: %j', (parts, says) => expect(runTrip(parts)).rejects.toThrow(says));
});

describe('other commands', () => {
  test('the witness has the worst transitions and start, and is worth the threshold', async () => {
    const out = pathOf('witness.leeway');
    const text = trip({ start: '{ home: 1 in 0.8..1, lost: rest }', lines: DRIFT });
    const { files } = await convert({ ...request(text), out, witness: true, delta: 0.1 });
    expect((await run({ file: out, unsaved: { [out]: files[0].text } })).nominalValue).toBeCloseTo(0.8 * 0.7, 9);
  });

  test('a .pomdp file warns of the ranges that it loses', async () => {
    const text = trip({ go: 'counts { there: 40, lost: 0 }' });
    expect(messagesOf(await convert({ ...request(text), out: pathOf('m.pomdp') }))).toContain('no counts or ranges');
  });

  test('solve goes by the nominal model, and keeps the drift line', async () => {
    const result = await solve(request(trip({ go: 'counts { there: 40, lost: 0 }', lines: DRIFT }), { name: 'B' }));
    expect(result).toMatchObject({ status: 'converged', nominalValue: 1, bestPossible: expect.closeTo(1, 6) });
    expect(result.text).toContain(DRIFT);
  });

  test('harden refuses a varied constant that a transition reads', () => {
    const text = trip({ go: '{ there: p, lost: rest } const p = 0.8', lines: 'vary p' });
    return expect(harden(request(text))).rejects.toThrow(/'vary' only .* affect the transitions/);
  });

  test('harden takes the move that is better known, and proves the ceiling there', async () => {
    const text = trip({ go: '{ there: 0.8 in 0.55..0.9, lost: rest }', lines: DRIFT });
    const { result } = await harden(request(text, { overrides: { timeout: 20 } }));
    expect(result).toMatchObject({ deltaBefore: expect.closeTo(0.05, 6), delta: expect.closeTo(0.15, 6) });
    expect(result.deltaCeiling).toBeGreaterThan(0.15);
    expect(result.deltaCeiling).toBeLessThan(0.16);
    expect(result.ceilingSensor?.rows[0]).toMatchObject({ table: 'transitions', observations: ['there', 'lost'] });
    expect(result.text).toContain(DRIFT);
  });
});
