// A perception engineer has a log of detections by distance, and the rule "brake after two in a row".
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { clopperPearson, lastWhere } from './plain-figures.js';
import { useVsCode } from './use-vscode.js';
import { LAPTOP, shown, userOf, WALK } from './user.js';

const [FARTHEST, FRAMES] = [16, 200];
const missesAt = (distance) => Math.ceil(distance ** 2 / 20);
const LOG = Array.from({ length: FARTHEST }, (_, index) => index + 1).flatMap((distance) => [
  `obstacle,clear,${distance}\n`.repeat(missesAt(distance)),
  `obstacle,obstacle,${distance}\n`.repeat(FRAMES - missesAt(distance)),
  `clear,clear,${distance}\n`.repeat(10),
]);

const DRAFT = `pomdp Car {
  const v0 = 2
  var dist: 0..16
  var speed: 0..4
  actions cruise, brake
  observations obstacle, clear
  initial (dist = 16, speed = v0)
  terminal when speed == 0 || dist == 0
  def ahead = max(dist - speed, 0)
  transition cruise -> (dist' = ahead)
  transition brake -> (dist' = ahead, speed' = speed - 1)
  observe any -> counts from "log.csv"
}
controller TwoInARow for Car {
  start hits[0]
  node hits[0..1]: cruise { obstacle -> hits[hits + 1], clear -> hits[0] }
  node hits[2]: brake -> hits[2]
}
robustness Safe of TwoInARow {
  reach speed == 0
  avoid dist == 0
  value >= 99%
}
`;

/** A detection never hurts, so the worst detector has the least recall at each distance. */
function chanceToStop(speed, recallAt, distance = FARTHEST, hits = 0) {
  if (hits === 2) return Number(distance > (speed * (speed + 1)) / 2);
  const next = distance - speed;
  if (next <= 0) return 0;
  const after = (count) => chanceToStop(speed, recallAt, next, count);
  return recallAt(next) * after(hits + 1) + (1 - recallAt(next)) * after(0);
}

function deltaAt(speed) {
  // Each distance has two rows of counts, and each row has two tails.
  const least = (distance) => clopperPearson(FRAMES - missesAt(distance), FRAMES, 0.05 / (4 * FARTHEST))[0];
  const recalls = Array.from({ length: FARTHEST }, (_, distance) => distance && least(distance));
  return lastWhere((delta) => chanceToStop(speed, (distance) => recalls[distance] - delta) >= 0.99);
}

const vscode = useVsCode({ files: { 'log.csv': `true,predicted,distance\n${LOG.join('')}` }, ...LAPTOP });
const user = userOf(vscode, 'perception');
const file = 'car.leeway';

test('is it safe, up to which speed, and what recall would a higher speed need?', WALK, async () => {
  await user.draft(file, DRAFT, /((?<=transition )cruise|(?<=of )TwoInARow)/);
  await user.mend(file, "Write 'or'", "Write 'or'");
  await user.mend(file, 'var truth', /truth is 'obstacle'/);
  const [finding, ...advice] = await user.mend(file, 'where distance', "'where distance = dist'");
  expect(finding).toMatch(/the groups differ\.$/);
  expect(advice.join()).toContain('where distance = dist');

  await vscode.goTo(file, 'value >=');
  await vscode.lens(`δ = ${shown(deltaAt(2))} beyond the 95%`).waitFor();
  await user.photograph('safe');

  await vscode.command('Leeway: Save Certificate');
  const certificate = await user.saved('-certificate.json');
  const verdict = execFileSync(process.execPath, ['dist/checker.mjs', '-'], { input: certificate, encoding: 'utf8' });
  expect(verdict).toContain('The claim is proved');
  expect(verdict).toContain(shown(deltaAt(2)));
  await user.toast('Details').click();
  await vscode.line(/certificate.proves/).waitFor();
  await user.photograph('certificate');

  await vscode.command('View: Close All Editors');
  await vscode.open(file);
  await vscode.goTo(file, 'value >=');
  await vscode.type('sweep v0 in 1..4\n');
  await vscode.save(file);
  await vscode.lens(`holds for v0 ≤ 2 in 1..4, with δ ≥ ${shown(Math.min(deltaAt(1), deltaAt(2)))}`).waitFor();
  expect(chanceToStop(3, (distance) => 1 - missesAt(distance) / FRAMES)).toBeLessThan(0.99);
  await user.photograph('speeds');

  await vscode.retype(file, 'sweep v0 in 1..4', 'vary recall');
  await vscode.retype(file, 'counts from "log.csv" where distance = dist', '{ obstacle: recall, clear: rest }');
  await vscode.retype(file, 'v0 = 2', 'v0 = 3\nconst recall = 0.95');
  await vscode.save(file);
  await vscode.goTo(file, 'value >=');
  const needed = lastWhere((recall) => chanceToStop(3, () => recall) < 0.99);
  await vscode.lens(`recall must reach ${Math.ceil(needed * 1e4) / 1e4}`).waitFor();
  await user.photograph('recall');
});
