// The library. All that it exports is promised to stay.
import { fileURLToPath } from 'node:url';
import { absolutePath } from './analysis/files/files.js';
import type { JobInput, JobKind, JobOptions, JobOutput } from './analysis/jobs/job.js';
import { JobPool } from './analysis/jobs/pool.js';
import type { Hardening, StudyRequest } from './analysis/requests.js';
import { requireOneOf } from './analysis/study/settings.js';
import type { Unexpected } from './model/controller.js';
import { InputError } from './model/diagnostic.js';
import type { HardenResult } from './model/hardening.js';
import type { Limits } from './model/limits.js';
import type { Settings } from './model/problem.js';
import type { EvaluationResult, RunResult } from './model/result.js';
import type { SolveResult } from './model/solution.js';

export { InputError };
export type { Diagnostic } from './model/diagnostic.js';
export type { EvaluationResult, HardenResult, RunResult, Settings, SolveResult };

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

const LOAD_OPTIONS: Record<keyof LoadOptions, true> = {
  ...{ text: true, controller: true, start: true, unexpected: true, nodeBudget: true, limits: true },
};

/** A file that could be read. Each analysis reads it again if it has changed. */
export interface Source {
  readonly file: string;
  /** What `name` may choose: the file's robustness blocks; failing that, its controllers or its models. */
  readonly names: readonly string[];
  readonly options: LoadOptions;
}

/** The settings replace the block's own lines. */
export interface Options<Result> extends Settings {
  /** Needless when the source has only one. */
  readonly name?: string;
  /** Ends the search early, with status `bounded`. Before there is any bracket, the promise rejects with its reason. */
  readonly signal?: AbortSignal;
  /** Each is a true result. */
  onProgress?(sofar: Result): void;
}

const pool = new JobPool(fileURLToPath(new URL('./worker.cjs', import.meta.url)), 2);

/** Opens a `.leeway` file, or a `.pomdp` or `.pomdpx` model. Bad input rejects with an `InputError`, here or later. */
export async function load(file: string, options: LoadOptions = {}): Promise<Source> {
  for (const key of Object.keys(options)) requireOneOf('name of an option of load', key, Object.keys(LOAD_OPTIONS));
  const controller = options.controller === undefined ? undefined : absolutePath(options.controller);
  const source = { file: absolutePath(file), names: [], options: { ...options, controller } };
  return { ...source, names: await perform('plan', requestOf(source, {}), {}) };
}

/** The admissible δ. */
export function analyse(
  source: Source,
  options: Options<RunResult> & { readonly explain?: boolean } = {},
): Promise<RunResult> {
  return perform('run', { ...requestOf(source, options), explain: options.explain }, options);
}

/** The worst value at `delta`. */
export function evaluate(
  source: Source,
  delta: number,
  options: Options<EvaluationResult> = {},
): Promise<EvaluationResult> {
  return perform('evaluate', { ...requestOf(source, options), delta }, options);
}

export interface SolveOptions extends Omit<Options<SolveResult>, 'signal' | 'onProgress'> {
  /** The most nodes. */
  readonly nodes?: number;
  /** Stop once the bound is within this share of the value. */
  readonly gap?: number;
  /** Ends the search with its best controller so far. Before there is any, the promise rejects with its reason. */
  readonly signal?: AbortSignal;
  /** Its bound is proved, its value is an estimate, and its text is empty. */
  onProgress?(sofar: SolveResult): void;
}

/** A small controller of high value for the source's model, and a bound that no policy beats. It writes no file. */
export function solve(source: Source, options: SolveOptions = {}): Promise<SolveResult> {
  const { nodes, gap, ...asked } = options;
  return perform('solve', { ...requestOf(source, asked), nodes, gap }, options);
}

export interface HardenOptions extends Omit<Options<HardenResult>, 'signal' | 'onProgress'> {
  /** The most nodes. */
  readonly nodes?: number;
  /** Stop once `requiredDelta` is met. */
  readonly untilRequired?: boolean;
  /** Ends the search with its best controller so far. While none meets the threshold, the promise rejects with its reason. */
  readonly signal?: AbortSignal;
  /** Its figures are proved, and its text is empty. */
  onProgress?(sofar: HardenResult): void;
}

/** A controller that tolerates more at the same threshold, and a δ that none tolerates. It writes no file. */
export async function harden(source: Source, options: HardenOptions = {}): Promise<HardenResult> {
  const { nodes, untilRequired, ...asked } = options;
  const watching = { signal: options.signal, onProgress: ({ result }: Hardening) => options.onProgress?.(result) };
  return (await perform('harden', { ...requestOf(source, asked), nodes, untilRequired }, watching)).result;
}

function requestOf({ file, options }: Source, asked: Options<never> & { readonly explain?: boolean }): StudyRequest {
  const { text, controller, ...choices } = options;
  // A signal and a function cannot be sent to another thread.
  const { name, signal: _signal, onProgress: _onProgress, explain: _explain, ...overrides } = asked;
  const unsaved = text === undefined ? undefined : { [file]: text };
  return { ...choices, file, name, controllerFile: controller, unsaved, overrides };
}

async function perform<K extends JobKind>(
  kind: K,
  input: JobInput<K>,
  options: JobOptions<JobOutput<K>>,
): Promise<JobOutput<K>> {
  const ended = await pool.run(kind, input, options);
  if (ended.end === 'done') return ended.output;
  if (ended.end === 'refused') throw new InputError(ended.diagnostics);
  throw ended.end === 'crashed' ? new Error(ended.message) : options.signal?.reason;
}
