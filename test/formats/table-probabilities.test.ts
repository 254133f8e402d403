// Tables of probabilities, and tables in transitions.
import { describe, expect, test } from 'vitest';
import { scratch } from '../cli/support.js';
import { diagnose, fires } from '../language/check.js';
import { read, refusal, samples, weld } from './tables.js';

const EXACT = 'probabilities from "m.csv"';
const COUNTED = 'counts from "m.csv"';
const SHARES = { sound: { sound: 0.9, cracked: 0.1 }, cracked: { sound: 0.25, cracked: 0.75 } };
const wear = (outcome: string) => weld('uniform').replace('stay', outcome);

describe('a sensor', () => {
  test.each([
    'actual,sound,cracked\nsound,0.9,0.1\ncracked,.25,7.5e-1',
    'actual;sound;cracked\nsound;0,9;0,1\ncracked;0,25;0,75',
    'actual,sound,cracked,Total\nsound,90%,10 %,100%\ncracked,25%,75%,100%',
    'actual,sound,cracked,n\nsound,90,10,950\ncracked,25.0,75.0,50',
    'Predicted,sound,cracked\nsound,9/10,25%\ncracked,rest,0.75',
    'true,pred,probability\nsound,sound,0.9\nsound,cracked,0.1\ncracked,cracked,0.75\ncracked,sound,0.25',
  ])('reads %j as exact', async (csv) =>
    expect(await read(csv, weld(EXACT))).toMatchObject({ sensor: SHARES, trials: undefined, codes: [] }),
  );

  test('follows the sums where no heading tells, but warns, as it may be scaled by its readings', async () => {
    const found = await read(',sound,cracked\nsound,0.9,0.25\ncracked,0.1,0.75', weld(EXACT));
    expect(found).toMatchObject({ sensor: SHARES, codes: ['counts/direction'] });
  });

  test.each([
    ['sum', 'actual,sound,cracked\nsound,0.9,0.1\n«cracked»,0.25,0.74', "The row 'cracked' adds up to 0.99, not to 1."],
    ['sum', 'actual,sound,cracked\nsound,90%,10%\n«cracked»,25%,76%', 'adds up to 101, not to 100.'],
    ['sum', 'actual,sound,cracked\nsound,0.9,0.1\n«cracked»,25,75', 'adds up to 100, not to 1.'],
    ['sum', 'predicted,sound,«cracked»\nsound,0.9,0.25\ncracked,0.1,0.7', "The column 'cracked'"],
    ['sum', 'actual,sound,cracked\n«sound»,0.9,0.25\ncracked,0.1,0.75', 'normalised in the wrong direction'],
    ['sum', 'actual,sound,cracked\n«sound»,rest,rest\ncracked,0.25,0.75', 'adds up to 2'],
    ['not-a-probability', 'actual,sound,cracked\nsound,1.1,«-0.1»\ncracked,0,1', 'not a probability'],
    ['not-a-probability', 'actual,sound,cracked\nsound,1,0\ncracked,«NaN»,1', 'not a probability'],
  ])('counts/%s: %j', async (code, csv, says) =>
    expect((await refusal(`counts/${code}`, csv, weld(EXACT))).message).toContain(says),
  );

  test.each([
    ['sum', 'actual,sound,cracked\n«sound»,948,2\ncracked,30,20'],
    ['not-a-probability', '«actual»,predicted\nsound,sound\nsound,sound\ncracked,sound'],
  ])('counts/%s leads to counts', async (code, csv) =>
    expect((await refusal(`counts/${code}`, csv, weld(EXACT))).fixed).toEqual([weld(COUNTED)]),
  );

  test('scales what rounding explains, with a warning', async () => {
    const { sensor, codes } = await read('actual,sound,cracked\nsound,0.333,0.666\ncracked,,1', weld(EXACT));
    expect([sensor.sound.sound, sensor.cracked, codes]).toEqual([
      expect.closeTo(1 / 3, 9),
      { cracked: 1 },
      ['counts/rounded'],
    ]);
  });

  test('needs a row of zeros only where a run meets it', async () => {
    const files = { 'm.csv': 'actual,sound,cracked\nsound,1,0\ncracked,0,0' };
    expect(await diagnose(weld(EXACT), files)).toMatchObject([{ message: expect.stringContaining('all 0') }]);
    expect(await diagnose(weld(`if state(sound) then ${EXACT} else uniform`), files)).toEqual([]);
  });
});

describe('a transition', () => {
  test.each([
    [EXACT, 'from/to,sound,cracked\nsound,0.9,0.1\ncracked,0.25,0.75'],
    [EXACT, ',sound,cracked\nsound,0.9,0.1\ncracked,0.25,0.75'],
    [EXACT, ',sound,cracked\nsound,0.9,0.25\ncracked,0.1,0.75'],
    [`${EXACT} by rows`, '0.9 0.1\n0.25 0.75'],
    [
      `${EXACT} where action = "run"`,
      'action,from,to,p\nrun,sound,sound,0.9\nrun,sound,cracked,0.1\nrun,cracked,sound,0.25\nrun,cracked,cracked,0.75\nmend,cracked,sound,1',
    ],
    [COUNTED, 'to \\ from,sound,cracked\nsound,9,1\ncracked,1,3'],
    [COUNTED, ',to sound,to cracked\nfrom sound,9,1\nfrom cracked,1,3'],
    [
      COUNTED,
      `next_state,state\n${samples({ sound: { sound: 9, cracked: 1 }, cracked: { sound: 1, cracked: 3 } }, (from, to) => `${to},${from}`)}`,
    ],
    [COUNTED, 'current,previous,n\nsound,sound,9\ncracked,sound,1\nsound,cracked,1\ncracked,cracked,3'],
  ])('reads %s in %j', async (outcome, csv) =>
    expect(await read(csv, wear(outcome))).toMatchObject({ moves: SHARES, codes: [] }),
  );

  test.each(['', 'Rows correspond to states\n'])('warns where nothing tells the direction of counts: %j', (title) =>
    fires('counts/direction', wear(`«${COUNTED}»`), {
      says: "'m.csv' is read by rows: cracked goes to sound 1 of 4 times",
      fixes: ['by rows', 'by columns'],
      others: { 'm.csv': `${title},sound,cracked\nsound,9,1\ncracked,1,3` },
    }),
  );

  const plant = (variables: string, outcome: string) => wear(outcome).replace('states sound, cracked', variables);
  const GRADES = 'from/to,1,2\n1,0.9,0.1\n2,0,1';

  test('moves the one variable that has its labels', async () => {
    const { moves } = await read(GRADES, plant('var wet: bool  var grade: 1..2  var lit: bool', EXACT));
    expect(moves['wet=true, grade=1, lit=false']).toEqual({
      'wet=true, grade=1, lit=false': 0.9,
      'wet=true, grade=2, lit=false': 0.1,
    });
  });

  test('draws each member of a family from its own row', async () => {
    const { moves } = await read(
      GRADES,
      plant('var age: 0..2  var grade[2]: 1..2', `(age' = 0, for i in 0..1: grade[i]' = ${EXACT})`),
    );
    expect(moves['age=2, grade[0]=2, grade[1]=1']).toEqual({
      'age=0, grade[0]=2, grade[1]=1': 0.9,
      'age=0, grade[0]=2, grade[1]=2': 0.1,
    });
  });

  test('draws one variable by the row of another', async () => {
    const { moves } = await read(
      'wet,1,2\nfalse,1,0\ntrue,0.5,0.5',
      plant('var wet: bool  var grade: 1..2', `(grade' = ${EXACT})`),
    );
    expect(moves['wet=true, grade=2']).toEqual({ 'wet=true, grade=1': 0.5, 'wet=true, grade=2': 0.5 });
  });

  test('of counts gives what the same counts give when they are written', () => {
    const study = (outcome: string) =>
      `${wear(outcome).replace(/}\n$/, '  reward any when state(sound): 1\n}\n')}controller C for Weld { start n  node n: look -> n }
      robustness B of C { loss 30%  drift transitions }`;
    const written = 'if sound then counts { sound: 900, cracked: 100 } else counts { sound: 250, cracked: 750 }';
    const { leeway } = scratch({
      'a.leeway': study(COUNTED),
      'b.leeway': study(written),
      'm.csv': 'from,sound,cracked\nsound,900,100\ncracked,250,750',
    });
    const [fromFile, fromText] = ['a', 'b'].map((name) => leeway(`run ${name}.leeway --json`).json.results[0]);
    expect(fromFile).toMatchObject({
      delta: fromText.delta,
      supportedValue: fromText.supportedValue,
      confidence: 0.95,
    });
    expect(fromFile.supportedValue).toBeLessThan(fromFile.nominalValue);
  });
});
