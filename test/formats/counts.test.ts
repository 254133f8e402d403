// Confusion matrices as people save them.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkTableFiles } from '../../src/language/checks/measured.js';
import { createLeewayServices } from '../../src/language/services.js';
import {
  compile,
  diagnose,
  factored,
  fires,
  flat,
  MAIN,
  marked,
  pathOf,
  readerOf,
  rowOf,
  unmarked,
} from '../language/check.js';

const FLAT = flat('observe listen -> counts from "m.csv"');
const FACTORED = factored('var lit: bool\n  observe go -> counts from "m.csv"');

async function trialsOf(csv, text = FLAT) {
  const { model } = await compile(text, {}, { 'm.csv': csv });
  return { counts: model.measurements.trials.map(({ counts }) => counts), pomdp: model.pomdp };
}

test.each([
  ',near,far\nleft,1200,13\nright,0,95\n',
  'actual;Near;FAR\r\n Left ;1.200;13\r\n\r\n;;\r\nright;0;95\r\n',
  '\tnear\tfar\rleft\t1,200\t13\rright\t0\t95',
  'sep=;\n;near;far\nleft;1 200;13,0\nright;0;95',
  'Trial 2, made in March\n\n"true\\predicted","near","far"\n"left","1,200","13"\n"right",0,95\n\nSource: the lab',
  ',near,far,All\nleft,1200,13,1213\nright,0,95,95\nAll,1200,108,1308',
  '"near","far"\n"left",1200,13\n"right",0,95',
  'Predicted,near,far\nActual,,\nleft,1200.0,13.0\nright,0.0,9.5e+01',
  ',state,near,far\n0,left,1200,13\n1,right,0,95',
  ',,Predicted,\n,,near,far,\nActual,left,1’200,13,\n,right,0,95,',
  'state, "near", "far"\nleft, 1200, 13\nright, 0, 95',
  ',left,right,All\nnear,1200,0,1200\nfar,13,95,108\nAll,1213,95,1308',
])('reads %j', async (csv) => {
  const { counts, pomdp } = await trialsOf(csv);
  expect(counts).toEqual([
    [1200, 13],
    [0, 95],
  ]);
  expect(rowOf(pomdp, 'right', 'listen').seen).toEqual({ far: 1 });
});

test('a wide empty margin is passed over', async () => {
  const margin = ','.repeat(20_000);
  const { counts } = await trialsOf(`${margin},near,far\n${margin}left,1,2\n${margin}right,3,4`);
  expect(counts.flat()).toEqual([1, 2, 3, 4]);
});

test.each([
  [
    '\tnear\tfar\nleft\t948\t2\nright\t30\t20.125',
    "'20.125' on line 3 of 'm.csv' is read as 20125, but it could be the decimal number 20.125.",
  ],
  [';near;far\nleft;1,200;2\nright;30;20', 'read as 1200, but it could be the decimal number 1.2.'],
  [';near;far\nleft;1.200;2\nright;30;2.000.000', undefined],
  [',near,far\nleft,"1,200",2\nright,30,20', undefined],
])('a mark in %j that may be a decimal one is warned of', async (csv, says) => {
  const warning = { code: 'counts/thousands-mark', severity: 'warning', message: expect.stringContaining(says ?? '') };
  expect(await diagnose(FLAT, { 'm.csv': csv })).toMatchObject(says ? [warning] : []);
});

test('rows and columns come in any order', async () => {
  const { pomdp } = await trialsOf(',far,near\nright,3,1\nleft,1,9');
  expect(rowOf(pomdp, 'left', 'listen').seen).toEqual({ near: 0.9, far: 0.1 });
  expect(rowOf(pomdp, 'right', 'listen').seen).toEqual({ near: 0.25, far: 0.75 });
});

test.each([
  ['x,0,1,2\n2,1,1,2\n0,4,0,0\n1,0,4,0', { 'mark[0]': 0.25, 'mark[1]': 0.25, 'mark[2]': 0.5 }],
  ['Lit,mark[2],mark_0\nFalse,1,3\nTrue,3,1', { 'mark[0]': 0.25, 'mark[2]': 0.75 }],
])('the corner of %j names a variable', async (csv, seen) => {
  expect(rowOf((await trialsOf(csv, FACTORED)).pomdp, 'x=2, lit=true', 'go').seen).toEqual(seen);
});

test('a name wins over a total', async () => {
  const { counts } = await trialsOf(',near,all\nleft,1,2\nright,3,4', FLAT.replace('far', 'all'));
  expect(counts.flat()).toEqual([1, 2, 3, 4]);
});

describe('a fault is marked at its cell, and at the path', () => {
  /** By what the message says. */
  const FIXES = {
    proportion: ['probabilities from'],
    'with names': ['by rows', 'by columns'],
    'with no labels': ['by rows', 'by columns'],
    "Write 'by columns'": ['by columns'],
    "Write 'by rows'": ['by rows'],
  };

  test.each([
    ['not-a-count', ',near,far\nleft,«0.87»,0.13\nright,0.1,0.9', 'proportion'],
    ['not-a-count', ';near;far\nleft;1;0\nright;«0,1»;0,9', 'proportion'],
    ['not-a-count', ',near,far\nleft,«87%»,13%\nright,10%,90%', 'proportion'],
    ['not-a-count', ';near;far\nleft;100;0\nright;«87,125»;12,875', 'proportion'],
    ['not-a-count', ',near,far\nleft,«87.000»,23.000\nright,5.000,45.000', '87000 or 87'],
    ['not-a-count', ';near;far\nleft;«87,000»;23,000\nright;5,000;45,000', '87000 or 87'],
    ['not-a-count', ',near,far\nleft,1,2\n"right","3",«"n/a"»', 'not a count'],
    ['not-a-count', ',near,far\nleft,«»,2\nright,3,4', 'empty'],
    ['not-a-count', ',near,far\nleft,1,«-2»\nright,3,4', 'negative'],
    ['label', '"é ""x""\n",near,far\r\nleft,1,2\r\n«rihgt»,3,4', "no state 'rihgt'. Did you mean 'right'?"],
    ['label', ',near,«distant»\nleft,1,2\nright,3,4', "The choices are 'near', 'far'"],
    ['label', ',near,far\nleft,1,2\n«Left»,3,4', 'twice'],
    ['label', ',«0»,1\n0,1,2\n1,3,4', 'with names'],
    ['transposed', ',left,right\n«near»,1,2\nfar,3,4', "Write 'by columns'", FLAT.replace('.csv"', '$& by rows')],
    ['transposed', ',«near»,far\nleft,1,2\nright,3,4', "Write 'by rows'", FLAT.replace('.csv"', '$& by columns')],
    ['label', ',left,«rihgt»\nnear,1,2\nfar,3,4', "no state 'rihgt'"],
    ['not-a-count', ',near,far\nleft,1«»\nright,3,4', 'empty'],
    ['total', ',left,right\nnear,1,2\nfar,3,4\nTotal,4,«7»', 'add up to 6'],
    ['total', ',near,far,Total\nleft,1,2,3\nright,3,4,«8»', 'add up to 7'],
    ['layout', ',near,far\nleft,1,200,«13»\nright,3,4', 'more cells'],
    ['layout', '«87,13»\n5,95', 'with no labels'],
    ['layout', ',near,far\n«"left,1,2»\nright,3,4', 'never closed'],
    ['layout', '«»', 'no table'],
    [
      'label',
      '«»,0,1\n0,1,2\n1,3,4',
      "must name the variable that labels the rows. The choices are 'x', 'lit'",
      FACTORED,
    ],
    ['label', 'x,0,1\n0,1,2\n«3»,3,4', "no value of 'x' '3'", FACTORED],
  ])('%s: %j', async (code, expected, says, text = FLAT) => {
    const csv = unmarked(expected);
    const [inFile] = (await diagnose(text, { 'm.csv': csv })).filter(({ place }) => place.file === pathOf('m.csv'));
    expect([inFile.code, marked(csv, inFile)]).toEqual([`counts/${code}`, expected]);
    const expectation = { says, fixes: FIXES[says], others: { 'm.csv': csv }, atOnce: true };
    await fires('import/has-errors', text.replace('"m.csv"', '«$&»'), expectation);
  });

  test('a missing file', () =>
    fires('import/missing-file', FLAT.replace('"m.csv"', '«"n.csv"»'), {
      others: { 'm.csv': ',near,far\nleft,1,2\nright,3,4' },
      fixes: ['"m.csv"'],
    }));
});

test.each([
  [',near,far\nleft,1,2', "no row 'right'"],
  ['seen,left\nnear,1\nfar,2', "no column 'right'"],
  [',near,far\nleft,1,2\nright,0,0', 'all 0'],
])('%j is at fault only if its row is needed', async (csv, says) => {
  expect(await diagnose(FLAT, { 'm.csv': csv })).toMatchObject([{ message: expect.stringContaining(says) }]);
  expect(await diagnose(FLAT.replace('listen ->', 'listen when left ->'), { 'm.csv': csv })).toEqual([]);
});

test('any grid of cells is read, or refused at a place in its file', async () => {
  const cell = fc.constantFrom('', '', 'near', 'far', 'left', 'right', 'Total', '0', '7', '1.000', '"', '"a,b"', '#');
  const grid = fc.array(fc.array(cell, { maxLength: 6 }), { maxLength: 5 });
  const files = { 'main.leeway': FLAT, 'm.csv': '' };
  const { Sources } = createLeewayServices(readerOf(files)).shared.workspace;
  const model = Sources.documentAt(MAIN).parseResult.value.models[0];
  fc.assert(
    fc.property(grid, fc.constantFrom(',', ';'), (rows, separator) => {
      files['m.csv'] = rows.map((cells) => cells.join(separator)).join('\n');
      Sources.forget([pathOf('m.csv')]);
      const first = checkTableFiles(model).find(({ severity }) => severity === 'error');
      if (first) expect(first.place.file).toBe(pathOf('m.csv'));
    }),
    { seed: 1, numRuns: 3000 },
  );
});
