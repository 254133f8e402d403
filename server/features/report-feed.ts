import { basename } from 'node:path';
import type { ReportData } from '../../src/model/result.js';
import type { Background } from '../work/background/background.js';
import type { Editor } from '../editor/editor.js';
import { fileOf } from '../documents/places.js';
import type { ReportSelection } from '../protocol.js';
import type { OpenBlock, Snapshot } from '../documents/snapshot.js';
import type { SnapshotStore } from '../documents/snapshot-store.js';

interface OpenReport {
  readonly selection: ReportSelection;
  /** What `data` answers. */
  question?: string;
  /** The text that its places point into. */
  layout?: string;
  data: ReportData;
  /** Why `data` will not be completed. */
  failure?: string;
  /** Why `data` is no answer for the present text. */
  outdated?: string;
  job?: AbortController;
}

/** The report that the client is showing, kept in step with its file. */
export class ReportFeed {
  private report?: OpenReport;

  constructor(
    private readonly editor: Editor,
    private readonly snapshots: SnapshotStore,
    private readonly background: Background,
  ) {}

  async open(selection: ReportSelection): Promise<void> {
    this.close();
    const report = { selection, data: { title: titleOf(selection), entries: [], complete: false } };
    this.report = report;
    const snapshot = await this.snapshots.settled(selection.uri);
    if (this.report === report) this.follow(selection.uri, snapshot, true);
  }

  close(): void {
    const job = this.report?.job;
    this.report = undefined;
    job?.abort();
  }

  stop(): void {
    this.report?.job?.abort();
  }

  /** For a change whose effect will take long to know. */
  suspend(uri: string): void {
    const { report } = this;
    if (!report || fileOf(report.selection.uri) !== fileOf(uri)) return;
    this.send(Object.assign(report, { outdated: 'The file has changed, and is being read.' }));
  }

  /** Takes note of a file's new state; `undefined` when it was closed. */
  follow(uri: string, snapshot: Snapshot | undefined, mayCompute: boolean): void {
    const { report } = this;
    if (!report || fileOf(report.selection.uri) !== fileOf(uri)) return;
    const { name } = report.selection;
    const blocks = snapshot?.blocks.filter(({ declaration }) => name === undefined || declaration.name === name) ?? [];
    const obstacle = obstacleTo(snapshot, blocks);
    const isAnswered = !obstacle && questionOf(blocks) === report.question;
    const isUpToDate = isAnswered && layoutOf(blocks) === report.layout;
    if (snapshot && !obstacle && !isUpToDate && mayCompute) return void this.compute(report, snapshot, blocks);
    report.outdated = isAnswered
      ? undefined
      : (obstacle ?? 'The file has changed. Show the report again to update it.');
    this.send(report);
  }

  private async compute(report: OpenReport, snapshot: Snapshot, blocks: readonly OpenBlock[]): Promise<void> {
    const { title } = report.data;
    const job = new AbortController();
    report.job?.abort();
    Object.assign(report, {
      job,
      question: questionOf(blocks),
      layout: layoutOf(blocks),
      failure: undefined,
      outdated: undefined,
    });
    const show = (data: ReportData, failure?: string): void => {
      if (report.job === job) this.send(Object.assign(report, { data, failure }));
    };
    show({ title, entries: [], complete: false });

    const studies = blocks.map(({ declaration: { name } }) => ({ ...snapshot.request, name }));
    const request = { title, studies, bothVariants: report.selection.bothVariants };
    const end = await this.background.run('requested', 'report', request, { signal: job.signal, onProgress: show });
    if (end.end === 'done') show(end.output, job.signal.aborted ? 'It was stopped.' : undefined);
    else if (end.end === 'refused') show(report.data, end.diagnostics[0]?.message);
    else show(report.data, end.end === 'crashed' ? 'Its computation failed.' : 'It was stopped.');
  }

  private send(report: OpenReport): void {
    if (report !== this.report) return;
    this.editor.notify('leeway/reportChanged', { data: report.data, notice: report.outdated ?? report.failure });
  }
}

function titleOf({ uri, name }: ReportSelection): string {
  return name ?? basename(fileOf(uri));
}

function obstacleTo(snapshot: Snapshot | undefined, blocks: readonly OpenBlock[]): string | undefined {
  if (!snapshot) return 'The file is closed, so this report does not follow it.';
  if (snapshot.hasErrors) return 'The file has errors.';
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
