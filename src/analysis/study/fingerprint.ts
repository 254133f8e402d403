import { createHash } from 'node:crypto';
import type { FileReader } from '../../formats/file-reader.js';
import { policyFiles } from '../../formats/read-policy.js';
import type { BlockDeclaration, Inputs } from '../../language/program.js';
import type { Settings } from '../../model/problem.js';
import { ALL_SETTINGS } from '../../model/settings.js';

/** The editor also finds results by it, so a collision would show one model's δ for another. */
const DIGITS = 16;
const MOST_DIGESTS_KEPT = 8;
const FIRST_LAYOUT = [
  'allowance',
  ['variant', 'horizon', 'discount', 'floor', 'support', 'tolerance'],
  'perturb',
  'constants',
];

/** An editor asks again for each block after each edit, and a model's file may have tens of megabytes. */
const digests = new Map<string, { text: string; digest: string }>();

/** The fingerprint of a block as it is written. */
export function fingerprint(block: BlockDeclaration, files: FileReader): string {
  return fingerprintOf(block.inputs(), block.settings, files);
}

/**
 * Annotations in users' files hold this, so what goes into it must never change for an input that exists today. The first
 * release's settings have their places, and a later one is added only where it is given.
 */
export function fingerprintOf(inputs: Inputs, settings: Settings, files: FileReader): string {
  const entries = ALL_SETTINGS.flatMap(([key, setting]) => {
    const value = settings[key] ?? setting.default;
    return setting.fingerprint && value !== undefined ? [[key, setting.fingerprint(value)] as const] : [];
  });
  const entryOf = (key: string): unknown => entries.find(([other]) => other === key)?.[1];
  const first = FIRST_LAYOUT.map((place) => (Array.isArray(place) ? place.map(entryOf) : entryOf(place)));
  const later = entries.filter(([key]) => settings[key] !== undefined && !FIRST_LAYOUT.flat().includes(key)).sort();
  const hash = createHash('sha256').update(JSON.stringify([inputs.tokens, ...first, ...later]));
  for (const file of inputs.files.flatMap((named) => policyFiles(named, files))) {
    hash.update(digestOf(file, files.readText(file)));
  }
  return hash.digest('hex').slice(0, DIGITS);
}

function digestOf(file: string, text: string): string {
  const known = digests.get(file);
  if (known?.text === text) return known.digest;
  const digest = createHash('sha256').update(contentOf(text)).digest('hex');
  if (digests.size === MOST_DIGESTS_KEPT) digests.clear();
  digests.set(file, { text, digest });
  return digest;
}

/** Another tool's file without its comments, and with all white space alike. */
function contentOf(text: string): string {
  const isXml = /^\s*</.test(text);
  const bare = isXml ? text.replace(/<!--[^]*?(?:-->|$)/g, '') : text.replace(/#[^\r\n]*/g, '');
  return bare.replace(/\s{2,}|[^\S ]/g, ' ').trim();
}
