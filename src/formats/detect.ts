import { extname } from 'node:path';
import { Scanner } from './scanner.js';

const MODEL_FORMATS = ['cassandra', 'pomdpx'] as const;

export type ModelFormat = (typeof MODEL_FORMATS)[number];
export type PolicyFormat = 'graph' | 'alpha' | 'sarsop' | 'zmdp';
export type Format = ModelFormat | PolicyFormat;

const BY_EXTENSION = new Map<string, Format>([
  ['.pomdp', 'cassandra'],
  ['.pomdpx', 'pomdpx'],
  ['.alpha', 'alpha'],
  ['.policy', 'sarsop'],
  ['.policyx', 'sarsop'],
]);
const BY_ROOT = new Map<string, Format>([
  ['pomdpx', 'pomdpx'],
  ['Policy', 'sarsop'],
]);
const CASSANDRA_KEYWORDS = ['discount', 'values', 'states', 'actions', 'observations', 'start', 'T', 'O', 'R'];

export function isModelFormat(format: Format | undefined): format is ModelFormat {
  return MODEL_FORMATS.some((known) => known === format);
}

/** The format that a file's name suggests. */
export function formatByName(file: string): Format | undefined {
  const extension = extname(file).toLowerCase();
  return /^\.pg([1-9]\d*)?$/.test(extension) ? 'graph' : BY_EXTENSION.get(extension);
}

/** Another tool's format, told by how the text begins. Where that says nothing the name does, so that a reader explains the fault. */
export function detectFormat(file: string, text: string): Format | undefined {
  const named = formatByName(file);
  const input = new Scanner(text);
  const first = input.word();
  if (first.startsWith('<')) return BY_ROOT.get(rootName(text)) ?? named;
  if (first.startsWith('{')) return /^\{\s*\w+\s*=>/.test(text.slice(input.start)) ? 'zmdp' : named;
  if (CASSANDRA_KEYWORDS.includes(first) && input.isBeforeColon()) return 'cassandra';
  return (input.index() >= 0 && numericFormat(input, named)) || named;
}

function rootName(xml: string): string {
  const markup = /<!--[^]*?(?:-->|$)|<([^\s<>/?!]+)/g;
  for (const [, name] of xml.matchAll(markup)) if (name) return name;
  return '';
}

/** pomdp-solve's files are bare numbers. A line of whole ones could be a node, or an action and its vector. */
function numericFormat(input: Scanner, named: Format | undefined): Format | undefined {
  input.advance();
  if (input.atEnd()) return undefined;
  if (input.startsLine()) return 'alpha';
  if (named === 'graph' || named === 'alpha') return named;
  for (; !input.atEnd() && !input.startsLine(); input.advance()) {
    if (input.index() < 0 && !input.is('-') && !input.is('X'))
      return Number.isNaN(input.takeNumber()) ? undefined : 'alpha';
  }
  return 'graph';
}
