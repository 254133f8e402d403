import type { Written } from '../../../formats/write/output.js';
import { attempt, InputError, refuse, wordingOf } from '../../../model/diagnostic.js';
import { LIMIT_EXCEEDED } from '../../../model/rules.js';
import { worded } from '../../../model/audience.js';

const TOO_MANY_TOKENS = 'The file to write would be too large for Leeway to read back with the memory available.';
const WAY_OUT = "Large tables belong in .pomdp and .pg files: convert to those, and name them after 'from'.";

/** The first of these `.leeway` texts that opens again under the same limits. */
export async function firstReadable(...[write, ...others]: (() => Written)[]): Promise<Written> {
  // Loaded late, as other formats need no lexer.
  const { canBeParsed } = await import('../../../language/syntax/capacity.js');
  const written = attempt(write);
  if (!(written instanceof InputError) && canBeParsed(written.text)) return written;
  if (others.length > 0) return firstReadable(...others);
  return refuse(
    LIMIT_EXCEEDED,
    worded`${written instanceof InputError ? wordingOf(written.diagnostics[0]) : TOO_MANY_TOKENS} ${WAY_OUT}`,
  );
}
