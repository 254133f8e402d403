// Matrices as tools and people lay them out.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkTableFiles } from '../../src/language/checks/measured.js';
import { asInputErrors } from '../../src/language/compile/fault.js';
import { createLeewayServices } from '../../src/language/services.js';
import { attempt, InputError } from '../../src/model/diagnostic.js';
import { scratch } from '../cli/support.js';
import { applied, diagnose, fires, MAIN, pathOf, readerOf } from '../language/check.js';
import { read, refusal, weld, WELD_SENSOR } from './tables.js';

const by = (direction: string, ...names: string[]) => weld(`counts from "m.csv" by ${direction}`, ...names);

test.each([
  ',Predicted Sound,Predicted Cracked\nActual Sound,948,2\nActual Cracked,30,20',
  ',true_sound,true_cracked\npred_sound,948,30\npred_cracked,2,20',
  '"","predicted.as.sound","predicted.as.cracked"\n"sound",948,2\n"cracked",30,20',
  ',sound,cracked\nPred: sound,948,30\nPred: cracked,2,20',
  ',sound (actual),cracked (actual)\nsound (predicted),948,30\ncracked (predicted),2,20',
  ',PredictedSound,PredictedCracked\nTrueSound,948,2\nTrueCracked,30,20',
  'Predicted sound,Predicted cracked\n948,2\n30,20',
  'true_sound,true_cracked\n948,30\n2,20',
  '# Trial\n\n| actual \\ predicted | sound | cracked |\n|---|--:|:-:|\n| **sound** | 948 | 2 |\n| **cracked** | 30 | 20 |\n\nBy the lab, in May.',
  'Predicted | sound | cracked\n--- | --- | ---\nsound | 948 | 30\ncracked | 2 | 20',
  'actual,sound,cracked,source\nsound,948,2,lab\ncracked,30,20,field',
  'actual,sound,checked by,cracked\nsound,948,,2\ncracked,30,Ann,20,to be repeated',
  'actual,sound,cracked,class.error\nsound,948,2,0.002\ncracked,30,20,0.6\nPrecision,0.97,0.91',
  'note,Predicted cracked,Predicted sound,\nlab,2,948,Actual sound\nfield,20,30,Actual cracked',
  'sound,cracked,actual\n948,2,sound\n30,20,cracked',
  ',sound,cracked,Predicted\n0,948,30,sound\n1,2,20,cracked',
  'actual, "sound", "cracked", "note"\n"sound", 948, 2, "lab, wet"\n "cracked", "30", 20, "field, dry"',
  'actual,sound,cracked\nsound,948 (99.8%),2 (0.2%)\ncracked,30 (60%),20 (40%)',
  '=== Confusion Matrix ===\n\n   a   b   <-- classified as\n  20  30 |   a = cracked\n   2 948 |   b = sound\n',
  'Confusion Matrix and Statistics\n\n          Reference\nPrediction sound cracked\n   sound     948      30\n   cracked     2      20\n\n   Accuracy : 0.968\n   95% CI : (0.9551, 0.978)',
  'Predicted  cracked  sound\nActual\ncracked         20     30\nsound            2    948',
])('reads %j', async (csv) => expect(await read(csv)).toMatchObject({ sensor: WELD_SENSOR, codes: [] }));

describe('labels', () => {
  test('may have punctuation', async () => {
    const csv = 'actual,Sea/background,"Ship, small (<5)"\nSea/background,9,1\n"Ship, small (<5)",1,3';
    const { trials } = await read(csv, weld(undefined, 'sea_background, `ship_small<5`'));
    expect(trials).toEqual([
      [9, 1],
      [1, 3],
    ]);
  });

  test('keep the signs that tell classes apart', async () => {
    const { message } = await refusal('counts/label', 'actual,«1.5»,2\n1.5,1,2\n2,3,4', weld(undefined, 'size[16]'));
    expect(message).toContain("no observation '1.5'");
  });

  test('may name the class of an observation', async () => {
    const text = weld(undefined, 'sound, cracked', 'seems_sound, seems_cracked');
    const { sensor } = await read('Predicted,sound,cracked\nsound,948,30\ncracked,2,20', text);
    expect(sensor.cracked).toEqual({ seems_sound: 0.6, seems_cracked: 0.4 });
  });

  test("that are the model's own names tell the direction, as they always did", async () => {
    const text = weld(undefined, 'sound, cracked', 'seen_sound, seen_cracked');
    const found = await read('Actual,sound,cracked\nseen_sound,948,30\nseen_cracked,2,20', text);
    expect([found.sensor.cracked.seen_cracked, found.codes]).toEqual([0.4, ['counts/heading']]);
  });

  test('that look like the header of a log are still labels', async () => {
    const { sensor } = await read(
      'state,detected,missed\nsound,1,3\ncracked,3,1',
      weld(undefined, 'sound, cracked', 'detected, missed'),
    );
    expect(sensor.cracked).toEqual({ detected: 0.75, missed: 0.25 });
  });

  test('that say one side twice leave the direction in doubt', async () => {
    const { codes } = await read(',pred_sound,pred_cracked\npred_sound,948,2\npred_cracked,30,20');
    expect(codes).toEqual(['counts/direction']);
  });

  test('that say their side are not overruled silently', async () => {
    const { codes } = await read(',true_sound,true_cracked\npred_sound,948,30\npred_cracked,2,20', by('rows'));
    expect(codes).toEqual(['counts/heading']);
  });

  test.each([
    'actual,sound,cracked,«unsure»\nsound,948,2,0\ncracked,30,20,7',
    'actual,sound,cracked,confused with\n«suond»,948,2,cracked\ncracked,30,20,sound',
    'actual,sound,cracked,«error»\nsound,948,2,0\ncracked,30,20,7',
  ])('that are unknown are no remarks: %j', (csv) => refusal('counts/label', csv));

  test('of numbers that are left out are named in the result', async () => {
    const { sensor, note } = await read('actual,sound,cracked,error\nsound,948,2,0.002\ncracked,30,20,0.6');
    expect([sensor, note]).toEqual([WELD_SENSOR, expect.stringContaining("'error' are treated as comments")]);
  });
});

describe('a grid without names', () => {
  test.each([
    '«948,2»\n30,20',
    '«9.480000000000000000e+02 2.000000000000000000e+00»\n3.000000000000000000e+01 2.000000000000000000e+01\n',
    '   «9.4800000e+02   2.0000000e+00»\n   3.0000000e+01   2.0000000e+01\n',
    '[[«948   2»]\n [ 30  20]]',
    'array([[«948.,   2.»],\n       [ 30.,  20.]], dtype=float32)',
    '«0,1»\n948,2\n30,20',
    'cracked,sound\n«20,30»\n2,948',
    '# cracked,sound\n«20,30»\n2,948',
  ])('%j needs a direction, and has a fix for each', async (marked) => {
    const { csv, message, fixed } = await refusal('counts/layout', marked);
    expect(message).toContain("add 'by rows'");
    expect(fixed).toEqual([by('rows'), by('columns')]);
    expect(await read(csv, fixed[0])).toMatchObject({ sensor: WELD_SENSOR, codes: [] });
    expect((await read(csv, fixed[1])).sensor.cracked.cracked).toBeCloseTo(20 / 22, 9);
  });

  test.each([
    ',«0»,1\n0,948,2\n1,30,20',
    ',«pred_0»,pred_1\ntrue_0,948,2\ntrue_1,30,20',
    '"",«"X1"»,"X2"\n"1",948,2\n"2",30,20',
  ])('may number its classes: %j', async (marked) => {
    const { csv, fixed } = await refusal('counts/label', marked);
    const { sensor, note } = await read(csv, fixed[0]);
    expect([sensor, note]).toEqual([WELD_SENSOR, expect.stringContaining('in the order of declaration')]);
  });

  test('passes over the observations of other sensors', async () => {
    const { sensor } = await read('948,2\n30,20', by('rows', 'sound, cracked', 'nothing, sound, cracked'));
    expect(sensor).toEqual(WELD_SENSOR);
  });

  test.each([
    ['«1,2,3»\n4,5,6', by('rows'), 'has 3 columns, but it needs 2'],
    ['«0»,948,2\n1,30,20', by('rows', 'sound, cracked', 'sound, cracked, unsure'), 'might hold row numbers'],
    ['1,2\n4,5,«6»', by('rows'), 'has 3 numbers'],
    ['«948,2»\n30,20', by('rows', 'sound, cracked', 'cracked, sound'), 'two different orders'],
  ])('%j must fit the model', async (csv, text, says) =>
    expect((await refusal('counts/layout', csv, text)).message).toContain(says),
  );
});

describe('tn, fp, fn, tp', () => {
  const FILES = [
    'tn,fp,fn,tp\n948,2,30,20',
    'model,TP,TN,FP,FN,f1\nnet,20,948,2,30,0.56',
    'metric,value\nTrue Positives,20\nFalse Positives,2\nTrue Negatives,948\nFalse Negatives,30',
  ];

  test.each(FILES)('%j follows names that tell the positive class', async (csv) => {
    const { sensor, codes } = await read(csv, weld(undefined, 'crack, no_crack', 'positive, negative'));
    expect([sensor.crack, codes]).toEqual([{ positive: 0.4, negative: 0.6 }, []]);
  });

  test('otherwise takes the second, and warns until the rule confirms it', async () => {
    expect(await read(FILES[0], weld(undefined, 'sound, cracked', 'cracked, sound'))).toMatchObject({
      sensor: WELD_SENSOR,
    });
    await fires('counts/direction', weld('«counts from "m.csv"»'), {
      says: 'with cracked as the positive class: cracked is seen as cracked 20 of 50 times',
      fixes: ['by rows'],
      others: { 'm.csv': FILES[0] },
    });
  });

  test('of several models needs one of them', async () => {
    const { csv, fixed } = await refusal(
      'counts/layout',
      'model,tn,fp,fn,tp\nold,1,1,1,1\nnew,«948»,2,30,20',
      by('rows'),
    );
    expect(fixed[1]).toContain('by rows where model = "new"');
    expect((await read(csv, fixed[1])).sensor).toEqual(WELD_SENSOR);
  });
});

describe('the corner', () => {
  const model = (variables: string) =>
    weld().replace('states sound, cracked', variables).replace('observations sound, cracked', 'observations seen[2]');

  test('need not name the only variable that has the labels', async () => {
    const { sensor } = await read(',0,1\nworn,1,3\nfresh,4,0', model('var lit: bool  var tyre: {fresh, worn}'));
    expect(sensor['lit=true, tyre=worn']).toEqual({ 'seen[0]': 0.25, 'seen[1]': 0.75 });
  });

  test('may name it among other words', async () => {
    const { sensor } = await read('true wet,0,1\n0,1,3\n1,4,0', model('var lit: bool  var wet: bool'));
    expect(sensor['lit=true, wet=false']).toEqual({ 'seen[0]': 0.25, 'seen[1]': 0.75 });
  });

  test('must name one of several', async () => {
    const { message } = await refusal(
      'counts/label',
      '«actual»,0,1\n0,1,3\n1,4,0',
      model('var lit: bool  var age: 0..5'),
    );
    expect(message).toContain('Several variables fit');
  });
});

test('a workbook is to be saved as CSV', () => {
  const workbook = 'PK\x03\x04\x14\x00\x06\x00[Content_Types].xml';
  const files = { 'w.leeway': weld('counts from "m.xlsx"'), 'm.xlsx': workbook, 'm.csv': '' };
  const { diagnostics } = scratch(files).leeway('check w.leeway --json').json;
  expect(diagnostics.map(({ message }) => message)).toContainEqual(
    expect.stringContaining('Save the sheet with the table as CSV'),
  );
});

test('shares lead to probabilities', async () => {
  const files = { 'm.csv': 'actual,sound,cracked\nsound,0.9,0.1\ncracked,0.6,0.4' };
  const [fix] = (await diagnose(weld(), files)).flatMap(({ fixes }) => fixes ?? []);
  expect(applied(weld(), fix)).toBe(weld('probabilities from "m.csv"'));
});

test.each([
  'counts from "m.csv" by rows',
  'probabilities from "m.csv"',
  'probabilities from "m.csv" by columns where n = 1',
  'counts from "m.csv" using actual -> pred where n = any',
])('under %s, any cells are read, or refused at a place', (outcome) => {
  const cell = fc.constantFrom(
    '',
    'sound',
    'cracked',
    'actual',
    'pred',
    'n',
    'tp',
    'Total',
    '0',
    '1',
    '0.5',
    '50%',
    'rest',
    '"',
    '#',
    '---',
  );
  const line = fc.oneof(
    fc.array(cell, { maxLength: 5 }),
    fc.constantFrom(
      ['actual', 'pred', 'n'],
      ['', 'sound', 'cracked'],
      ['sound', 'cracked', '1'],
      ['tn', 'fp', 'fn', 'tp'],
    ),
  );
  const files = { 'main.leeway': weld(outcome), 'm.csv': '' };
  const { Sources } = createLeewayServices(readerOf(files)).shared.workspace;
  const model = Sources.documentAt(MAIN).parseResult.value.models[0];
  fc.assert(
    fc.property(fc.array(line, { maxLength: 5 }), fc.constantFrom(',', '|', ' '), (rows, separator) => {
      files['m.csv'] = rows.map((cells) => cells.join(separator)).join('\n');
      Sources.forget([pathOf('m.csv')]);
      const found = attempt(() => asInputErrors({ file: MAIN }, () => checkTableFiles(model)));
      for (const { place, message } of found instanceof InputError ? found.diagnostics : found) {
        expect(place?.range).toBeDefined();
        expect(message).not.toMatch(/undefined|NaN/);
      }
    }),
    { seed: 1, numRuns: 300 * Number(process.env.LEEWAY_ROUNDS ?? 1) },
  );
});
