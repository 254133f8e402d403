import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPolicy } from '../../src/formats/read-policy.js';
import { decodeText, encodeText } from '../../src/formats/text.js';
import { InputError } from '../../src/model/diagnostic.js';
import { UNATTENDED } from '../unattended.js';
import { at, expectRefusal, fixture, fixtureModel, folder, model } from './support.js';

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const SAVED_AS: Record<string, (text: string) => Buffer> = {
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16 LE': (text) => utf16(text),
  'UTF-16 BE': (text) => utf16(text).swap16(),
  'UTF-16 LE with a mark': (text) => utf16(`\ufeff${text}`),
  'UTF-16 BE with a mark': (text) => utf16(`\ufeff${text}`).swap16(),
  'Windows-1252': (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
};
const TYPED_AS: Record<string, (text: string) => string> = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'no final newline': (text) => text.trimEnd(),
  'blank lines': (text) => `\n${text.replaceAll('\n', ' \n\n')}`,
};
const VARIANTS = Object.entries({ ...SAVED_AS, ...TYPED_AS });

test.each(Object.entries(SAVED_AS))('%s gives its text, and its bytes back', (name, save) => {
  const text = 'states: a\r\n# café, 5 €\n';
  const decoded = decodeText(save(text), 'f');
  expect(decoded.text).toBe(text);
  expect(encodeText(text, decoded)).toEqual(save(text));
  expect(encodeText(`é${text}`, decoded)).toEqual(save(`é${text}`));
  const guess = { code: 'file/guessed-encoding', place: { range: { start: { line: 1, character: 5 } } } };
  expect(decoded.diagnostics).toMatchObject(name === 'Windows-1252' ? [guess] : []);
});

test('whatever is accepted as text comes back byte for byte', () => {
  let accepted = 0;
  const mark = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
  const byte = fc.oneof(fc.constantFrom(0, 10, 13, 65, 0x81, 0xd8), fc.integer({ min: 32, max: 255 }));
  const property = fc.property(mark, fc.array(byte), (start, rest) => {
    const bytes = Buffer.from([...start, ...rest]);
    let decoded;
    try {
      decoded = decodeText(bytes, 'f');
    } catch (error) {
      return void expect(error).toBeInstanceOf(InputError);
    }
    accepted++;
    expect(encodeText(decoded.text, decoded)).toEqual(bytes);
  });
  fc.assert(property, { seed: 3, numRuns: 2000 });
  expect(accepted).toBeGreaterThan(500);
});

test('a character that the encoding lacks is refused', () => {
  expectRefusal(() => encodeText('café δ', decodeText(Buffer.from('café', 'latin1'), 'f')), /file\/unencodable: .*'δ'/);
});

test.each([
  ['gzip', gzipSync('states: 2'), /binary/],
  ['zeros', Buffer.alloc(64), /binary/],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 65, 0, 0, 0]), /UTF-32/],
  ['half a UTF-16 unit', Buffer.from([0xff, 0xfe, 65]), /UTF-16LE/],
  ['a false UTF-8 mark', Buffer.from([0xef, 0xbb, 0xbf, 0xe9]), /UTF-8/],
])('%s is not text', (_, bytes, pattern) => expectRefusal(() => decodeText(bytes, 'f'), pattern));

test.each(VARIANTS)('models saved with %s read as the clean ones do', (_, save) => {
  const clean = {
    'Modèle 1.POMDP': `# café\n${fixture('paper/tiger.pomdp').replaceAll('listen', 'écouter')}`,
    'Modèle 1.POMDPX': fixture('formats/door.pomdpx').replaceAll('push', 'poussé'),
  };
  for (const [name, text] of Object.entries(clean)) {
    const [saved, expected] = [save(text), text].map((content) => ({
      ...model(content, name).pomdp,
      states: undefined,
    }));
    expect(saved).toEqual(expected);
  }
});

test.each(VARIANTS)('policies saved with %s read as the clean ones do', (_, save) => {
  const cases = [
    ['p.PG', fixture('paper/tiger.pg'), 'paper/tiger.pomdp'],
    ['p.ALPHA', '0\n1.5 2\n\n1\n3 4\n', 'paper/tiger.pomdp'],
    ['p.POLICY', fixture('formats/door.policy'), 'formats/door.pomdpx'],
  ];
  for (const [name, text, modelPath] of cases) {
    const { pomdp } = fixtureModel(modelPath);
    const [saved, expected] = [save(text), text].map((content) =>
      readPolicy(at(name), pomdp, folder({ [name]: content }), UNATTENDED),
    );
    expect(saved).toEqual(expected);
  }
});
