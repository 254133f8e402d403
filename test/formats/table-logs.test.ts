// Long form, logs of samples, and their groups.
import { describe, expect, test } from 'vitest';
import { fingerprint } from '../../src/analysis/study/fingerprint.js';
import { applied, diagnose, fires, open, readerOf } from '../language/check.js';
import { read, refusal, samples, weld, WELD_COUNTS, WELD_SENSOR } from './tables.js';

const log = (header: string, line: (truth: string, seen: string) => string) =>
  `${header}\n${samples(WELD_COUNTS, line)}`;
const LONG = 'sound,sound,948\nsound,cracked,2\ncracked,sound,30\ncracked,cracked,20';

test.each([
  `true,predicted,count\n${LONG}`,
  `y_test,y_pred,0\n${LONG}`,
  `weld,pred_label,n\n${LONG}`,
  '"","Prediction","Reference","Freq"\n"1","sound","sound",948\n"2","cracked","sound",2\n"3","sound","cracked",30\n"4","cracked","cracked",20',
  'count;label;output\n20;cracked;cracked\n30;cracked;sound\n2;sound;cracked\n948;sound;sound',
  'actual,predicted,site,count\nsound,sound,a,474\nsound,cracked,a,1\ncracked,sound,a,15\ncracked,cracked,a,10\nsound,sound,b,474\nsound,cracked,b,1\ncracked,sound,b,15\ncracked,cracked,b,10',
  log('actual,predicted', (truth, seen) => `${truth},${seen}`),
  log('Trial of May\n\nfile,prediction,pred_score,label', (truth, seen) => `a.png,${seen},0.5,${truth}`),
  log('id;Truth;Pred;score', (truth, seen) => `1;${truth};${seen};0,5`),
  log('observed\tpredicted\tcorrect', (truth, seen) => `${truth}\t${seen}\t${truth === seen}`),
  log('actual,predicted,sound,cracked', (truth, seen) => `${truth},${seen},1,0`),
  log('"truth","estimate"', (truth, seen) => `"7","${truth}","${seen}"`),
  log('| true | pred |\n|---|---|', (truth, seen) => `| ${truth} | ${seen} |`),
])('reads %#', async (csv) => {
  const { sensor, codes, trials } = await read(csv);
  expect([sensor, codes]).toEqual([WELD_SENSOR, []]);
  expect(trials!.flat().sort((a, b) => a - b)).toEqual([2, 20, 30, 948]);
});

test('a class that was never reported has a count of 0', async () => {
  const { trials, note } = await read(
    'actual,predicted\nsound,sound\nsound,sound\ncracked,sound',
    weld(undefined, 'sound, cracked', 'sound, cracked, unsure'),
  );
  expect(trials).toEqual([
    [2, 0],
    [1, 0],
  ]);
  expect(note).toContain("No row has 'unsure' as its outcome");
});

test('a column that numbers the rows is no count', async () => {
  const rows = samples(WELD_COUNTS, (truth, seen) => `${truth},${seen}`)
    .trim()
    .split('\n');
  const { sensor } = await read(`n,actual,predicted\n${rows.map((row, index) => `${index + 1},${row}`).join('\n')}`);
  expect(sensor).toEqual(WELD_SENSOR);
});

describe('columns that the headings do not tell', () => {
  test('are named by a fix', async () => {
    const { csv, fixed } = await refusal('counts/column', `«Var1»,Var2,Freq\n${LONG}`);
    expect(fixed).toEqual(['Var1 -> Var2', 'Var2 -> Var1'].map((pair) => weld(`counts from "m.csv" using ${pair}`)));
    expect((await read(csv, fixed[0])).sensor).toEqual(WELD_SENSOR);
  });

  test('are not guessed among two classifiers', async () => {
    const { csv, fixed } = await refusal(
      'counts/column',
      log('«actual»,pred old,pred new', (truth, seen) => `${truth},sound,${seen}`),
    );
    expect(fixed[1]).toContain('using actual -> "pred new"');
    expect((await read(csv, fixed[1])).sensor).toEqual(WELD_SENSOR);
  });

  test('are not guessed from the name of a variable, beside a column that fits too', async () => {
    const text = weld().replace('states sound, cracked', 'var weld: {sound, cracked}  var range: 1..2');
    const { fixed } = await refusal(
      'counts/column',
      log('«range»,klasse,predicted', (truth, seen) => `1,${truth},${seen}`),
      text,
    );
    expect(fixed[1]).toContain('using klasse -> predicted');
  });

  test('are told by labels that fit one way', async () => {
    const { sensor } = await read(
      'a,b\nloud,cracked\nquiet,sound\nquiet,cracked',
      weld(undefined, 'sound, cracked', 'quiet, loud'),
    );
    expect(sensor.cracked).toEqual({ quiet: 0.5, loud: 0.5 });
  });
});

test.each([
  ['label', 'actual,predicted\nsound,sound\nsound«»,\ncracked,sound', 'must name its observation'],
  ['label', 'actual,predicted\nsound,sound\n«craked»,sound\nsound,sound', "Did you mean 'cracked'?"],
  ['label', 'y_true,y_pred\n0,«0»\n1,1\n0,1', 'Save the log with names'],
  ['layout', 'actual,predicted\nsound,sound\nsound,sound\nsound,sound,«x»', 'more cells'],
  [
    'layout',
    'actual,predicted,count\nsound,sound,7\n«sound»,sound,9\ncracked,sound,2',
    'may not be a column of counts',
  ],
  ['layout', `actual,predicted,«aantal»\n${LONG}`, "give their column the heading 'count'"],
  ['not-a-count', 'actual,predicted,count\nsound,sound,«-1»\nsound,cracked,2', 'negative'],
  ['transposed', `«true»,predicted,count\n${LONG}`, 'cannot transpose it', 'by columns'],
  [
    'column',
    `«true»,predicted,count\n${LONG}`,
    "the column 'site', but the header has 'true', 'predicted', 'count'",
    'where site = 1',
  ],
  ['column', `«true»,predicted,count\n${LONG}`, "the column 'guess'", 'using `true` -> guess'],
])('counts/%s: %j', async (code, csv, says, clause = '') =>
  expect((await refusal(`counts/${code}`, csv, weld(`counts from "m.csv" ${clause}`))).message).toContain(says),
);

describe('groups', () => {
  const BY_RANGE = {
    near: { false: { false: 100 }, true: { true: 99, false: 1 } },
    far: { false: { false: 95, true: 5 }, true: { true: 60, false: 40 } },
  };
  const logOf = (names = ['near', 'far']) =>
    'true,predicted,bin\n' +
    Object.values(BY_RANGE)
      .map((counts, index) => samples(counts, (truth, seen) => `${truth},${seen},${names[index]}`))
      .join('');
  const CSV = logOf();
  const car = (clause: string, range = '{near, far}') => `pomdp Car {
  discount 0.9
  var blocked: bool
  var range: ${range}
  actions look[2]
  observations \`false\`, \`true\`
  initial uniform
  transition any -> stay
  observe look[i] -> ${clause}
}
controller C for Car { start n  node n: look[0] -> n }
robustness B of C { loss 5% }
`;
  const from = (clause: string, range?: string) => car(`counts from "m.csv" ${clause}`, range);
  const found = async (csv: string, text: string, ranges = ['near', 'far']) => {
    const { sensor, codes } = await read(csv, text);
    return [...ranges.map((range) => sensor[`blocked=true, range=${range}`].true), ...codes];
  };

  test('a rule takes one of them', async () => {
    expect(await found(CSV, from('where bin = "Far"'))).toEqual([0.6, 0.6]);
    expect(await found(CSV, from('where bin == near'))).toEqual([0.99, 0.99]);
    expect(await found(logOf(['0.0', '1.0']), from('where bin = 1 - i'))).toEqual([0.6, 0.6]);
  });

  test('or the one of each state', async () => {
    expect(await found(CSV, from('where bin = range'))).toEqual([0.99, 0.6]);
    expect(await found(logOf(['10', '20']), from('where bin = 10 * range - 10', '2..3'), ['2', '3'])).toEqual([
      0.99, 0.6,
    ]);
  });

  test('each is a trial of its own, once, and keeps the outcomes of the others', async () => {
    const { trials, note } = await read(CSV, from('where bin = range'));
    expect(trials!.map(String).sort()).toEqual(['1,99', '100,0', '40,60', '95,5']);
    expect(note).toContain("blocked = true is seen as true 60 of 100 times where bin is 'far'");
  });

  test('of two columns', async () => {
    const csv = CSV.replace('bin', 'bin,site').replace(/(near|far)\n/g, '$1,a\n') + 'true,false,far,b\n'.repeat(50);
    expect(await found(csv, from('where site = "a" and bin = range'))).toEqual([0.99, 0.6]);
  });

  test('of matrices under one header', async () => {
    const csv = 'bin,actual,false,true\nnear,false,100,0\nnear,true,1,99\nfar,false,95,5\nfar,true,40,60';
    expect(await found(csv, from('where bin = range'))).toEqual([0.99, 0.6]);
    expect((await refusal('counts/label', csv.replace('near,true', '«near»,true'), from(''))).message).toContain(
      "with 'where'",
    );
    await refusal('counts/layout', csv.replace('far,true', '«»,true'), from('where bin = range'));
  });

  test('that differ are not pooled silently', async () => {
    await fires('counts/pooled', car('«counts from "m.csv"»'), {
      says: "true is seen as false 40 of 100 times for 'far', and 1 of 100 times for the others",
      fixes: ['where bin = range', 'where bin = "far"', 'where bin = any'],
      others: { 'm.csv': CSV },
      atOnce: true,
    });
    expect(await found(CSV, from('where bin = any'))).toEqual([0.795, 0.795]);
  });

  test('that are alike are pooled, unless a variable has their name', async () => {
    const rows = samples(BY_RANGE.far, (truth, seen) => `${truth},${seen},near\n${truth},${seen},far`);
    expect(await found(`true,predicted,fold\n${rows}`, from(''))).toEqual([0.6, 0.6]);
    expect(await found(`true,predicted,range\n${rows}`, from(''))).toEqual([0.6, 0.6, 'counts/pooled']);
  });

  test('that the file lacks are an error where they are needed', async () => {
    const others = { 'm.csv': CSV };
    await fires('counts/group', from('where «bin = "mid"»'), {
      says: "The file has 'near', 'far'",
      others,
      atOnce: true,
    });
    await fires('counts/group', from('where «bin = range»', '{near, mid, far}'), {
      says: "no rows where bin is 'mid'",
      others,
    });
  });

  test('are put in quotes by a fix', async () => {
    const [{ fixes }] = await diagnose(from('where bin = far', '0..1'), { 'm.csv': CSV });
    expect(applied(from('where bin = far', '0..1'), fixes![0])).toBe(from('where bin = "far"', '0..1'));
  });

  test('are part of the fingerprint, as each sample is', async () => {
    const of = async (clause: string, csv = CSV) =>
      fingerprint((await open(from(clause), { 'm.csv': csv })).blocks[0], readerOf({}));
    const prints = await Promise.all([
      of(''),
      of('', `${CSV}true,true,far\n`),
      of('where bin = "far"'),
      of('where bin = "near"'),
      of('using "true" -> "predicted"'),
      of('using "predicted" -> "true"'),
    ]);
    expect(new Set(prints).size).toBe(6);
    expect(await of('', CSV.replaceAll('\n', '\r\n'))).toBe(prints[0]);
    const bare = (direction: string) => open(weld(`counts from "m.csv" by ${direction}`), { 'm.csv': '1,2\n3,4' });
    expect((await bare('rows')).models[0].inputs()).not.toEqual((await bare('columns')).models[0].inputs());
  });
});
