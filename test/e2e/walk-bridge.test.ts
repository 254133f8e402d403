// A bridge engineer has spreadsheets of deterioration and of inspections, and two policies.
import { expect, test } from 'vitest';
import { clopperPearson } from './plain-figures.js';
import { useVsCode } from './use-vscode.js';
import { LAPTOP, rounded, userOf, WALK } from './user.js';

const GRADES = ['good', 'fair', 'poor'];
const WEAR = [
  [0.9, 0.1, 0],
  [0, 0.8, 0.2],
  [0, 0, 1],
];
const RATINGS = [
  [320, 72, 8],
  [40, 140, 20],
  [4, 21, 95],
];
const sheet = (corner, rows) =>
  [[corner, ...GRADES], ...rows.map((row, grade) => [GRADES[grade], ...row])].map((row) => `${row}\r\n`).join('');

const DRAFT = `pomdp Bridge {
  discount 4%
  states good, fair, poor
  actions inspect, repair
  observations good, fair, poor
  initial good
  transition repair -> good
  transition inspect -> from "wear.csv"
  observe inspect -> counts from "ratings.csv"
  observe repair -> good
  cost repair: 100
  cost any when poor: 60
}
controller Early for Bridge {
  start look
  node look: inspect { good -> look, else -> fix }
  node fix: repair -> look
}
controller Late for Bridge {
  start look
  node look: inspect { poor -> fix, else -> look }
  node fix: repair -> look
}
robustness Choice of Late {
  cost <= Early
}
`;

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** The cost of repairing at the rating `limit` or worse. Each repair starts the same cycle again. */
function cost(limit, wear, ratings) {
  const discount = 0.961538;
  // From a grade on: the cost of this cycle, and the discount with which the next one starts.
  const cycle = [];
  for (const grade of [2, 1, 0]) {
    let [paid, renewed, stays] = [grade === 2 ? 60 : 0, 0, 0];
    for (let next = grade; next < 3; next++) {
      const repaired = discount * wear[grade][next] * sum(ratings[next].slice(limit));
      const left = discount * wear[grade][next] - repaired;
      paid += repaired * (next === 2 ? 160 : 100) + (next > grade ? left * cycle[next].paid : 0);
      renewed += repaired * discount + (next > grade ? left * cycle[next].renewed : 0);
      if (next === grade) stays = left;
    }
    cycle[grade] = { paid: paid / (1 - stays), renewed: renewed / (1 - stays) };
  }
  return cycle[0].paid / (1 - cycle[0].renewed);
}

/** The corners of the distributions within δ of these ranges: all chances but one are at an end. */
function corners(ranges, delta) {
  const ends = ranges.map(([low, high]) => (high > 0 ? [Math.max(low - delta, 0), Math.min(high + delta, 1)] : [0, 0]));
  return ends.flatMap(([low, high], free) =>
    combinations(ends.map((both, at) => (at === free ? [0] : [...new Set(both)])))
      .map((row) => row.with(free, 1 - sum(row)))
      .filter((row) => row[free] >= low && row[free] <= high),
  );
}

const combinations = (lists) =>
  lists.reduce((all, list) => all.flatMap((some) => list.map((one) => [...some, one])), [[]]);

// Three rows of three counts share the risk, and each count has two tails.
const RANGES = [
  ...WEAR.map((row) => row.map((chance) => [chance, chance])),
  ...RATINGS.map((row) => row.map((count) => clopperPearson(count, sum(row), 0.05 / 18))),
];

/** The lead is least at a corner of each row but the first, whose chance of wear is tried in small steps. */
function leastLead(delta) {
  const [first, ...others] = RANGES.map((row) => corners(row, delta));
  const wears = first.map((row) => row[1]);
  const [low, high] = [Math.min(...wears), Math.max(...wears)];
  const steps = Array.from({ length: 101 }, (_, step) => low + ((high - low) * step) / 100);
  return combinations([steps.map((wear) => [1 - wear, wear, 0]), ...others])
    .map((rows) => cost(1, rows, rows.slice(3)) - cost(2, rows, rows.slice(3)))
    .reduce((least, lead) => Math.min(least, lead));
}

const files = { 'wear.csv': sheet('from/to', WEAR), 'ratings.csv': sheet('true/rated', RATINGS) };
const vscode = useVsCode({ files, ...LAPTOP });
const user = userOf(vscode, 'bridge');
const file = 'bridge.leeway';

test('which policy is cheaper, and does that survive the doubt in both spreadsheets?', WALK, async () => {
  await user.draft(file, DRAFT, /((?<=for )Bridge|(?<=observe )inspect)/);
  await user.mend(file, 'percentage', '0.961538');
  await user.mend(file, 'probabilities from', 'probabilities from');
  await user.mend(file, "'beats'", 'beats Early');
  await user.mend(file, 'the observation', 'the state');

  const shares = RATINGS.map((row) => row.map((count) => count / sum(row)));
  const [early, late] = [1, 2].map((limit) => cost(limit, WEAR, shares));
  await vscode.goTo(file, 'beats');
  await vscode.lens(`cost ${rounded(early)}`).waitFor();
  await vscode.lens(`cost ${rounded(late)}`).waitFor();
  await vscode.lens(`lead ${rounded(early - late)}`).waitFor();
  await user.photograph('cheaper');

  await vscode.type('drift both\n');
  await vscode.save(file);
  await user.mend(file, "'drift'", 'sensor, transitions');
  await vscode.line(/wear\.csv.*loses/).waitFor();
  const [delta] = /0\.0\d{4}/.exec(await vscode.lens(/δ\s=\s0\.0\d{4}\sbeyond/).innerText());
  // Its four digits are rounded down.
  expect(leastLead(Number(delta))).toBeGreaterThanOrEqual(0);
  expect(leastLead(Number(delta) + 1e-5)).toBeLessThan(0);
  await user.photograph('doubt');

  await vscode.clickLens('Report');
  await user.reportIsDone(delta);
  await user.photograph('report');
});
