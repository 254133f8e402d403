// Three new users, each on the path of their how-to and with its text.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { admissibleDelta, AISLE, controllerIn, PLANT, screening, worstValue } from './plain-figures.js';
import { useVsCode } from './use-vscode.js';
import { rounded, shown, userOf, WALK } from './user.js';

const viewport = { width: 1500, height: 1100 };

function textOf(howTo, file) {
  const fences = readFileSync(`docs/how-to-${howTo}.md`, 'utf8').matchAll(/^```\w+ (\S+)\n(.*?)^```/gms);
  return [...fences].flatMap(([, name, text]) => (name === file ? [text] : [])).join('');
}

describe('a roboticist', () => {
  const vscode = useVsCode({ files: {}, viewport });
  const user = userOf(vscode, 'roboticist');
  const [file, model] = ['aisle.leeway', textOf('safety-goal', 'aisle.leeway')];

  test('gets from a model and a safety goal to a controller, its δ, how it fails, and a harder one', WALK, async () => {
    await user.draft(file, model.replace('x == 2', 'x = 2'), /((?<=transition )(?:drive|detour)|(?<=\{ )clear)/);
    await user.mend(file, 'two equals signs', "Write '=='");
    expect(vscode.read(file)).toBe(model);

    await vscode.lens(/states/).waitFor();
    await vscode.clickLens(/^Solve$/);
    await user.question('What is its goal?').waitFor();
    await user.photograph('goal');
    await vscode.pick('reach x == 2');
    await vscode.lens('δ = ').waitFor();
    const solved = controllerIn(await vscode.save(file), 'Solved');
    const chance = worstValue(AISLE, solved, 0);
    // Detours alone arrive with 0.97², and miss the goal.
    expect(chance).toBeGreaterThan(0.95);

    await vscode.retype(file, 'loss 5%', 'value >= 95%');
    await vscode.save(file);
    await vscode
      .lens(`δ = ${shown(admissibleDelta(AISLE, solved, 0.95))} · chance ${rounded(chance)} → 0.95`)
      .waitFor();
    await user.photograph('delta');

    await vscode.clickLens('Report');
    await user.reportIsDone();
    await user.photograph('report');
    await user.scrollReportTo('Step by step');
    const steps = user
      .report()
      .getByRole('table', { name: /likeliest way to fail/ })
      .locator('tbody tr');
    expect(await steps.allInnerTexts()).toEqual([
      expect.stringMatching(/open=false.*look.*wall/s),
      expect.stringContaining('detour'),
    ]);
    await user.photograph('trace');

    await vscode.open(file);
    await vscode.retype(file, 'value >= 95%', 'value >= 95%\nrequire delta >= 0.1');
    await vscode.save(file);
    await user.mend(file, 'require delta', 'Harden until the requirement is met');
    const hardened = controllerIn(vscode.read(file), 'HardenedSolved');
    const tolerated = admissibleDelta(AISLE, hardened, 0.95);
    expect(tolerated).toBeGreaterThan(0.1);
    await vscode.lens(`δ = ${shown(tolerated)}`).waitFor();
    await user.photograph('hardened');
  });
});

describe('a health economist', () => {
  const vscode = useVsCode({ files: {}, viewport });
  const user = userOf(vscode, 'economist');
  const [file, text] = ['screening.leeway', textOf('trial-counts', 'screening.leeway')];
  const deltaOf = (name, confidence) => shown(admissibleDelta(screening(confidence), controllerIn(text, name), 19.5));

  test('ranks three strategies on the counts of a trial', WALK, async () => {
    const mistaken = text.replace('0.966184', '3.5%').replace('counts { positive: 174', '{ positive: 174');
    await user.draft(file, mistaken, /((?<=for )Screening|(?<=of )\w+|(?<=test \{ )positive)/);
    await user.mend(file, 'not a percentage', '0.966184');
    await user.mend(file, 'add up to 200', 'Read the numbers as counts');
    expect(vscode.read(file)).toBe(text);

    const [yearly, biennial] = ['Yearly', 'Biennial'].map((name) => deltaOf(name, 0.95));
    const untested = rounded(worstValue(screening(0.95), controllerIn(text, 'Never'), 0));
    await vscode.page.keyboard.press('Control+End');
    await vscode.lens(`δ = ${yearly}`).waitFor();
    await vscode.lens(`δ = ${biennial}`).waitFor();
    await vscode.lens(`misses the threshold: ${untested} < 19.5`).waitFor();
    await vscode.line(/when.well.*counts.*loses.[\d.]+.per.δ/).waitFor();
    await user.photograph('lenses');

    await vscode.command('Leeway: Show Report');
    await user.reportIsDone();
    await expect
      .poll(user.ranking)
      .toEqual([
        expect.stringMatching(`EveryYear[^]*${yearly}`),
        expect.stringMatching(`EveryOther[^]*${biennial}`),
        expect.stringMatching(/NoTest.*misses the threshold/s),
      ]);
    await user.photograph('ranking');
    await user.scrollReportTo('What matters');
    await user.photograph('rules');

    await vscode.open(file);
    await vscode.goTo(file, 'value >= 19.5 }\nrobustness NoTest');
    await vscode.type('confidence 99% ');
    await vscode.lens(`δ = ${deltaOf('Biennial', 0.99)}`).waitFor();
    await vscode.save(file);
    await vscode.retype(file, '99% value >= 19.5', '95% value >= 19.9');
    const supported = rounded(worstValue(screening(0.95), controllerIn(text, 'Biennial'), 0));
    await vscode.lens(`misses the threshold: ${supported} < 19.9`).waitFor();
    await user
      .report()
      .getByText(/About \d+ more samples/)
      .waitFor();
    await user.scrollReportTo('EveryOther');
    await user.photograph('thin');
  });
});

describe('a student', () => {
  const files = Object.fromEntries(['plant.pomdp', 'run7.pg'].map((name) => [name, textOf('solver-files', name)]));
  const vscode = useVsCode({ files, viewport });
  const user = userOf(vscode, 'student');
  const file = 'plant.leeway';
  const policy = controllerIn(
    'controller C {\nstart a\nnode a: wait { damp -> a, parched -> b }\nnode b: water -> a\n}',
    'C',
  );

  test("gets the δ of a solver's policy, saves its report and compares it with Solve", WALK, async () => {
    const nominal = worstValue(PLANT, policy, 0);
    await vscode.open('plant.pomdp');
    await vscode.lens('2 states').waitFor();
    await vscode.clickLens('Start a .leeway file');
    await user.question('Which policy').waitFor();
    await user.photograph('import');
    await vscode.pick('run7.pg');
    await vscode
      .lens(`δ = ${shown(admissibleDelta(PLANT, policy, 0.95 * nominal))} · value ${rounded(nominal)}`)
      .waitFor();

    await vscode.command('Leeway: Worst Value');
    await vscode.page.getByText('How far each probability').waitFor();
    await vscode.type('0.1\n');
    await user.toast(`${rounded(nominal)} → ${rounded(worstValue(PLANT, policy, 0.1))}`).waitFor();
    await user.photograph('worst');

    await vscode.retype(file, 'loss 5%', 'threshold 13');
    await vscode.save(file);
    await user.mend(file, 'a bound on the value', 'value >=');
    const imported = shown(admissibleDelta(PLANT, policy, 13));
    await vscode.lens(`δ = ${imported}`).waitFor();

    await vscode.clickLens(/^Solve$/);
    await vscode.line('no policy beats').waitFor();
    const text = await vscode.save(file);
    const solved = controllerIn(text, /controller (\w+) for \w+ \{/.exec(text)[1]);
    await vscode.retype(file, 'loss 5%', 'value >= 13');
    await vscode.command('Leeway: Show Report');
    await user.reportIsDone();
    await expect
      .poll(user.ranking)
      .toEqual([shown(admissibleDelta(PLANT, solved, 13)), imported].map((delta) => expect.stringContaining(delta)));
    await user.photograph('compared');

    await vscode.command('Leeway: Save Report');
    expect(await user.saved('plant.html')).toContain('wait_moist');
    await user.photograph('saved');
  });
});
