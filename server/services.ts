import { join } from 'node:path';
import type { Connection } from 'vscode-languageserver';
import type { Limits } from '../src/model/limits.js';
import { Background } from './work/background/background.js';
import { BackgroundChecks } from './work/background-checks.js';
import { readDocsLinks } from './features/docs-links.js';
import { Editor } from './editor/editor.js';
import { CurrentResults } from './work/current-results.js';
import { Errands } from './work/errands.js';
import { Jobs } from './work/jobs.js';
import { Folders } from './documents/folders.js';
import { createLangium } from './documents/langium.js';
import { LensFeed } from './features/lens-feed.js';
import { Scheduler } from './work/scheduler.js';
import { OpenDocuments } from './documents/open-documents.js';
import { DiagnosticFeed } from './features/diagnostic-feed.js';
import { ReportFeed } from './features/report-feed.js';
import { Runs } from './work/runs.js';
import { Solves } from './work/solves.js';
import { SnapshotStore } from './documents/snapshot-store.js';
import { Texts } from './documents/texts.js';
import { Workspace } from './documents/workspace.js';

/** VS Code redraws lenses only once requests to do so have paused, so progress must not ask more often than this. */
const PROGRESS_INTERVAL_MS = 1000;

/** The server's long-lived objects. */
export interface Services {
  /** The folder that holds the server, its background process and the report's script. */
  readonly bundles: string;
  readonly editor: Editor;
  readonly documents: OpenDocuments;
  readonly folders: Folders;
  readonly texts: Texts;
  readonly workspace: Workspace;
  readonly snapshots: SnapshotStore;
  readonly jobs: Jobs;
  readonly checks: BackgroundChecks;
  readonly runs: Runs;
  readonly solves: Solves;
  readonly errands: Errands;
  readonly reports: ReportFeed;
  readonly results: CurrentResults;
  readonly diagnostics: DiagnosticFeed;
  readonly lenses: LensFeed;
  readonly scheduler: Scheduler;
}

export function createServices(connection: Connection, bundles: string): Services {
  const documents = new OpenDocuments(connection);
  const editor = new Editor(connection, documents);
  const limits = (): Limits => editor.settings.limits;
  const texts = new Texts((file) => documents.showing(file), limits);
  const shared = createLangium(documents, texts, limits);
  const workspace = new Workspace(shared, documents, texts, (error) => editor.reportFault(error));
  const background = new Background(join(bundles, 'background.cjs'), {
    crashed: (reason) =>
      editor.say('error', `Leeway's background work failed, and will start again with the next run. ${reason}`),
    log: (text) => connection.console.warn(text),
  });
  const snapshots = new SnapshotStore(editor, documents, workspace, texts, background);

  const publish = (): void => void workspace.whenSettled(() => diagnostics.publish());
  const changed = throttled(0, () => {
    publish();
    lenses.refresh();
    editor.refreshInlayHints();
  });
  const jobs = new Jobs(background);
  const checks = new BackgroundChecks(jobs, changed);
  const events = { changed, progressed: throttled(PROGRESS_INTERVAL_MS, () => lenses.refresh()) };
  const runs: Runs = new Runs(jobs, events);
  const solves: Solves = new Solves(jobs, events);
  const lenses = new LensFeed(editor, snapshots, checks, runs, solves);
  const reports = new ReportFeed(editor, snapshots, jobs);
  const results = new CurrentResults(snapshots, checks, runs);
  const docsLinks = readDocsLinks(join(bundles, '..', 'docs', 'diagnostics.md'));
  const diagnostics = new DiagnosticFeed(editor, documents, workspace, snapshots, results, docsLinks);
  const scheduler = new Scheduler(editor, documents, snapshots, checks, runs, reports);

  snapshots.onTaken(changed);
  workspace.onChange(() => {
    publish();
    scheduler.changed();
  });
  return {
    bundles,
    editor,
    documents,
    folders: new Folders(),
    texts,
    workspace,
    snapshots,
    jobs,
    checks,
    runs,
    solves,
    errands: new Errands(editor, jobs),
    reports,
    results,
    diagnostics,
    lenses,
    scheduler,
  };
}

/** Calls that come while one is waiting count as one. */
function throttled(milliseconds: number, action: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  return () => {
    timer ??= setTimeout(() => {
      timer = undefined;
      action();
    }, milliseconds);
  };
}
