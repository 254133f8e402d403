import { expect, test } from 'vitest';
import { clopperPearson } from '../../../src/analysis/study/clopper-pearson.js';

/** P(X ≤ count) and P(X ≥ count), summed term by term outward from `count`. It uses no gamma function. */
function tails(count, total, chance) {
  const odds = chance / (1 - chance);
  const side = (step) => {
    let sum = 0;
    for (let k = count, term = 1; step > 0 ? k < total : k > 0; k += step) {
      term *= step > 0 ? ((total - k) / (k + 1)) * odds : k / (total - k + 1) / odds;
      sum += term;
      if (term < 1e-20 * sum) break;
    }
    return sum;
  };
  const [below, above] = [side(-1), side(1)];
  return { atMost: (1 + below) / (1 + below + above), atLeast: (1 + above) / (1 + below + above) };
}

const cases = [1, 2, 7, 40, 100, 2448, 1e6, 1e9, 1e11].flatMap((total) =>
  [...new Set([0, 1, 3, Math.round(0.13 * total), Math.round(total / 2), total - 1, total])]
    .filter((count) => count <= total)
    .map((count) => [count, total]),
);

test.each([0.5, 0.05 / 3, 1e-9])('at risk %f each end leaves half of it, and never more', (risk) => {
  for (const [count, total] of cases) {
    const { least, most } = clopperPearson(count, total, risk);
    const slack = (end) => 1e-8 * Math.min(end, 1 - end) + 1e-14;
    const name = `${count} of ${total}`;
    if (count === 0) expect(least, name).toBe(0);
    else {
      expect(least && tails(count, total, least).atLeast, name).toBeLessThanOrEqual(risk / 2);
      expect(tails(count, total, least + slack(least)).atLeast, name).toBeGreaterThan(risk / 2);
    }
    if (count === total) expect(most, name).toBe(1);
    else {
      expect(most === 1 ? 0 : tails(count, total, most).atMost, name).toBeLessThanOrEqual(risk / 2);
      expect(tails(count, total, most - slack(most)).atMost, name).toBeGreaterThan(risk / 2);
    }
  }
});

test.each([40, 1e12])('none in %i has the closed form', (total) => {
  const exact = -Math.expm1(Math.log(0.025) / total);
  const { most } = clopperPearson(0, total, 0.05);
  expect(most).toBeGreaterThan(exact);
  expect(most).toBeLessThan(exact * (1 + 2e-9) + 2e-15);
});
