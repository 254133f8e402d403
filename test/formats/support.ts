import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { expect } from 'vitest';
import type { FileReader } from '../../src/formats/file-reader.js';
import { readModel } from '../../src/formats/read-model.js';
import { decodeText } from '../../src/formats/text.js';
import { InputError } from '../../src/model/diagnostic.js';
import type { Pomdp } from '../../src/model/pomdp.js';
import type { SparseRows } from '../../src/model/sparse.js';
import { UNATTENDED } from '../unattended.js';

export const FIXTURES = join(import.meta.dirname, '../fixtures');
export const fixture = (path: string) => readFileSync(join(FIXTURES, path), 'utf8');
export const at = (name: string) => resolve('/work space', name);

/** A folder in memory. */
export function folder(contents: Record<string, string | Uint8Array>): FileReader {
  return {
    readText: (file) => decodeText(Buffer.from(contents[basename(file)]), file).text,
    list: (path) => (path === dirname(at('file')) ? Object.keys(contents) : []),
  };
}

export function model(text: string | Uint8Array, name = 'model.pomdp', context = UNATTENDED) {
  return readModel(at(name), folder({ [name]: text }), context);
}

export const fixtureModel = (path: string) => model(fixture(path), basename(path));

/** The diagnostics with which `read` refuses, as "line code: message" with lines from 1. */
export function refusals(read: () => unknown): string[] {
  try {
    read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.diagnostics.map(
      ({ place, code, message }) => `${(place?.range?.start.line ?? -1) + 1} ${code}: ${message}`,
    );
  }
  return expect.unreachable('The input was accepted.');
}

export function expectRefusal(read: () => unknown, ...patterns: RegExp[]) {
  expect(refusals(read)).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
}

export function denseRow({ offsets, columns, values }: SparseRows, row: number, width: number) {
  const dense = new Array<number>(width).fill(0);
  for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) dense[columns[entry]] = values[entry];
  return dense;
}

/** The reward for a row, a next state and an observation. */
export function rewardOf(pomdp: Pomdp, row: number, next: number, observation: number) {
  const entry = pomdp.transitions.columns.indexOf(next, pomdp.transitions.offsets[row]);
  const { profileOf, profiles } = pomdp.observationRewards ?? {};
  return pomdp.rewards[row] + (pomdp.terminal?.[next] ? 0 : (profiles?.[profileOf![entry]]?.[observation] ?? 0));
}

/** The value of a controller over some steps, by plain backward induction. The default takes action 0 for ever. */
export function evaluate(
  pomdp: Pomdp,
  {
    actions = [0],
    next = pomdp.observations.map(() => 0),
    start = 0,
  }: { actions?: ArrayLike<number>; next?: ArrayLike<number>; start?: number } = {},
  steps = 100,
) {
  const [S, A, O] = [pomdp.states.length, pomdp.actions.length, pomdp.observations.length];
  const backUp = (later: number[][], node: number, state: number) => {
    if (pomdp.terminal?.[state]) return 0;
    const row = state * A + actions[node];
    let value = 0;
    denseRow(pomdp.transitions, row, S).forEach((t, arrival) => {
      if (t === 0) return;
      if (pomdp.terminal?.[arrival]) return void (value += t * pomdp.rewards[row]);
      denseRow(pomdp.sensor, arrival * A + actions[node], O).forEach((z, o) => {
        value +=
          t * z * (rewardOf(pomdp, row, arrival, o) + pomdp.discount! * (later[next[node * O + o]]?.[arrival] ?? 0));
      });
    });
    return value;
  };
  let values = Array.from(actions, () => new Array<number>(S).fill(0));
  for (let step = 0; step < steps; step++)
    values = values.map((row, node) => row.map((_, state) => backUp(values, node, state)));
  return denseRow(pomdp.initial, 0, S).reduce((sum, p, state) => sum + p * values[start][state], 0);
}
