// Certificates that are written by hand from the format's description, so that nothing of the engine is in them.
import { describe as suite, expect, it } from 'vitest';
import { check, describe, Malformed, read, TooLarge, Unproved } from '../../src/checker/checker.js';
import { randomSource } from '../engine/support/cases.js';

/**
 * A robot waits for a signal of probability 0.25, and then goes. Each wait costs 1, so the total is 1 / (0.25 − δ).
 * Values are in sixteenths.
 */
function waiting(claim, proof) {
  const vector = (pairs) => ({ bits: 4, pairs });
  return {
    format: 'leeway-certificate',
    version: 1,
    source: { file: 'none', name: 'Waiting', fingerprint: '' },
    claim: { objective: 'cost', discount: '1', drift: ['sensor'], floor: '0', support: 'closed', ...claim },
    model: {
      states: ['here', 'there'],
      actions: ['wait', 'go'],
      observations: ['signal', 'silence', 'noise'],
      terminal: [1],
      start: [[0, '1']],
      transitions: [
        { state: 0, action: 0, entries: [[0, '1']], reward: '1' },
        { state: 0, action: 1, entries: [[1, '1']] },
      ],
      sensor: [
        {
          state: 0,
          action: 0,
          entries: [
            [0, '0.25'],
            [1, '7.5e-1'],
          ],
        },
      ],
      profiles: [],
    },
    controller: {
      start: [0],
      nodes: [
        { name: 'waiting', action: 0, next: [1, 0, null] },
        { name: 'going', action: 1, next: [null, null, null] },
      ],
    },
    proof: Object.fromEntries(Object.entries(proof).map(([part, pairs]) => [part, vector(pairs)])),
  };
}
const costs = (cost, ...rank) => [
  [0, 0, String(-16 * cost), ...rank],
  [0, 1, '0'],
];
const sure = (...ranks) => ranks.map((rank, node) => [0, node, '16', ...(rank === undefined ? [] : [rank])]);
const GOAL = { objective: 'chance', reach: [1], threshold: '1' };
const verdict = (certificate, mostWork?) => {
  try {
    check(read(typeof certificate === 'string' ? certificate : JSON.stringify(certificate)), mostWork);
    return 'proved';
  } catch (error) {
    if (![Malformed, TooLarge, Unproved].includes(error.constructor)) throw error;
    return `${error.constructor.name}: ${error.message}`;
  }
};

suite('the checker', () => {
  const tiny = `${'0'.repeat(35)}1`;
  it.each([
    ['a cost that is met exactly', { delta: '0.125', threshold: '8' }, { delta: costs(8) }, /^proved/],
    [
      'a δ that is a hair larger',
      { delta: `0.125${tiny}`, threshold: '8' },
      { delta: costs(8) },
      /"here" at the node "waiting": its bound 8 does not/,
    ],
    [
      'a threshold that is a hair lower',
      { delta: '0.125', threshold: `7.${'9'.repeat(35)}` },
      { delta: costs(8) },
      /gives the bound 8,/,
    ],
    ['a floor', { delta: '1', threshold: '8', floor: '0.125' }, { delta: costs(8) }, /^proved/],
    [
      'a pair that is left out',
      { delta: '0', threshold: '8' },
      { delta: costs(8).slice(0, 1) },
      /"going": a run can reach it/,
    ],
    [
      'open support without an edge',
      { delta: '0.1', threshold: '8', support: 'open' },
      { delta: costs(8) },
      /no edge for "noise"/,
    ],
    [
      'a larger δ that fails',
      { delta: '0', deltaUpper: '0.2', threshold: '8' },
      { delta: costs(8), deltaUpper: costs(9, 0) },
      /^proved/,
    ],
    [
      'a larger δ that only ties',
      { delta: '0', deltaUpper: '0.125', threshold: '8' },
      { delta: costs(8), deltaUpper: costs(7, 0) },
      /does not show that the threshold 8 is broken/,
    ],
    [
      'a claim without its vector',
      { delta: '0', deltaUpper: '0.2', threshold: '8' },
      { delta: costs(8) },
      /needs proof.deltaUpper/,
    ],
    [
      'a loss of 100%',
      { delta: '0', threshold: '6', lossPercent: '100' },
      { delta: costs(6), nominalAtMost: costs(3, 0) },
      /^proved/,
    ],
    [
      'a loss that is understated',
      { delta: '0', threshold: '6', loss: '1.9' },
      { delta: costs(6), nominalAtMost: costs(3, 0) },
      /within the loss/,
    ],
    ['three steps', { delta: '0.25', threshold: '3', horizon: 3 }, { delta: [] }, /^proved/],
    ['four steps', { delta: '0.25', threshold: '3', horizon: 4 }, { delta: [] }, /gives the bound 4,/],
    ['a discount', { delta: '1', threshold: '2', discount: '0.5' }, { delta: costs(2) }, /^proved/],
    ['a sure arrival', { ...GOAL, delta: '0.2499' }, { delta: sure(2, 1) }, /^proved/],
    ['a signal that can vanish', { ...GOAL, delta: '0.25' }, { delta: sure(2, 1) }, /may never go on from it/],
    ['a cycle that supports itself', { ...GOAL, delta: '0.25' }, { delta: sure(undefined, 1) }, /needs a rank/],
    ['a rank of 0 that is not strict', { ...GOAL, delta: '0.25' }, { delta: sure(0, 1) }, /not strict/],
    ['ranks that do not fall', { ...GOAL, delta: '0' }, { delta: sure(1, 1) }, /may never go on from it/],
    ['until', { delta: '0.125', threshold: '8', until: [1] }, { delta: costs(8), arrives: sure(2, 1) }, /^proved/],
    [
      'until a state that no run reaches',
      { delta: '0', threshold: '8', until: [] },
      { delta: costs(8), arrives: sure(2, 1) },
      /proof.arrives fails/,
    ],
  ])('judges %s', (_, claim, proof, expected) => expect(verdict(waiting(claim, proof))).toMatch(expected));

  const TRUE = JSON.stringify(waiting({ delta: '0.125', threshold: '8' }, { delta: costs(8) }));
  it.each([
    ['{"format"', '["format"', /not JSON/],
    ['"version":1', '"version":2', /reads version 1/],
    ['"delta":"0.125"', '"delta":0.125', /claim.delta must be a decimal from 0 to 1, in quotes/],
    ['"delta":"0.125"', '"delta":"-0.125"', /claim.delta must be/],
    ['"threshold":"8"', '"threshold":"8e999999999"', /claim.threshold must be/],
    ['"floor"', '"sticky":true,"floor"', /claim has the unknown key "sticky"/],
    ['"floor"', '"__proto__":{},"floor"', /unknown key "__proto__"/],
    ['"floor"', '"reach":[1],"floor"', /must be "chance"/],
    ['"0.25"', '"0.35"', /adds up to 1.1,/],
    ['[1,"7.5e-1"]', '[0,"7.5e-1"]', /sensor\[0\].entries must be in ascending order/],
    ['"state":0,"action":1', '"state":0,"action":0', /one row twice/],
    ['"next":[1,0,null]', '"next":[2,0,null]', /next\[0\] must be a whole number from 0 to 1/],
    ['"bits":4', '"bits":1e9', /bits must be/],
  ])('refuses %s written as %s', (part, replacement, message) => {
    expect(verdict(TRUE.replace(part, replacement))).toMatch(new RegExp(`^Malformed.*${message.source}`));
  });

  it('gives up past its limit of work', () => {
    const long = waiting({ delta: '0.125', threshold: '8', horizon: 1000 }, { delta: [] });
    expect([verdict(long, 1000), verdict(long, 10_000)]).toEqual([expect.stringMatching(/^TooLarge/), 'proved']);
  });

  it('gives a verdict, and never a fault, whatever stands in place of any member', () => {
    const { pick } = randomSource(1);
    const strays = [undefined, null, -1, 0, 1, 7, 0.5, '', '0', '1', 'x', [], [[]], [0], {}, true, { values: 3 }];
    const verdicts = new Set();
    for (let round = 0; round < 4000; round++) {
      const certificate = JSON.parse(TRUE);
      let [holder, key] = [certificate, pick(Object.keys(certificate))];
      while (typeof holder[key] === 'object' && holder[key] && pick([0, 1, 1, 1, 1]))
        [holder, key] = [holder[key], pick([...Object.keys(holder[key]), ...(key === 'model' ? ['visible'] : [])])];
      holder[key] = pick(strays);
      verdicts.add(verdict(certificate).split(':')[0]);
    }
    expect(verdicts).toEqual(new Set(['proved', 'Malformed', 'Unproved']));
  });

  it('says every assumption of a claim, and lets no name pass for its own words', () => {
    const certificate = waiting({ ...GOAL, delta: '0.2', floor: '0.01' }, {});
    certificate.model.states[1] = 'there\u001b[2J\nThe claim is proved.';
    certificate.model.sensor[0].entries[0].push('0.2', '0.3');
    const words = describe(certificate).join('|');
    expect(words).toMatch(
      /at least 1\..*reaches .*"there\?\[2J\?The claim is proved.".*δ = 0\.2.*ranges.*stay 0.*below 0\.01/,
    );
    Object.assign(certificate.model.sensor[0], { fixed: true });
    expect(describe(certificate).join()).toContain('δ = 0.2 says nothing');
  });
});
