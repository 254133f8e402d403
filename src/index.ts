// The library. All that it exports is promised to stay.
import { fileURLToPath } from 'node:url';
import { absolutePath } from './analysis/files/files.js';
import type { JobInput, JobKind, JobOptions, JobOutput } from './analysis/jobs/job.js';
import { JobPool } from './analysis/jobs/pool.js';
import { LOAD_OPTIONS, readLoadOptions, type LoadOptions } from './analysis/load-options.js';
import type { Certification, Hardening, StudyRequest, Swept } from './analysis/requests.js';
import { BAD_REQUEST } from './analysis/rules.js';
import { InputError, refuse, type Diagnostic } from './model/diagnostic.js';
import type { HardenResult } from './model/hardening.js';
import type { Settings } from './model/problem.js';
import type { EvaluationResult, RunResult } from './model/result.js';
import type { SolveResult } from './model/solution.js';
import type { SweepResult } from './model/sweep-result.js';
import type { Verification } from './model/verification.js';

export { InputError };
export type {
  Diagnostic,
  EvaluationResult,
  HardenResult,
  LoadOptions,
  RunResult,
  Settings,
  SolveResult,
  SweepResult,
  Verification,
};

/** A file that could be read. Each analysis reads it again if it has changed. */
export interface Source {
  readonly file: string;
  /** What `name` may choose: the file's robustness blocks; failing that, its controllers or its models. */
  readonly names: readonly string[];
  readonly options: LoadOptions;
  /** About options that `load` has no use for. Each result repeats them. */
  readonly warnings?: readonly Diagnostic[];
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
  const controller = options.controller === undefined ? undefined : absolutePath(options.controller);
  const source = { file: absolutePath(file), names: [], options: { ...options, controller } };
  const { warnings } = readLoadOptions(options);
  return { ...source, names: await perform('plan', requestOf(source, {}), {}), warnings };
}

/** The admissible δ. */
export async function analyse(
  source: Source,
  options: Options<RunResult> & { readonly explain?: boolean } = {},
): Promise<RunResult> {
  return withWarnings(
    source,
    await perform('run', { ...requestOf(source, options), explain: options.explain }, options),
  );
}

/** The admissible δ, and the text of a certificate for it. It writes no file. A signal rejects the promise with its reason. */
export async function certify(
  source: Source,
  options: Options<RunResult> = {},
): Promise<RunResult & { readonly certificate: string }> {
  const watching = { signal: options.signal, onProgress: ({ result }: Certification) => options.onProgress?.(result) };
  const { result, text, notes, diagnostics } = await perform('certify', requestOf(source, options), watching);
  if (text === undefined) throw diagnostics.length > 0 ? new InputError(diagnostics) : options.signal?.reason;
  const remarks = { notes: [...result.notes, ...notes], warnings: [...result.warnings, ...diagnostics] };
  return withWarnings(source, { ...result, ...remarks, certificate: text });
}

/** Checks a certificate's file. With a source, it also checks that the certificate is about that source under these options. */
export async function verify(
  file: string,
  source?: Source,
  options: Omit<Options<never>, 'onProgress'> = {},
): Promise<Verification> {
  const { signal, ...settings } = options;
  if (!source && Object.keys(settings).length > 0)
    refuse(BAD_REQUEST, 'These options say how to read a source. Give one too.');
  const request = source && requestOf(source, settings);
  return perform('verify', { file: absolutePath(file), limits: request?.limits, source: request }, { signal });
}

/** The worst value at `delta`. */
export async function evaluate(
  source: Source,
  delta: number,
  options: Options<EvaluationResult> = {},
): Promise<EvaluationResult> {
  return withWarnings(source, await perform('evaluate', { ...requestOf(source, options), delta }, options));
}

export interface SweepOptions<Result> extends Omit<Options<SweepResult<Result>>, 'signal'> {
  /** Ends the sweep with the points that it has. Before there is any, the promise rejects with its reason. */
  readonly signal?: AbortSignal;
}

/** The admissible δ at each point of a sweep. A point that misses its threshold has a refusal, and spoils no other. */
export async function sweep(
  source: Source,
  options: SweepOptions<RunResult> & { readonly explain?: boolean } = {},
): Promise<SweepResult> {
  const request = { ...(await sweptRequestOf(source, options)), explain: options.explain };
  return withWarningsAtPoints(source, await perform('runSweep', request, options));
}

/** The worst value at `delta`, at each point of a sweep. */
export async function evaluateSweep(
  source: Source,
  delta: number,
  options: SweepOptions<EvaluationResult> = {},
): Promise<SweepResult<EvaluationResult>> {
  const request = { ...(await sweptRequestOf(source, options)), delta };
  return withWarningsAtPoints(source, await perform('evaluateSweep', request, options));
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
export async function solve(source: Source, options: SolveOptions = {}): Promise<SolveResult> {
  const { nodes, gap, ...asked } = options;
  return withWarnings(source, await perform('solve', { ...requestOf(source, asked), nodes, gap }, options));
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
  const { result } = await perform('harden', { ...requestOf(source, asked), nodes, untilRequired }, watching);
  return withWarnings(source, result);
}

function requestOf({ file, options }: Source, asked: Options<never> & { readonly explain?: boolean }): StudyRequest {
  const { text, controller, ...choices } = readLoadOptions(options).usable;
  // A signal and a function cannot be sent to another thread.
  const { name, signal: _signal, onProgress: _onProgress, explain: _explain, ...settings } = asked;
  const overrides = Object.fromEntries(Object.entries(settings).filter((entry) => !wasLoadedWith(options, entry)));
  const unsaved = text === undefined ? undefined : { [file]: text };
  return { ...choices, file, name, controllerFile: controller, unsaved, overrides };
}

async function sweptRequestOf(source: Source, options: Options<never>): Promise<Swept<StudyRequest>> {
  const request = requestOf(source, options);
  const grid = await perform('grid', request, { signal: options.signal });
  if (grid) return { ...request, grid };
  return refuse(BAD_REQUEST, "There is nothing to sweep. Give the option sweep, or add a 'sweep' line to the block.");
}

/** One object may serve `load` and an analysis. An option of `load` with another value comes too late, and is refused. */
function wasLoadedWith(options: LoadOptions, [key, value]: [string, unknown]): boolean {
  const given = key === 'controller' && typeof value === 'string' ? absolutePath(value) : value;
  return LOAD_OPTIONS.some((option) => option === key && options[option] === given);
}

function withWarnings<Result extends Pick<RunResult, 'warnings'>>({ warnings = [] }: Source, result: Result): Result {
  return { ...result, warnings: [...warnings, ...result.warnings] };
}

function withWarningsAtPoints<Result extends Pick<RunResult, 'warnings'>>(
  source: Source,
  found: SweepResult<Result>,
): SweepResult<Result> {
  const points = found.points.map((point) => ({
    ...point,
    result: point.result && withWarnings(source, point.result),
  }));
  return { ...found, points };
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
