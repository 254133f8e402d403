import type { BlockDeclaration } from '../language/program.js';
import type { Unexpected } from '../model/controller.js';
import type { Diagnostic, Place } from '../model/diagnostic.js';
import type { HardenResult } from '../model/hardening.js';
import type { Limits } from '../model/limits.js';
import type { Settings } from '../model/problem.js';
import type { Recordable } from '../model/sweep-result.js';
import type { Sweep } from '../model/sweep.js';
import type { RunResult } from '../model/result.js';

export interface FileRequest {
  /** A `.leeway` file or another tool's model: an absolute path, or a key of `unsaved`. */
  readonly file: string;
  /** Text to use in place of what is on disk, by path or URI. */
  readonly unsaved?: Readonly<Record<string, string>>;
  readonly limits?: Partial<Limits>;
  /** These replace the block's own lines. */
  readonly overrides?: Settings;
}

/** One controller on one model. */
export interface StudyRequest extends FileRequest {
  /** A robustness block of `file`; failing that, a controller or a model. Needless where there is only one. */
  readonly name?: string;
  /** A solver's policy file, in place of any controller that `file` declares. */
  readonly controllerFile?: string;
  readonly start?: number;
  readonly unexpected?: Unexpected;
  /** The most nodes of a controller that is made from alpha vectors. */
  readonly nodeBudget?: number;
  /** For the editor, whose results outlive the block's annotation, and which compares the two itself. */
  readonly ignoresAnnotation?: boolean;
}

/** What a request sweeps, from the block's lines and the overrides together. */
export interface Grid {
  readonly name: string;
  readonly sweep: Sweep;
  /** These two are set only for a block that is run as it is written. */
  readonly inputs?: string;
  readonly block?: Pick<BlockDeclaration, 'annotation' | 'settings'>;
}

export interface PlannedStudy extends StudyRequest {
  readonly grid?: Grid;
}

export type Swept<Request> = Request & { readonly grid: Grid };

export interface PlanRequest extends StudyRequest {
  /** A file that the caller means to write. It is refused if it is one of the inputs. */
  readonly out?: string;
}

export interface RunRequest extends StudyRequest {
  readonly explain?: boolean;
  /** The explanation shows runs too. */
  readonly trace?: boolean;
}

export interface CertifyRequest extends RunRequest, PlanRequest {}

export interface Certification {
  readonly result: RunResult;
  /** The certificate. It is absent after a stop, and where `diagnostics` say why there is none. */
  readonly text?: string;
  readonly notes: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** `file` is the certificate. */
export interface VerifyRequest extends Omit<FileRequest, 'overrides'> {
  /** What the certificate must be about. Without a name, it is the one that the certificate gives. */
  readonly source?: StudyRequest;
}

export interface EvaluateRequest extends StudyRequest {
  readonly delta: number;
}

export interface CurveRequest extends StudyRequest {
  readonly deltas: readonly number[];
  /** The best value of one fixed model, in place of the worst. */
  readonly isBest?: boolean;
}

export interface AnnotateRequest extends FileRequest {
  readonly results: readonly Recordable[];
}

export interface SimulateRequest extends StudyRequest {
  /** Absent: the admissible δ. */
  readonly delta?: number;
  readonly episodes?: number;
  readonly seed?: number;
  readonly trace?: boolean;
}

export interface ReportRequest {
  readonly title: string;
  readonly studies: readonly PlannedStudy[];
  readonly bothVariants?: boolean;
  /** Points on each curve. */
  readonly points?: number;
  /** Shown beside the studies. */
  readonly hardenings?: readonly HardenResult[];
  /** The block that the page explains first. */
  readonly focus?: string;
}

export interface ConvertRequest extends StudyRequest {
  /** Its extension chooses the format: .leeway, .pomdp, .pg, .dot, or .tra for PRISM. */
  readonly out: string;
  /** `out` as the user wrote it, for a command in the notes. */
  readonly outAsWritten?: string;
  /** The deviation, for .tra and for a witness. Absent: the admissible δ. */
  readonly delta?: number;
  /** Write the model with the sticky witness as its sensor. */
  readonly witness?: boolean;
}

/** Where the text of a new controller is to go. */
export interface Destination {
  /**
   * A .leeway, .pg or .dot file. Without one, the text is to follow that of the request's `.leeway` file; for another
   * tool's model, it is a whole file.
   */
  readonly out?: string;
  /** Where that whole file is to lie. Absent: beside the model. */
  readonly folder?: string;
}

export interface SolveRequest extends StudyRequest, Destination {
  /** The most nodes. */
  readonly nodes?: number;
  /** Stop once the bound is within this share of the value. */
  readonly gap?: number;
}

export interface HardenRequest extends StudyRequest, Destination {
  /** The most nodes. */
  readonly nodes?: number;
  /** Stop once the requirement is met. */
  readonly untilRequired?: boolean;
  readonly forReport?: boolean;
}

export interface Hardening {
  readonly result: HardenResult;
  /** With `forReport`: what to ask for a report on the present controller and the new one. */
  readonly report?: ReportRequest;
}

/** Nothing is written yet. */
export interface Conversion {
  readonly files: readonly { readonly file: string; readonly text: string }[];
  readonly notes: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** All that is wrong with a file, and what the exploration of its states learnt. */
export interface CheckResult {
  /** Places may lie in imported files. */
  readonly diagnostics: readonly Diagnostic[];
  readonly models: readonly ModelSummary[];
  readonly controllers: readonly ControllerSummary[];
}

export interface ModelSummary {
  readonly name: string;
  readonly place: Place;
  readonly states: number;
  readonly actions: number;
  readonly observations: number;
}

export interface ControllerSummary {
  readonly name: string;
  readonly place: Place;
  readonly nodes: number;
  readonly objective: 'reward' | 'cost';
  /** Over an infinite horizon at the model's discount. Absent where that has no meaning. */
  readonly nominalValue?: number;
  /** The expected value from each reachable node on, averaged over the visits to it. The most visited first. */
  readonly nodeValues: readonly NodeValue[];
}

export interface NodeValue {
  readonly name: string;
  readonly place: Place;
  readonly value: number;
  readonly visits: number;
}
