import type { Rule } from './diagnostic.js';

export const LIMIT_EXCEEDED: Rule = {
  code: 'limit/exceeded',
  severity: 'error',
  description:
    'The input is past a size limit. The message names the limit; raise it with `--limit NAME=N` or the setting `leeway.limits.NAME`.',
};
