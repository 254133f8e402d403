import { describe, expect, test } from 'vitest';
import { writeCassandra } from '../../src/formats/write/cassandra.js';
import { writeLeewayModel } from '../../src/formats/write/leeway-model.js';
import { openProgram } from '../../src/language/open-program.js';
import { attempt, InputError } from '../../src/model/diagnostic.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { UNATTENDED } from '../unattended.js';
import { at, fixtureModel, folder, model } from './support.js';

const AWKWARD = {
  ...model(`discount: 0.5 values: cost states: 3 actions: 3 observations: 3 start: 0.5 0.5 0
    T: * uniform T: 0 identity T: 1 : 1 0.25 0 0.75 O: * identity O: 2 : 1 0.5 0.5 0
    R: 0 : 0 : * : * -1e-9 R: 1 : * : 1 : 0 2 R: 2 : * : * : 1 -3`).pomdp,
  states: ['when', 'é (1) -> `2`', 'x'],
  observations: ['x', 'a or b', 'observed'],
};
const MODELS = [
  ...['paper/tiger.pomdp', 'paper/cancer.pomdp', 'traps/paid-on-reading.pomdp', 'formats/door.pomdpx'].map((path) => [
    path,
    fixtureModel(path).pomdp,
  ]),
  ['a model with awkward names', AWKWARD],
  ['a model with a terminal state', { ...AWKWARD, terminal: Uint8Array.of(0, 0, 1) }],
];

const limited = (entries) => ({ ...UNATTENDED, limits: { ...DEFAULT_LIMITS, entries } });

/** The lowest limit on entries under which `work` is not refused. */
function leastLimit(work) {
  let [refused, enough] = [0, 2 ** 20];
  while (enough - refused > 1) {
    const middle = (refused + enough) >> 1;
    if (attempt(() => work(limited(middle))) instanceof InputError) refused = middle;
    else enough = middle;
  }
  return enough;
}

describe.each(MODELS)('%s', (_name, pomdp) => {
  test('is written as .leeway under just the limits under which it compiles', async () => {
    const files = folder({ 'out.leeway': writeLeewayModel(pomdp).text });
    const { models } = await openProgram(at('out.leeway'), files, DEFAULT_LIMITS);
    expect(leastLimit(({ limits }) => writeLeewayModel(pomdp, limits))).toBe(
      leastLimit((context) => models[0].compile(undefined, context)),
    );
  });

  test('is written as .pomdp under just the limits under which it is read', () => {
    const { text } = writeCassandra(pomdp);
    expect(leastLimit(({ limits }) => writeCassandra(pomdp, limits))).toBe(
      leastLimit((context) => model(text, 'out.pomdp', context)),
    );
  });
});

test('the size of a file is counted in bytes', () => {
  const fileSize = Buffer.byteLength(writeLeewayModel(AWKWARD).text) - 1;
  expect(() => writeLeewayModel(AWKWARD, { ...DEFAULT_LIMITS, fileSize })).toThrow(/too many bytes/);
});
