import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { absolutePath } from '../../analysis/files/files.js';
import { BAD_REQUEST } from '../../analysis/rules.js';
import { diagnose } from '../../model/diagnostic.js';
import type { ReportData } from '../../model/result.js';
import { describeSweepProgress } from '../../model/sweep-figures.js';
import { diagnosticsOf, resultsOf } from '../../model/sweep-result.js';
import { renderPage } from '../../report/page.js';
import { bundlePath } from '../bundles.js';
import { EXIT, type Invocation } from '../invocation.js';
import type { StudyFlags } from '../options.js';
import { Outputs } from '../outputs.js';
import { runHeadline } from '../print/results.js';
import { sweepHeadline } from '../print/sweep.js';
import { raiseIfUnmet } from './run.js';
import { planStudies } from './studies.js';

interface ReportFlags extends StudyFlags {
  readonly out: string;
  readonly bothVariants?: boolean;
  readonly points?: number;
}

export async function reportCommand(files: string[], flags: ReportFlags, invocation: Invocation): Promise<void> {
  const { out, bothVariants, points } = flags;
  const { terminal } = invocation;
  const outputs = new Outputs(invocation);
  const page = pageAt(out, '--out', outputs, invocation);
  if (invocation.status !== EXIT.done) return;
  const studies = await planStudies(files, flags, invocation, page);
  if (invocation.status !== EXIT.done) return;
  const title = files.map((file) => basename(file)).join(', ');
  const data = await invocation.job('report', { title, studies, bothVariants, points }, describeProgress);
  if (!data) return;
  const results = data.entries.map(({ result }) => result);
  invocation.complain(results.flatMap(({ warnings }) => warnings));
  invocation.complain(data.refusals?.flatMap(({ diagnostics }) => diagnostics) ?? []);
  raiseIfUnmet(results, invocation);
  if (!flags.json) for (const result of results) terminal.result(runHeadline(result));
  for (const found of data.sweeps ?? []) {
    invocation.complain(diagnosticsOf(found));
    raiseIfUnmet(resultsOf(found), invocation);
    if (!flags.json) terminal.result(sweepHeadline(found));
  }
  writePage(out, data, outputs, invocation);
  if (flags.json) terminal.json({ ...data, kept: outputs.kept });
}

/** Reserves a page, and gives its path. Nothing for a name that is not a page's, of which it complains. */
export function pageAt(out: string, flag: string, outputs: Outputs, invocation: Invocation): string | undefined {
  // A browser reads the page, so our limit does not hold for it.
  if (/\.html?$/i.test(out)) return outputs.reserve(out, { fileSize: Infinity });
  invocation.complain([diagnose(BAD_REQUEST, `The report is a web page, so ${flag} must end in .html.`)]);
  return undefined;
}

export function writePage(out: string, data: ReportData, outputs: Outputs, invocation: Invocation): void {
  const text = renderPage({ script: readFileSync(bundlePath('report.js'), 'utf8'), data });
  if (outputs.write([{ file: absolutePath(out), text }], true)) invocation.terminal.remark(`Wrote ${out}.`);
}

export function describeProgress({ entries, sweeps }: ReportData): string {
  const sweep = sweeps?.at(-1);
  if (sweep) return `${sweep.name}: ${describeSweepProgress(sweep)}`;
  const points = entries.reduce((count, { curve }) => count + curve.length, 0);
  const latest = entries.at(-1);
  return points > 0 || !latest ? `Tracing the curves: ${points} points` : runHeadline(latest.result);
}
