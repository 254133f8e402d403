import { setFlagsFromString } from 'node:v8';
import type { PlannedStudy, RunRequest } from '../../analysis/requests.js';
import { NO_CERTIFICATE } from '../../analysis/rules.js';
import { diagnose } from '../../model/diagnostic.js';
import { quote } from '../../model/quote.js';
import type { RunResult } from '../../model/result.js';
import { EXIT, type Invocation, type Watcher } from '../invocation.js';
import type { CommonFlags } from '../options.js';
import { Outputs } from '../outputs.js';
import { shortPath } from '../print/diagnostics.js';
import { runHeadline } from '../print/results.js';

/** Exact arithmetic leaves much garbage. By default, V8 lets the heap grow to four times its live size before it collects. */
const COLLECT_SOONER = '--heap-growing-percent=20';

/** The file that `run --certificate` writes. */
export class CertificateFile {
  readonly path: string;
  private readonly outputs: Outputs;

  constructor(
    path: string,
    { limit }: CommonFlags,
    private readonly invocation: Invocation,
  ) {
    this.outputs = new Outputs(invocation);
    this.path = this.outputs.reserve(path, limit);
  }

  /** Says whether these studies can have one certificate, and complains if they cannot. */
  accepts(studies: readonly PlannedStudy[]): boolean {
    const names = studies.slice(0, 12).map(({ name = '' }) => quote(name));
    const problem =
      studies.length > 1
        ? `A certificate is about one block, but there are ${studies.length}: ${names.join(', ')}. Choose one with --name.`
        : studies.at(0)?.grid &&
          "A certificate is about one question, but 'sweep' asks one for each value. Choose one value with --set.";
    if (problem) this.invocation.complain([diagnose(NO_CERTIFICATE, problem)]);
    return this.invocation.status === EXIT.done;
  }

  /** Finds δ and writes its certificate. The result's notes then say so. */
  async run(request: RunRequest, { onRefusal }: Watcher<never>): Promise<RunResult | undefined> {
    const { invocation, outputs, path } = this;
    setFlagsFromString(COLLECT_SOONER);
    const made = await invocation.job(
      'certify',
      { ...request, out: path },
      (sofar) => runHeadline(sofar.result),
      onRefusal,
    );
    if (!made) return undefined;
    const { result, text, notes, diagnostics } = made;
    invocation.complain(diagnostics);
    if (invocation.status === EXIT.interrupted) invocation.terminal.remark('No certificate was written.');
    else if (text !== undefined && outputs.write([{ file: path, text }], true))
      return { ...result, notes: [...result.notes, [`Wrote ${shortPath(path)}.`, ...notes].join(' ')] };
    return result;
  }
}
