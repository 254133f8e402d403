// What the tests of tables share. Of 50 cracked parts 20 are found, and of 950 sound ones 2 are called cracked.
import { expect } from 'vitest';
import { applied, compile, diagnose, MAIN, marked, pathOf, rowOf, unmarked } from '../language/check.js';

export const weld = (outcome = 'counts from "m.csv"', states = 'sound, cracked', observations = states) => `pomdp Weld {
  discount 0.9
  states ${states}
  actions look
  observations ${observations}
  initial uniform
  transition any -> stay
  observe any -> ${outcome}
}
`;

export const WELD_COUNTS = { sound: { sound: 948, cracked: 2 }, cracked: { sound: 30, cracked: 20 } };

/** The shares of the weld's counts, as `sensorOf` gives them. */
export const WELD_SENSOR = {
  sound: { sound: expect.closeTo(948 / 950, 9), cracked: expect.closeTo(2 / 950, 9) },
  cracked: { sound: 0.6, cracked: 0.4 },
};

/** `line` for each sample. */
export function samples(counts: Record<string, Record<string, number>>, line: (...labels: string[]) => string) {
  return Object.entries(counts)
    .flatMap(([truth, row]) => Object.entries(row).map(([seen, count]) => `${line(truth, seen)}\n`.repeat(count)))
    .join('');
}

export async function read(csv: string, text = weld()) {
  const { pomdp, model, program } = await compile(text, {}, { 'm.csv': csv });
  const states = Array.from({ length: pomdp.states.length }, (_, index) => pomdp.states.at(index)!);
  const by = (table: 'seen' | 'next') =>
    Object.fromEntries(states.map((state) => [state, rowOf(pomdp, state, pomdp.actions[0])[table]]));
  return {
    sensor: by('seen'),
    moves: by('next'),
    trials: model.measurements?.trials.map(({ counts }) => counts),
    note: model.tables?.[0].note,
    codes: program.diagnostics.map(({ code }) => code),
  };
}

/** The file is refused at the marks. Gives the message at the rule, and the text after each of its fixes. */
export async function refusal(code: string, expected: string, text = weld()) {
  const csv = unmarked(expected);
  const found = await diagnose(text, { 'm.csv': csv });
  const inFile = found.find(({ place }) => place?.file === pathOf('m.csv'))!;
  expect([inFile?.code, inFile && marked(csv, inFile)]).toEqual([code, expected]);
  const { message, fixes = [] } = found.find(({ place }) => place?.file === MAIN)!;
  return { csv, message, fixed: fixes.map((fix) => applied(text, fix)) };
}
