import type { Unexpected } from '../model/controller.js';
import { diagnose, type Diagnostic } from '../model/diagnostic.js';
import { DEFAULT_LIMITS, type Limits } from '../model/limits.js';
import { quote } from '../model/quote.js';
import { NO_EFFECT } from './rules.js';

export interface LoadOptions {
  /** The file's text, in place of what is on disk. */
  readonly text?: string;
  /** A solver's policy file. */
  readonly controller?: string;
  readonly start?: number;
  readonly unexpected?: Unexpected;
  readonly nodeBudget?: number;
  readonly limits?: Partial<Limits>;
}

export const LOAD_OPTIONS = ['text', 'controller', 'start', 'unexpected', 'nodeBudget', 'limits'] as const;

const LIMITS = Object.keys(DEFAULT_LIMITS);

/** What can be used of a program's options. A release took any object, so the rest is warned of, and not refused. */
export function readLoadOptions(options: LoadOptions): { usable: LoadOptions; warnings: Diagnostic[] } {
  const { text, controller, start, unexpected } = options;
  const limits = Object.fromEntries(Object.entries(options.limits ?? {}).filter(([name]) => LIMITS.includes(name)));
  const asked = options.nodeBudget ?? undefined;
  // Nodes are added while there are fewer than the budget, and there is always one.
  const nodeBudget =
    asked === undefined ? asked : Math.min(Math.max(Math.ceil(asked) || 1, 1), Number.MAX_SAFE_INTEGER);
  const messages = [
    ...unknownKeys(options, LOAD_OPTIONS).map(
      (key) =>
        `The option ${key} has no effect on load, which takes only ${LOAD_OPTIONS.join(', ')}. A setting counts only where it is given to the analysis.`,
    ),
    ...unknownKeys(options.limits ?? {}, LIMITS).map(
      (key) => `There is no limit ${key}, so it has no effect. The limits are ${LIMITS.join(', ')}.`,
    ),
    ...(nodeBudget === asked || asked === Infinity
      ? []
      : [
          `The node budget must be a whole number from 1, so ${nodeBudget} is used in place of ${quote(String(asked))}.`,
        ]),
  ];
  return {
    usable: { text, controller, start, unexpected, nodeBudget, limits },
    warnings: messages.map((message) => diagnose(NO_EFFECT, message)),
  };
}

function unknownKeys(given: object, known: readonly string[]): string[] {
  return Object.entries(given).flatMap(([key, value]) =>
    value === undefined || known.includes(key) ? [] : quote(key),
  );
}
