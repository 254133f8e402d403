// Which side of a confusion matrix is the truth. Of 50 cracked parts 20 are found, and 22 parts in all are called cracked.
import { describe, expect, test } from 'vitest';
import { fingerprint } from '../../src/analysis/study/fingerprint.js';
import { scratch } from '../cli/support.js';
import { compile, diagnose, factored, fires, flat, open, readerOf, rowOf } from '../language/check.js';

const WELD = `pomdp Weld {
  discount 1
  states sound, cracked
  actions look, pass, reject
  observations sound, cracked
  initial uniform
  transition any -> stay
  observe any -> counts from "m.csv"
  reward reject when state(cracked): 2
}
controller Once for Weld {
  start see
  node see: look { sound -> ok, cracked -> no }
  node ok: pass -> ok
  node no: reject -> no
}
robustness Found of Once { horizon 2  loss 90% }
`;
const [BY_ROWS, BY_COLUMNS] = [20 / 22, 20 / 50].map((share) => expect.closeTo(share, 9));

const weld = (by = '') => WELD.replace('"m.csv"', `"m.csv" ${by}`);
const cornered = (corner: string) => `${corner},sound,cracked\nsound,948,30\ncracked,2,20`;
const PLAIN = cornered('');
const titled = (title: string) => `${title}\n${PLAIN}`;

async function reading(csv: string, by = '') {
  const { pomdp, program } = await compile(weld(by), {}, { 'm.csv': csv });
  const found = rowOf(pomdp, 'cracked', 'look').seen.cracked;
  return [found, ...program.diagnostics.map(({ code }) => code)];
}

describe('a heading tells the direction', () => {
  test.each([
    ['Map \\ Reference', 'Reference \\ Map'],
    ['predicted/actual', 'true/rated'],
    ['Radar \\ Ground truth', 'Ground truth \\ Radar'],
    ['Predicted \\ Observed', 'Observed \\ Predicted'],
    ['Observed \\ Actual', 'Actual \\ Observed'],
    ['observation|state', 'state|observation'],
    ['y_pred \\ y_test', 'y_test \\ y_pred'],
    ['Output Class / Target Class', 'Target Class / Output Class'],
    ['Actual → / Predicted ↓', 'Predicted → Actual ↓'],
    ['Actual (columns) vs predicted (rows)', 'Predicted (cols) / true (rows)'],
    ['PredictedClass', 'TrueClass'],
    ['predicted_label', 'ground_truth'],
    ['PREDICTEDCLASS', 'GroundTruth'],
    ['yPred', 'y.true'],
    ['class_pred', 'Reference.data'],
    ['Prediction', 'Truth'],
    ['Classified as', 'Actual species'],
    ['Map', 'Gold standard'],
  ])('in the corner: %s, %s', async (columns, rows) => {
    expect(await reading(cornered(columns))).toEqual([BY_COLUMNS]);
    expect(await reading(cornered(rows))).toEqual([BY_ROWS]);
  });

  test.each([
    ['Rows: predicted; columns: actual', 'Rows: actual; columns: predicted'],
    ['# rows = map, columns = reference', '# rows = reference, columns = map'],
    ['Each column is a true class', 'Each row represents the instances in an actual class'],
    ['Predictions in rows', 'Predictions are shown in the columns'],
    ['Rows and columns are predicted and actual classes', 'Rows actual columns predicted'],
    ['Rows: what the camera said, columns: the truth', 'Columns: what the camera said, rows: the truth'],
    ['Confusion matrix (Predicted \\ Actual)', 'Confusion matrix (Actual\\Predicted)'],
  ])('in a note above or below: %s', async (columns, rows) => {
    for (const place of [titled, (note: string) => `${PLAIN}\n\n${note}`]) {
      expect(await reading(place(columns))).toEqual([BY_COLUMNS]);
      expect(await reading(place(rows))).toEqual([BY_ROWS]);
    }
  });

  test.each([
    ',Reference\nPrediction,sound,cracked\nsound,948,30\ncracked,2,20',
    ',Truth,\n,sound,cracked\nsound,948,30\ncracked,2,20',
    'Actual,sound,cracked\nPredicted,,\nsound,948,30\ncracked,2,20',
    'y_true,sound,cracked\nrow_0\nsound,948,30\ncracked,2,20',
    ',,sound,cracked\nPredicted,sound,948,30\n,cracked,2,20',
    ',Prediction,sound,cracked\n0,sound,948,30\n1,cracked,2,20',
  ])('as R, pandas and spreadsheets lay it out: %j', async (csv) => expect(await reading(csv)).toEqual([BY_COLUMNS]));
});

describe('where nothing tells for sure', () => {
  test.each([
    PLAIN,
    cornered('class'),
    cornered('Model A'),
    cornered('Map 3'),
    cornered('Predicted vs actual'),
    cornered('Expected \\ Actual'),
    titled('Predicted vs actual'),
    titled('Trial of March, reference data'),
    titled('Rows with no prediction were dropped'),
    titled('Predictions on the test rows'),
    titled('Rows and columns are the true classes'),
    titled('From C:predictions\\run.csv'),
    `Rows are actual\n${cornered('Predicted')}`,
  ])('%j is read by rows, with a warning', async (csv) =>
    expect(await reading(csv)).toEqual([BY_ROWS, 'counts/direction']),
  );

  test('a word that fields use either way is followed, with a warning', async () =>
    expect(await reading(cornered('Observed'))).toEqual([BY_COLUMNS, 'counts/direction']));

  test('the warning has both fixes', () =>
    fires('counts/direction', WELD.replace('counts from "m.csv"', '«$&»'), {
      says: 'cracked is seen as cracked 20 of 22 times',
      fixes: ['"m.csv" by rows\n', '"m.csv" by columns\n'],
      others: { 'm.csv': PLAIN },
      atOnce: true,
    }));
});

describe('the rule', () => {
  test('decides', async () => {
    expect(await reading(PLAIN, 'by rows')).toEqual([BY_ROWS]);
    expect(await reading(PLAIN, 'by columns')).toEqual([BY_COLUMNS]);
    expect(await reading(cornered('Observed'), 'by rows')).toEqual([BY_ROWS]);
  });

  test('overrules a heading, with a warning', async () => {
    expect(await reading(cornered('Predicted'), 'by rows')).toEqual([BY_ROWS, 'counts/heading']);
    await fires('counts/heading', weld('by columns').replace(/counts from.*/, '«$&»'), {
      says: "According to 'Actual' in the table, each row is one true state",
      fixes: ['"m.csv" by rows\n'],
      others: { 'm.csv': cornered('Actual') },
    });
  });

  test('and so do labels that fit one way only', async () => {
    const found = await diagnose(flat('observe listen -> counts from "m.csv"'), {
      'm.csv': 'Prediction,near,far\nleft,1,2\nright,3,4',
    });
    expect(found).toMatchObject([{ code: 'counts/heading', message: expect.stringContaining('read by rows') }]);
  });

  test('may turn a table whose corner names a variable', async () => {
    const files = { 'm.csv': 'x,0,1,2\n0,1,0,0\n1,3,4,0\n2,0,0,4' };
    for (const [by, share] of [
      ['', 1],
      ['by columns', 0.25],
    ]) {
      const text = factored(`var lit: bool\n  observe go -> counts from "m.csv" ${by}`);
      const { pomdp, program } = await compile(text, {}, files);
      expect([rowOf(pomdp, 'x=0, lit=true', 'go').seen['mark[0]'], program.diagnostics]).toEqual([share, []]);
    }
  });

  test('that turns a table makes other trials of it', async () => {
    const text = weld('by rows').replace('observe any', 'observe look -> counts from "m.csv" by columns\n  $&');
    const { model } = await compile(text, {}, { 'm.csv': PLAIN });
    expect(model.measurements!.trials.map(({ counts }) => counts.join()).sort()).toEqual([
      '2,20',
      '30,20',
      '948,2',
      '948,30',
    ]);
  });

  test.each(['«by column»', '«bycol»', '«columnwise»'])('is helped from %s', (by) =>
    fires('syntax/unexpected', weld(by), { fixes: ['"m.csv" by columns\n'], others: { 'm.csv': PLAIN } }),
  );

  test('leaves its words free as names', async () => {
    const text = flat('const by = 1  const rows = by  const columns = rows\n  reward any: columns');
    expect(await diagnose(text)).toEqual([]);
  });
});

describe('fingerprints', () => {
  const of = async (csv: string, by = '') =>
    fingerprint((await open(weld(by), { 'm.csv': csv })).blocks[0], readerOf({}));

  // The literals are from a release that read every table by rows.
  test('stay where the table is read as before', async () => {
    expect([await of(PLAIN), await of(PLAIN, 'by rows')]).toEqual(['7031c3264fb965d7', '7031c3264fb965d7']);
    expect(await of(cornered('Actual'))).toBe('52bb1de4cb8dc441');
    expect(await of(cornered('Map \\ Reference'), 'by rows')).toBe('f1924e8dae45c30a');
  });

  test('change where it is turned', async () => {
    expect(await of(cornered('Map \\ Reference'))).not.toBe('f1924e8dae45c30a');
    expect(await of(titled('Rows are predictions'))).toBe(await of(PLAIN, 'by columns'));
    expect(await of(PLAIN, 'by columns')).not.toBe('7031c3264fb965d7');
  });
});

test.each([
  'run',
  'evaluate --delta 0',
  'simulate --episodes 2',
  'harden --timeout 1',
  'solve --name Found --timeout 1',
])('%s says how the table was read, and warns', (command) => {
  const { json } = scratch({ 'w.leeway': WELD, 'm.csv': PLAIN }).leeway(`${command} w.leeway --json`);
  expect(json.results[0].notes).toContain("'m.csv' is read by rows: cracked is seen as cracked 20 of 22 times.");
  expect(json.diagnostics.map(({ code }) => code)).toContain('counts/direction');
});
