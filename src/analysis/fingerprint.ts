import { createHash } from 'node:crypto';
import type { FileReader } from '../formats/file-reader.js';
import { policyFiles } from '../formats/read-policy.js';
import type { BlockDeclaration, Inputs } from '../language/program.js';
import { DEFAULT_TOLERANCE, type Settings } from '../model/problem.js';

/** The editor also finds results by it, so a collision would show one model's δ for another. */
const DIGITS = 16;
const MOST_DIGESTS_KEPT = 8;

/** An editor asks again for each block after each edit, and a model's file may have tens of megabytes. */
const digests = new Map<string, { text: string; digest: string }>();

/** The fingerprint of a block as it is written. */
export function fingerprint(block: BlockDeclaration, files: FileReader): string {
  return fingerprintOf(block.inputs(), block.settings, files);
}

/**
 * Annotations in users' files hold this, so what goes into it must never change for an input that exists today. The time
 * limit and `require` are left out, as no true result depends on them.
 */
export function fingerprintOf(inputs: Inputs, settings: Settings, files: FileReader): string {
  const { allowance, variant, horizon, discount, floor, support, perturb, constants, tolerance } = settings;
  const hash = createHash('sha256').update(
    JSON.stringify([
      inputs.tokens,
      allowance && Object.entries(allowance).sort(),
      [variant ?? 'nonsticky', horizon, discount, floor ?? 0, support ?? 'closed', tolerance ?? DEFAULT_TOLERANCE],
      perturb && [...new Set(perturb)].sort(),
      Object.entries(constants ?? {})
        .map(([name, value]) => [name, withoutLayout(value)])
        .sort(),
    ]),
  );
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

function withoutLayout(expression: string): string {
  return expression.replace(
    /(`(?:\\.|[^`])*`)|\/\/.*|\/\*[^]*?\*\/|(?<=[\p{L}\p{N}_])(\s)\s*(?=[\p{L}\p{N}_])|\s/gu,
    (_, name?: string, gap?: string) => name ?? (gap ? ' ' : ''),
  );
}

/** Another tool's file without its comments, and with all white space alike. */
function contentOf(text: string): string {
  const isXml = /^\s*</.test(text);
  const bare = isXml ? text.replace(/<!--[^]*?(?:-->|$)/g, '') : text.replace(/#[^\r\n]*/g, '');
  return bare.replace(/\s{2,}|[^\S ]/g, ' ').trim();
}
