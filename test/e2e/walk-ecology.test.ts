// An ecologist has a model of a species that may have died out unseen, and no controller.
import { csvParse } from 'd3-dsv';
import { expect, test } from 'vitest';
import { lastWhere } from './plain-figures.js';
import { useVsCode } from './use-vscode.js';
import { LAPTOP, rounded, userOf, WALK } from './user.js';

const DRAFT = `pomdp Reserve {
  risk <- 0.1
  const detect = 0.78
  discount 0.95
  states extant, extinct
  actions manage, survey, stop
  observations seen, not seen
  initial extant
  transition any when extinct -> stay
  transition manage -> { extinct: 0.058, extant: rest }
  transition any -> { extinct: risk, extant: rest }
  observe survey when extant -> { seen: detect, not seen: rest }
  observe any -> not seen
  reward any when extant: 175
  cost manage: 19
  cost survey: 11
}
`;

/** The value of managing for some years, surveying for some, and then stopping. A sighting starts the plan again. */
function valueOf([managed, surveyed], risk = 0.1, detect = 0.78) {
  // The discounted chances that the species lives and has not been seen, that the plan goes on, and that it restarts.
  let [alive, going, restarts, value] = [1, 1, 0, 0];
  for (let year = 0; year < managed + surveyed; year++) {
    const isSurvey = year >= managed;
    value += 175 * alive - (isSurvey ? 11 : 19) * going;
    alive *= 0.95 * (1 - (isSurvey ? risk : 0.058));
    const seen = isSurvey ? alive * detect : 0;
    [alive, going, restarts] = [alive - seen, 0.95 * going - seen, restarts + seen];
  }
  return (value + (175 * alive) / (1 - 0.95 * (1 - risk))) / (1 - restarts);
}

const PLANS = Array.from({ length: 30 * 6 }, (_, index) => [index % 30, Math.floor(index / 30)]);
const BEST = PLANS.reduce((best, plan) => (valueOf(plan) > valueOf(best) ? plan : best));

const vscode = useVsCode({ files: {}, ...LAPTOP });
const user = userOf(vscode, 'ecology');
const file = 'reserve.leeway';

test('what is the plan, how wrong may the rates be, and can the table go to R?', WALK, async () => {
  await user.draft(file, DRAFT, /((?<=observe )survey|(?<=transition )manage)/);
  await user.mend(file, 'const risk', 'const risk');
  await user.mend(file, 'not_seen', 'not_seen');
  await user.mend(file, 'negative reward', 'negative reward');

  await vscode.lens('2 states').waitFor();
  await vscode.clickLens(/^Solve$/);
  await vscode.lens('δ = ').waitFor();
  expect(await vscode.save(file)).toMatch(
    new RegExp(`manage for ${BEST[0]} steps, survey for ${BEST[1]}\\b.* stop.*'seen' start again`),
  );
  await vscode.lens(`nominal value ${rounded(valueOf(BEST))}`).waitFor();
  await vscode.lens('δ = 1 · the worst allowed case passes').waitFor();
  await user.photograph('plan');

  await vscode.goTo(file, 'loss 5%');
  await vscode.type('vary risk in 0.05..0.2, detect in 0.5..0.9\n');
  await vscode.save(file);
  // More risk and less detection both do harm.
  const share = lastWhere((way) => valueOf(BEST, 0.1 + 0.1 * way, 0.78 - 0.28 * way) >= 0.95 * valueOf(BEST));
  await vscode.lens(`holds over ${Math.floor(100 * share)}%`).waitFor();
  await vscode.clickLens('Report');
  const mostRisk = (detect) => lastWhere((risk) => valueOf(BEST, risk, detect) >= 0.95 * valueOf(BEST, 0.1, detect));
  await user.reportIsDone(String(Math.floor(mostRisk(0.78) * 1e4) / 1e4));
  await user.photograph('rates');

  await vscode.open(file);
  await vscode.retype(file, ' in 0.05..0.2, detect in 0.5..0.9', '\nsweep detect in [0.5, 0.7, 0.9]');
  await vscode.lens('holds for detect').waitFor();
  await user
    .report()
    .getByRole('table', { name: /^Points/ })
    .waitFor();
  await user.reportIsDone('detect');
  await user.photograph('table');
  await user
    .report()
    .getByRole('button', { name: /Save CSV of the sweep/ })
    .click();
  const table = csvParse(await user.saved('.csv'));
  // R's read.csv leaves such names as they are.
  expect(table.columns.filter((name) => !/^[a-z]\w*$/.test(name))).toEqual([]);
  expect(table.map((row) => [row.detect, row.nominal_value, row.delta].map(Number))).toEqual(
    [0.5, 0.7, 0.9].map((detect) => [
      detect,
      expect.closeTo(valueOf(BEST, 0.1, detect), 5),
      expect.closeTo(mostRisk(detect) - 0.1, 5),
    ]),
  );
});
