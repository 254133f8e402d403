import type { ReportData } from '../src/model/result.js';

/** What `workspace/executeCommand` accepts. Each takes one argument: a {@link Selection}, unless noted. */
export const COMMANDS = {
  run: 'leeway.run',
  runAll: 'leeway.runAll',
  /** Without an argument, it stops all work in all files. */
  stop: 'leeway.stop',
  annotate: 'leeway.annotate',
  annotateAll: 'leeway.annotateAll',
  /** Takes {@link ConvertArguments}. */
  convert: 'leeway.convert',
  solve: 'leeway.solve',
  /** Takes {@link HardenArguments}. */
  harden: 'leeway.harden',
  /** These two take {@link DeltaArguments}, and give their result. */
  evaluate: 'leeway.evaluate',
  simulate: 'leeway.simulate',
  /** Takes {@link ConvertArguments}, with no subject. Without a name, it is on all the file's blocks. */
  writeReport: 'leeway.writeReport',
  importModel: 'leeway.importModel',
  /** A quick fix, for a client that takes only commands as code actions. Takes what the code action gave. */
  applyFix: 'leeway.applyFix',
} as const;

/** The client's own command. Lenses offer it to a client that has a report panel. */
export const SHOW_REPORT = 'leeway.showReport';

/** An open file, and something that it declares: by name, or else the declaration on a zero-based line. */
export interface Selection {
  readonly uri: string;
  readonly name?: string;
  readonly line?: number;
}

export interface HardenArguments extends Selection {
  /** Stop once the block's `require` is met. */
  readonly untilRequired?: boolean;
}

export interface ConvertArguments extends Selection {
  /** The URI of the file to write. Its extension chooses the format. */
  readonly out: string;
  /** The model (the default), a controller, or what a robustness block gives: its interval chain, sticky witness or certificate. */
  readonly subject?: 'model' | 'controller' | 'chain' | 'witness' | 'certificate';
}

export interface DeltaArguments extends Selection {
  /** A simulation may leave it out, for the admissible δ. */
  readonly delta?: number;
}

/** A request to a client that has a `picker`. It gives the answer chosen, if any. */
export const PICK = 'leeway/pick';

export interface PickParams {
  readonly question: string;
  readonly answers: readonly string[];
}

export interface InitializationOptions {
  /** False: explore and search only on a command. */
  readonly trusted?: boolean;
  readonly reportPanel?: boolean;
  readonly picker?: boolean;
  /** The client shows a {@link LongMessage}. Any other gets the whole text by `window/showMessage`. */
  readonly longMessages?: boolean;
}

/** A message of more than a line. */
export interface LongMessage {
  readonly severity: 'error' | 'warning' | 'info';
  /** For a notification that has a Details button. */
  readonly summary: string;
  /** The whole message, as plain text. */
  readonly paragraphs: readonly string[];
}

/** A block, or with no name all the blocks of a file. */
export interface ReportSelection extends Selection {
  readonly bothVariants?: boolean;
}

export interface ReportState {
  /** It follows a block that is renamed, and a file that is saved or renamed. */
  readonly selection: ReportSelection;
  readonly data: ReportData;
  /** Set when `data` is no answer for the present text, or never will be whole: a sentence that says why. */
  readonly notice?: string;
}

/** Our additions to the protocol, all notifications, with their parameters. */
export interface ToServer {
  'leeway/trustGranted': Record<string, never>;
  /** Replaces the report before. The server keeps it up to date until it is closed. `restored`: the user did not ask just now. */
  'leeway/openReport': ReportSelection & { readonly restored?: boolean };
  'leeway/closeReport': Record<string, never>;
}

export interface ToClient {
  'leeway/reportChanged': ReportState;
  'leeway/longMessage': LongMessage;
}
