import { basename } from 'node:path';
import type { FileRename } from 'vscode-languageserver';
import type { ReportRequest } from '../../src/analysis/requests.js';
import type { ReportData } from '../../src/model/result.js';
import { Job, type Jobs } from '../work/jobs.js';
import { gridOf } from '../work/runs.js';
import type { Editor } from '../editor/editor.js';
import { fileOf, uriOf } from '../documents/places.js';
import type { ReportSelection } from '../protocol.js';
import type { OpenBlock, Snapshot } from '../documents/snapshot.js';
import type { SnapshotStore } from '../documents/snapshot-store.js';
import { renamed } from './file-renames.js';
import { Hardenings } from './hardenings.js';
import { ReportSubject } from './report-subject.js';

export const NO_BLOCK =
  'A report is about a robustness block, and this file has none yet. Click Solve above the model for a controller ' +
  'and a block, or write one: robustness Drift of MyController { loss 5% }';

interface OpenReport {
  readonly subject: ReportSubject;
  /** Whether to compute it as soon as that can be done, even if blocks do not recompute by themselves. */
  isAsked: boolean;
  /** What `data` answers. */
  question?: string;
  /** The text that its places point into. */
  layout?: string;
  data: ReportData;
  /** Why `data` will not be completed. */
  failure?: string;
  /** Why `data` is no answer for the present text. */
  outdated?: string;
  job?: Job;
}

/** The report that the client is showing, kept in step with its file. */
export class ReportFeed {
  readonly hardenings = new Hardenings();
  private report?: OpenReport;

  constructor(
    private readonly editor: Editor,
    private readonly snapshots: SnapshotStore,
    private readonly jobs: Jobs,
  ) {}

  async open({ restored, ...selection }: ReportSelection & { readonly restored?: boolean }): Promise<void> {
    this.close();
    this.report = {
      subject: new ReportSubject(selection),
      isAsked: !restored || this.editor.trusted,
      data: { title: titleOf(selection), entries: [], complete: false },
    };
    await this.catchUp(this.report);
  }

  close(): void {
    const job = this.report?.job;
    this.report = undefined;
    job?.stop();
  }

  /** If the report is on just these blocks: how it was asked for, and its data once that is whole and current. */
  shownFor(
    snapshot: Snapshot,
    blocks: readonly OpenBlock[],
  ): { bothVariants?: boolean; data?: ReportData } | undefined {
    const { report } = this;
    if (report?.subject.file !== snapshot.file || report.question !== questionOf(blocks)) return undefined;
    const isWhole = report.data.complete && !report.failure && report.layout === layoutOf(blocks);
    return { bothVariants: report.subject.selection.bothVariants, data: isWhole ? report.data : undefined };
  }

  requestFor(selection: ReportSelection, snapshot: Snapshot, blocks: readonly OpenBlock[]): ReportRequest {
    const own = blocks.map((block) => ({
      ...snapshot.request,
      name: block.declaration.name,
      grid: gridOf(block),
      ignoresAnnotation: true,
    }));
    const { hardenings, studies } = this.hardenings.additionsTo(snapshot, blocks);
    return {
      title: titleOf(selection),
      studies: [...own, ...studies],
      bothVariants: selection.bothVariants,
      hardenings,
      focus: selection.name,
    };
  }

  /** For a change whose effect will take long to know. */
  suspend(uri: string): void {
    const { report } = this;
    if (report?.subject.file !== fileOf(uri)) return;
    this.send(Object.assign(report, { outdated: 'The file has changed, and is being read.' }));
  }

  followRenames(renames: readonly FileRename[]): void {
    const { report } = this;
    if (!report) return;
    const file = renamed(report.subject.file, renames);
    if (file === report.subject.file) return;
    this.move(report, uriOf(file));
    void this.catchUp(report);
  }

  /** Takes note of a file's new state; `undefined` when it was closed. */
  follow(uri: string, snapshot: Snapshot | undefined, mayCompute: boolean): void {
    const { report } = this;
    if (snapshot && report?.subject.wasSavedAs(snapshot)) this.move(report, uri);
    if (report?.subject.file !== fileOf(uri)) return;
    const blocks = snapshot ? this.hardenings.withPartners(snapshot, report.subject.blocksIn(snapshot)) : [];
    const obstacle = obstacleTo(snapshot, blocks);
    const isAnswered = !obstacle && questionOf(blocks) === report.question;
    const isUpToDate = isAnswered && layoutOf(blocks) === report.layout;
    if (snapshot && !obstacle && !isUpToDate && (mayCompute || report.isAsked))
      return void this.compute(report, snapshot, blocks);
    const change = report.question === undefined ? '' : 'The file has changed. ';
    report.outdated = isAnswered ? undefined : (obstacle ?? `${change}Show the report again to update it.`);
    this.send(report);
  }

  private move(report: OpenReport, uri: string): void {
    report.subject.moveTo(uri);
    // Its places are in the file that was.
    report.layout = undefined;
    report.isAsked ||= report.question !== undefined;
  }

  private async catchUp(report: OpenReport): Promise<void> {
    const { uri } = report.subject.selection;
    const snapshot = await this.snapshots.settled(uri);
    if (this.report === report) this.follow(uri, snapshot, false);
  }

  private async compute(report: OpenReport, snapshot: Snapshot, blocks: readonly OpenBlock[]): Promise<void> {
    const request = this.requestFor(report.subject.selection, snapshot, blocks);
    const job = new Job('report', 'requested', undefined, undefined);
    report.job?.stop();
    Object.assign(report, {
      job,
      isAsked: false,
      question: questionOf(blocks),
      layout: layoutOf(blocks),
      failure: undefined,
      outdated: undefined,
    });
    const show = (data: ReportData, failure?: string): void => {
      if (report.job === job) this.send(Object.assign(report, { data, failure }));
    };
    show({ title: request.title, entries: [], complete: false });

    const end = await this.jobs.run(job, 'report', request, { onProgress: show });
    if (end.end === 'done') show(end.output, job.signal.aborted ? 'It was stopped.' : undefined);
    else if (end.end === 'refused') show(report.data, end.diagnostics[0]?.message);
    else show(report.data, end.end === 'crashed' ? 'Its computation failed.' : 'It was stopped.');
  }

  private send(report: OpenReport): void {
    if (report !== this.report) return;
    const { subject, data, outdated, failure } = report;
    this.editor.notify('leeway/reportChanged', { selection: subject.selection, data, notice: outdated ?? failure });
  }
}

function titleOf({ uri, name }: ReportSelection): string {
  return name ?? basename(fileOf(uri)).replace(/^untitled:/, '');
}

function obstacleTo(snapshot: Snapshot | undefined, blocks: readonly OpenBlock[]): string | undefined {
  if (!snapshot) return 'The file is closed, so this report is no longer updated.';
  if (snapshot.hasErrors) return 'The file has errors.';
  if (snapshot.blocks.length === 0) return NO_BLOCK;
  return blocks.length === 0 ? 'The file has no such robustness block.' : undefined;
}

function layoutOf(blocks: readonly OpenBlock[]): string {
  return blocks.map(({ layout }) => layout).join();
}

function questionOf(blocks: readonly OpenBlock[]): string {
  return JSON.stringify(
    blocks.map(({ declaration, fingerprint }) => [declaration.name, fingerprint, declaration.settings]),
  );
}
