// True certificates of seeded models, altered into claims that the dense implementation shows to be false.
import { describe, expect, it } from 'vitest';
import { check, Malformed, read, Unproved } from '../../src/checker/checker.js';
import { attempt, InputError } from '../../src/model/diagnostic.js';
import { engineFor, randomCase, randomSource, withDoubt } from '../engine/support/cases.js';
import { nonStickyValue, range, signOf } from '../engine/support/dense.js';
import { openWorstValue, randomOpenCase } from '../engine/support/open-ended.js';

const ROUNDS = Number(process.env.LEEWAY_ROUNDS ?? 1);
const openEnded = (kind, doubt = (model) => model) => ({
  make: (seed) => doubt(randomOpenCase(seed, kind), seed),
  worstValue: (model, delta) => openWorstValue(model, delta, 150),
});
const KINDS = {
  'discounts and horizons': { make: randomCase, worstValue: nonStickyValue },
  'ranges and drift': { make: (seed) => withDoubt(randomCase(seed), seed), worstValue: nonStickyValue },
  goals: openEnded('goal'),
  'goals with drift': openEnded('goal', withDoubt),
  'total costs': openEnded('cost'),
  'total rewards': openEnded('reward'),
  'totals of both signs': openEnded('both'),
  until: openEnded('until'),
};

function isProved(certificate) {
  try {
    check(read(JSON.stringify(certificate)));
    return true;
  } catch (error) {
    if (error instanceof Unproved || error instanceof Malformed) return false;
    throw error;
  }
}

/** Seeded models with a certificate. Half of them ask for a loss, and the others for a threshold. */
function* certified(make, count) {
  for (const seed of range(count * ROUNDS)) {
    const model = make(seed);
    const { random, pick } = randomSource(seed);
    const engine = attempt(() => engineFor(model));
    if (engine instanceof InputError) continue;
    const amount = 0.001 + 0.3 * random() ** 2;
    const allowance = pick([
      { kind: 'absolute', amount },
      { kind: 'relative', percent: pick([1, 20, 150]) },
      { kind: 'threshold', value: engine.nominalValue - signOf(model) * amount },
      { kind: 'threshold', value: engine.nominalValue - signOf(model) * amount },
    ]);
    const found = attempt(() => engine.admissibleDelta(allowance));
    if (found instanceof InputError || !engine.certificate) continue;
    yield { seed, model, engine, outcome: found.outcome, certificate: engine.certificate };
  }
}

/** Ways in which a forger might try to make the vector for δ fit a bolder claim. `gain` is what the start lacks. */
function forgeries({ bits, pairs }, gain, { random, below }) {
  const lift = BigInt(Math.ceil(Math.min(gain, 1e6) * 2 ** 40)) << BigInt(bits - 40);
  const lifted = (isLifted, rankOf) => ({
    bits,
    pairs: pairs.map(([state, node, value, rank]) => {
      const line = [state, node, String(BigInt(value) + (isLifted() ? lift : 0n)), rankOf(rank)];
      return line.filter((item) => item !== undefined);
    }),
  });
  const rankings = [(rank) => rank, () => undefined, () => 0, () => below(4)];
  const sure = pairs.map(([state, node]) => [state, node, String(1n << BigInt(bits)), below(4)]);
  return [
    { bits, pairs },
    { bits, pairs: sure },
    { bits, pairs: pairs.filter(() => random() < 0.7) },
    ...rankings.flatMap((rankOf) => [lifted(() => true, rankOf), lifted(() => random() < 0.5, rankOf)]),
  ];
}

describe.each(Object.entries(KINDS))('certificates for %s', (_, { make, worstValue }) => {
  it('are refused once their claim is false, whatever is done to the proof', () => {
    let [refused, witnessed, withUpper] = [0, 0, 0];
    for (const { seed, model, engine, outcome, certificate } of certified(make, 60)) {
      const { claim, proof } = certificate;
      const sign = signOf(model);
      const threshold = Number(claim.threshold);
      const valueAt = (delta) =>
        engine.product.natureSeesPreviousState && model.discount === 1 ? undefined : worstValue(model, delta);
      const expectRefused = (changes, ownProof = proof) => {
        expect(isProved({ ...certificate, claim: { ...claim, ...changes }, proof: ownProof }), `seed ${seed}`).toBe(
          false,
        );
        refused++;
      };
      const delta = Number(claim.delta);
      const worst = valueAt(delta);
      if (worst === undefined) continue;
      expect(sign * (worst - threshold), `seed ${seed}`).toBeGreaterThan(-1e-9);
      witnessed += Number(outcome.witnessValue !== undefined);
      withUpper += Number(claim.deltaUpper !== undefined);

      const bare = { deltaUpper: undefined, loss: undefined, lossPercent: undefined };
      const bolder = [1e-6, 1e-3, 0.3].flatMap((step) => [
        [Math.min(delta + step, 1), threshold],
        [delta, worst + sign * step],
      ]);
      for (const [larger, stricter] of bolder) {
        const gain = sign * (stricter - (larger === delta ? worst : valueAt(larger)));
        if (!(gain > 1e-8)) continue;
        for (const forged of forgeries(proof.delta, 2 * gain, randomSource(seed)))
          expectRefused({ ...bare, delta: String(larger), threshold: String(stricter) }, { ...proof, delta: forged });
      }
      if (claim.deltaUpper !== undefined) {
        expectRefused({ deltaUpper: claim.delta });
        for (const part of ['deltaUpper', 'strays'].filter((each) => proof[each]))
          for (const forged of forgeries(proof[part], -1, randomSource(seed)))
            expectRefused({ deltaUpper: claim.delta }, { ...proof, [part]: forged });
      }
      if (claim.loss) expectRefused({ loss: String(0.999 * claim.loss) });
      if (claim.lossPercent && Math.abs(engine.nominalValue) > 1e-6)
        expectRefused({ lossPercent: String(0.999 * claim.lossPercent) });
    }
    expect(refused).toBeGreaterThan(200);
    expect(withUpper).toBeGreaterThanOrEqual(0.9 * witnessed);
  });
});
