import { Wording, wordsFor, type Audience, type Words } from './audience.js';
import type { Miss } from './miss.js';

export type { Miss };

/** Zero-based, in UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Range {
  readonly start: Position;
  readonly end: Position;
}

export interface Place {
  /** An absolute path, or the URI of a document that is not a file. */
  readonly file: string;
  readonly range?: Range;
}

export interface TextEdit {
  readonly range: Range;
  readonly newText: string;
}

/** Edits to the file of the diagnostic that offers them. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

export type Severity = 'error' | 'warning' | 'info' | 'hint';

/** One kind of diagnostic. Each layer exports its own from a `rules.ts`, and the docs are generated from them. */
export interface Rule {
  /** `area/problem`. Stable across releases. */
  readonly code: `${string}/${string}`;
  readonly severity: Severity;
  /** For the docs, in Markdown: what is wrong, and the way out. */
  readonly description: string;
  /** Editors fade the range. */
  readonly faded?: boolean;
}

export interface Diagnostic {
  readonly code: string;
  readonly severity: Severity;
  /** Plain text: the cause, and the way out. */
  readonly message: string;
  /** Where the message names a flag: what an editor says in its place. `addressedTo` takes it out again. */
  readonly editorMessage?: string;
  readonly place?: Place;
  readonly faded?: boolean;
  readonly fixes?: readonly Fix[];
  /** Only where a threshold is missed at δ = 0: the figures, as data. */
  readonly missed?: Miss;
}

export function diagnose(rule: Rule, message: Words, place?: Place, fixes?: readonly Fix[]): Diagnostic {
  return { code: rule.code, severity: rule.severity, ...messages(message), place, faded: rule.faded, fixes };
}

export function wordingOf({ message, editorMessage = message }: Diagnostic): Wording {
  return new Wording(message, editorMessage);
}

export function reworded({ editorMessage: _replaced, ...diagnostic }: Diagnostic, message: Words): Diagnostic {
  return { ...diagnostic, ...messages(message) };
}

function messages(words: Words): Pick<Diagnostic, 'message' | 'editorMessage'> {
  const [message, editorMessage] = [wordsFor('command', words), wordsFor('editor', words)];
  return editorMessage === message ? { message } : { message, editorMessage };
}

/** Plain data in which each diagnostic keeps only its message for this audience. */
export function addressedTo<T>(audience: Audience | undefined, data: T): T {
  if (Array.isArray(data)) return data.map((item: unknown) => addressedTo(audience, item)) as T;
  if (typeof data !== 'object' || data === null || Object.getPrototypeOf(data) !== Object.prototype) return data;
  if ('editorMessage' in data && 'severity' in data) {
    const diagnostic = data as unknown as Diagnostic;
    return reworded(diagnostic, wordsFor(audience, wordingOf(diagnostic))) as T;
  }
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, addressedTo(audience, value)])) as T;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** Input that cannot be used. Any other exception is a fault of ours. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(({ message }) => message).join('\n'));
  }
}

export function refuse(rule: Rule, message: Words, place?: Place): never {
  throw new InputError([diagnose(rule, message, place)]);
}

/** What `work` gives, or its refusal. */
export function attempt<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof InputError) return thrown;
    throw thrown;
  }
}
