import { Buffer, isUtf8 } from 'node:buffer';
import type Iconv from 'iconv-lite';
import { diagnose, refuse, type Diagnostic } from '../model/diagnostic.js';
import { GUESSED_ENCODING, NOT_TEXT, UNENCODABLE } from './rules.js';
import { Source } from './source.js';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

export interface DecodedText {
  readonly file: string;
  /** Without a byte-order mark, and with its line ends as they were. */
  readonly text: string;
  readonly encoding: Encoding;
  readonly byteOrderMark: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

const MARKS: readonly (readonly [Encoding, readonly number[]])[] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const UTF_32_MARKS = [
  [0xff, 0xfe, 0, 0],
  [0, 0, 0xfe, 0xff],
];

// eslint-disable-next-line no-control-regex -- these characters tell a binary file from text
const CONTROL = /[\x00-\x08\x0e-\x19\x1c-\x1f]/;
const DECLARES_WESTERN = /^<\?xml[^>]*encoding\s*=\s*["'](iso-8859-1|windows-1252)["']/i;
/** Windows maps these bytes to the code points of the same number; iconv-lite leaves them undefined. */
const UNASSIGNED_IN_1252 = /[\x81\x8d\x8f\x90\x9d]/g;

export function decodeText(bytes: Uint8Array, file: string): DecodedText {
  const startsWith = (mark: readonly number[]): boolean => mark.every((byte, index) => bytes[index] === byte);
  if (UTF_32_MARKS.some(startsWith)) refuse(NOT_TEXT, 'This file is in UTF-32. Save it as UTF-8.', { file });
  const [marked, mark] = MARKS.find(([, candidate]) => startsWith(candidate)) ?? [undefined, []];
  const body = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).subarray(mark.length);
  const encoding = marked ?? detectEncoding(body);
  const isIntact = encoding === 'utf-8' ? isUtf8(body) : encoding === 'windows-1252' || body.length % 2 === 0;
  if (!isIntact) {
    const message = `This file starts as ${encoding.toUpperCase()} but has bytes that are not valid in that encoding. Save it again as UTF-8.`;
    refuse(NOT_TEXT, message, { file });
  }
  const text = decode(body, encoding);
  if (encoding === 'utf-8' ? body.includes(0) : CONTROL.test(text)) {
    refuse(
      NOT_TEXT,
      'This is a binary file, not a text file. Unpack it if it is compressed, or save it as plain text.',
      {
        file,
      },
    );
  }
  const isGuess = encoding === 'windows-1252' && !DECLARES_WESTERN.test(text);
  const diagnostics = isGuess ? [reportGuess(new Source(file, text))] : [];
  return { file, text, encoding, byteOrderMark: marked !== undefined, diagnostics };
}

/** The bytes of `text` in the encoding of `like`. Refuses a character that would not come back. */
export function encodeText(text: string, like: DecodedText): Uint8Array {
  const marked = like.byteOrderMark ? `\ufeff${text}` : text;
  const bytes = encode(marked, like.encoding);
  const back = decode(bytes, like.encoding);
  if (back === marked) return bytes;
  let lost = 0;
  while (back[lost] === marked[lost]) lost++;
  const [character] = marked.slice(lost, lost + 2);
  const message = `This file is in ${like.encoding}, which cannot hold '${character}'. Save it as UTF-8 first.`;
  return refuse(UNENCODABLE, message, { file: like.file });
}

/** Our formats are mostly ASCII, so in UTF-16 every other byte is mostly zero. */
function detectEncoding(bytes: Buffer): Encoding {
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  const [even, odd] = zeros;
  if (Math.abs(even - odd) > sample.length / 8) return odd > even ? 'utf-16le' : 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

function decode(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'utf-16be') return Buffer.from(bytes).swap16().toString('utf16le');
  if (encoding !== 'windows-1252') return bytes.toString(encoding);
  return iconv()
    .decode(bytes, encoding)
    .replace(/\ufffd/g, (_, index: number) => String.fromCharCode(bytes[index]));
}

function encode(text: string, encoding: Encoding): Buffer {
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  if (encoding !== 'windows-1252') return Buffer.from(text, encoding);
  const bytes = iconv().encode(text, encoding);
  for (const { index } of text.matchAll(UNASSIGNED_IN_1252)) bytes[index] = text.charCodeAt(index);
  return bytes;
}

function iconv(): typeof Iconv {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded late, since most files are UTF-8
  return require('iconv-lite') as typeof Iconv;
}

function reportGuess(source: Source): Diagnostic {
  const first = source.text.search(/[\x80-\uffff]/);
  return diagnose(
    GUESSED_ENCODING,
    `This file is not UTF-8. It was read as Windows-1252, in which this character is '${source.text[first]}'. ` +
      'Save it as UTF-8 to be sure that it is read correctly.',
    source.place(first, first + 1),
  );
}
