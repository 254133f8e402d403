import type { Diagnostic, TextEdit } from '../../model/diagnostic.js';
import type { CurvePoint, EvaluationResult, ReportData, RunResult, SimulationResult } from '../../model/result.js';
import type { SolveResult } from '../../model/solution.js';
import type { SweepResult } from '../../model/sweep-result.js';
import type { Audience } from '../../model/audience.js';
import type { Verification } from '../../model/verification.js';
import type {
  AnnotateRequest,
  Certification,
  CertifyRequest,
  CheckResult,
  Conversion,
  ConvertRequest,
  CurveRequest,
  EvaluateRequest,
  FileRequest,
  Grid,
  Hardening,
  HardenRequest,
  PlanRequest,
  ReportRequest,
  RunRequest,
  SimulateRequest,
  SolveRequest,
  StudyRequest,
  Swept,
  VerifyRequest,
} from '../requests.js';
import type { EditsRequest, Survey } from '../tasks/survey.js';

/** The work that runs off the calling thread. A job's progress has the type of its output, and is as true. */
export interface Jobs {
  check: { input: FileRequest; output: CheckResult };
  plan: { input: PlanRequest; output: string[] };
  grid: { input: StudyRequest; output: Grid | null };
  run: { input: RunRequest; output: RunResult };
  certify: { input: CertifyRequest; output: Certification };
  verify: { input: VerifyRequest; output: Verification };
  evaluate: { input: EvaluateRequest; output: EvaluationResult };
  simulate: { input: SimulateRequest; output: SimulationResult };
  runSweep: { input: Swept<RunRequest>; output: SweepResult };
  evaluateSweep: { input: Swept<EvaluateRequest>; output: SweepResult<EvaluationResult> };
  simulateSweep: { input: Swept<SimulateRequest>; output: SweepResult<SimulationResult> };
  curve: { input: CurveRequest; output: CurvePoint[] };
  annotate: { input: AnnotateRequest; output: string };
  format: { input: FileRequest; output: string | null };
  survey: { input: FileRequest; output: Survey };
  annotationEdits: { input: EditsRequest; output: TextEdit[] };
  report: { input: ReportRequest; output: ReportData };
  solve: { input: SolveRequest; output: SolveResult };
  harden: { input: HardenRequest; output: Hardening };
  convert: { input: ConvertRequest; output: Conversion };
}

export type JobKind = keyof Jobs;
export type JobInput<K extends JobKind> = Jobs[K]['input'];
export type JobOutput<K extends JobKind> = Jobs[K]['output'];

/** A search that is stopped after its first bracket still ends as `done`, with status `bounded`. */
export type JobEnd<Output> =
  | { readonly end: 'done'; readonly output: Output }
  | { readonly end: 'refused'; readonly diagnostics: readonly Diagnostic[] }
  | { readonly end: 'cancelled' }
  | { readonly end: 'crashed'; readonly message: string };

export interface JobOptions<Output> {
  readonly signal?: AbortSignal;
  onProgress?(sofar: Output): void;
  /** What the job is doing while it has no output yet. It never quotes the user's text. */
  onActivity?(text: string): void;
}

export interface JobRunner {
  run<K extends JobKind>(
    kind: K,
    input: JobInput<K>,
    options?: JobOptions<JobOutput<K>>,
  ): Promise<JobEnd<JobOutput<K>>>;
}

/** These are made of other jobs. */
export type ComposedJobKind = 'report' | 'runSweep' | 'evaluateSweep' | 'simulateSweep';
export type ThreadJobKind = Exclude<JobKind, ComposedJobKind>;

export interface JobRequest {
  readonly kind: ThreadJobKind;
  readonly input: unknown;
  readonly audience: Audience;
  /** Shared memory, as a busy thread reads no messages: set to 1 to stop. */
  readonly stop: Int32Array;
}

export type JobMessage<Output> = JobEnd<Output> | { readonly progress: Output } | { readonly activity: string };

/** Tells the job's caller of a message that does not end it. */
export function relay<Output>(message: Exclude<JobMessage<Output>, JobEnd<Output>>, options: JobOptions<Output>): void {
  if ('progress' in message) options.onProgress?.(message.progress);
  else options.onActivity?.(message.activity);
}
