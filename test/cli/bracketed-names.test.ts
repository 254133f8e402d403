import { describe, expect, it } from 'vitest';
import { scratch } from './support.js';

type Names = readonly [string, string];

/** A fair coin is read with an accuracy of 0.8 and then guessed, so the best controller is right 8 times in 10. */
function coin(declared: string, [heads, tails]: Names): string {
  return `pomdp Coin {
  discount 0.5
  states ${declared}, won, lost
  actions look, ${declared}
  observations ${declared}
  initial uniform { ${heads}, ${tails} }
  terminal when won or lost
  transition look -> stay
  transition ${heads} when ${heads} -> won
  transition ${tails} when ${tails} -> won
  transition any -> lost
  observe any when ${heads} -> { ${heads}: 0.8, ${tails}: rest }
  observe any -> { ${tails}: 0.8, ${heads}: rest }
  reward any when won': 1
}`;
}

const CASES: [string, Names][] = [
  ['`a[b]`, `a[1]`', ['`a[b]`', '`a[1]`']],
  ['a[{b}], `a[c]`', ['a[b]', '`a[c]`']],
  ['`a[1]`[{b, `c]`}]', ['`a[1]`[b]', '`a[1]`[`c]`]']],
];

describe.each(CASES)('a model that declares %s', (declared, names) => {
  const [heads, tails] = names;
  const rule = (afterTails: string): string => `controller Rule for Coin {
  start first
  node first: look { ${heads} -> one, ${tails} -> ${afterTails} }
  node one: ${heads} { }
  node other: ${tails} { }
}
robustness Drift of Rule { horizon 2 discount 1 value >= 0.7 perturb look, ${heads} }`;

  it.each(['solve', 'harden', 'convert'])('is named rightly in the text that %s writes', (command) => {
    // Harden writes only a better controller, so it gets one that ignores the reading.
    const written = rule(command === 'harden' ? 'one' : 'other');
    const { leeway } = scratch({ 'coin.leeway': `${coin(declared, names)}\n${written}` });
    expect(leeway(`${command} coin.leeway --name Drift --out made.leeway`).status).toBe(0);
    const [result] = leeway('run made.leeway --json').json.results;
    expect(result.nominalValue).toBeCloseTo(0.8, 9);
    expect(result.delta).toBeCloseTo(0.1, 5);
  });
});

describe('a name with brackets', () => {
  it('stays whole in a goal that a flag gives', () => {
    const { leeway, read } = scratch({ 'coin.leeway': coin(...CASES[0]) });
    leeway('solve coin.leeway --reach a[1] --horizon 1 --threshold 0.4 --out made.leeway');
    expect(read('made.leeway')).toContain('reach `a[1]`');
    expect(leeway('run made.leeway --json').json.results[0].nominalValue).toBeCloseTo(0.5, 9);
  });
});
