import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { TextDocument } from 'langium';
import { expect } from 'vitest';
import { openProgram } from '../../src/language/open-program.js';
import type { Program, WrittenController } from '../../src/language/program.js';
import { MISSING_FILE } from '../../src/language/rules.js';
import { hasErrors, InputError, refuse, type Diagnostic, type Fix } from '../../src/model/diagnostic.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import type { Names, Pomdp } from '../../src/model/pomdp.js';
import type { SparseRows } from '../../src/model/sparse.js';
import { UNATTENDED } from '../unattended.js';

export type Files = Record<string, string>;

export const pathOf = (name: string) => resolve('/project', name);
export const MAIN = pathOf('main.leeway');

/** All the files in `examples`, as one of them may name another. */
export const EXAMPLE_FILES: Files = Object.fromEntries(
  readdirSync('examples').map((name) => [name, readFileSync(`examples/${name}`, 'utf8')]),
);

export function readerOf(files: Files) {
  const paths = () => new Map(Object.entries(files).map(([name, text]) => [pathOf(name), text]));
  return {
    readText: (file: string) => paths().get(file) ?? refuse(MISSING_FILE, `There is no file ${basename(file)}.`),
    list: (folder: string) =>
      [...paths().keys()].filter((file) => dirname(file) === folder).map((file) => basename(file)),
  };
}

export function open(text: string, others: Files = {}, limits = DEFAULT_LIMITS) {
  return openProgram(MAIN, readerOf({ 'main.leeway': text, ...others }), limits);
}

/** The diagnostics of the text, and those of compiling each model and written controller. */
export function allOf(program: Program, context = UNATTENDED): Diagnostic[] {
  const found = [...program.diagnostics];
  if (hasErrors(found)) return found;
  try {
    for (const model of program.models) found.push(...model.compile({}, context).diagnostics);
    for (const { model, source } of program.controllers) {
      if (source.kind === 'written') source.compile(model.compile({}, context), context);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    found.push(...error.diagnostics);
  }
  return found;
}

export async function diagnose(text: string, others: Files = {}) {
  return allOf(await open(text, others));
}

export async function quiet(text: string, others: Files = {}) {
  expect(await diagnose(text, others)).toEqual([]);
}

/** The text with « and » around a diagnostic's range. */
export function marked(text: string, { place }: Pick<Diagnostic, 'place'>) {
  const document = TextDocument.create('', '', 0, text);
  const [start, end] = [document.offsetAt(place!.range!.start), document.offsetAt(place!.range!.end)];
  return `${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end)}`;
}

export const unmarked = (text: string) => text.replace(/[«»]/g, '');
const commentsOf = (text: string) => (text.match(/\/\/[^\r\n]*|\/\*[\s\S]*?\*\//g) ?? []).sort();

/** Applies a fix, and checks that it keeps the comments and the line ends. */
export function applied(text: string, fix: Pick<Fix, 'edits'>) {
  const result = applyEdits(text, fix.edits);
  expect(commentsOf(result)).toEqual(expect.arrayContaining(commentsOf(text)));
  expect(result).not.toMatch(text.includes('\r\n') ? /(?<!\r)\n|\r(?!\n)/ : /\r/);
  return result;
}

interface Expected {
  readonly says?: string;
  /** For each fix, a piece of the text that it leaves. */
  readonly fixes?: readonly string[];
  readonly others?: Files;
  /** Whether it must show without exploring states, or must not. */
  readonly atOnce?: boolean;
}

/** The text has this one diagnostic and no other error, at the marks, and each fix removes it. With either line end. */
export async function fires(code: string, source: string, { says = '', fixes = [], others, atOnce }: Expected = {}) {
  for (const lineEnd of ['\n', '\r\n']) {
    const expected = source.replaceAll('\n', lineEnd);
    const text = unmarked(expected);
    const program = await open(text, others);
    const found = allOf(program).filter(
      (each) => each.place?.file === MAIN && (each.code === code || each.severity === 'error'),
    );
    expect(found.map((each) => [each.code, marked(text, each)])).toEqual([[code, expected]]);
    expect(found[0].message).toContain(says);
    if (atOnce !== undefined) expect(program.diagnostics.includes(found[0])).toBe(atOnce);
    const results = (found[0].fixes ?? []).map((fix) => applied(text, fix));
    expect(results).toEqual(fixes.map((piece) => expect.stringContaining(piece.replaceAll('\n', lineEnd))));
    for (const result of results) {
      const left = await diagnose(result, others);
      expect(left.filter((each) => each.code === code || each.severity === 'error')).toEqual([]);
    }
  }
}

export async function compile(text: string, constants = {}, others: Files = {}) {
  const program = await open(text, others);
  expect(program.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const declaration = program.controllers.at(0);
  const model = (declaration?.model ?? program.models[0]).compile(constants, UNATTENDED);
  const controller = () => (declaration!.source as WrittenController).compile(model, UNATTENDED);
  return { program, model, pomdp: model.pomdp, controller };
}

export function entries({ offsets, columns, values }: SparseRows, row: number, names: Names) {
  const result: Record<string, number> = {};
  for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
    result[names.at(columns[entry])!] = Number(values[entry].toPrecision(12));
  }
  return result;
}

export function rowOf(pomdp: Pomdp, state: string, action: string) {
  const index = Array.from({ length: pomdp.states.length }, (_, each) => pomdp.states.at(each)).indexOf(state);
  expect([index, pomdp.actions.indexOf(action)]).not.toContain(-1);
  const row = index * pomdp.actions.length + pomdp.actions.indexOf(action);
  return {
    row,
    next: entries(pomdp.transitions, row, pomdp.states),
    seen: entries(pomdp.sensor, row, pomdp.observations),
    reward: pomdp.rewards[row],
  };
}

/** A flat model. `rules` come first, so they win over its defaults. */
export const flat = (rules = '') => `pomdp M { // two doors
  discount 0.9
  states left, right
  actions listen, open
  observations near, far
  initial uniform
  ${rules}
  transition any -> stay
  observe any -> uniform
}
`;

export const factored = (rules = '') => `pomdp M { // a corridor
  discount 0.9
  var x: 0..2
  actions go, look[2]
  observations mark[3]
  initial uniform
  ${rules}
  transition any -> stay
  observe any -> uniform
}
`;

export const controlled = (body: string, model = flat()) => `${model}controller C for M {\n  ${body}\n}\n`;

export const block = (lines: string, model = flat()) =>
  `${controlled('start n\n  node n: listen -> n', model)}robustness B of C { // why\n  ${lines}\n}\n`;

export const TIGER_POMDP = `discount: 0.9
values: cost
states: tiger-left tiger-right
actions: listen open-left
observations: tiger-left tiger-right
T: * identity
O: * uniform
R: listen : * : * : * 1
`;

/** As an editor does, so edits that overlap throw. */
export function applyEdits(text: string, edits) {
  return TextDocument.applyEdits(TextDocument.create('', '', 0, text), [...edits]);
}
