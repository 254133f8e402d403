import { join } from 'node:path';
import type { Connection } from 'vscode-languageserver';
import type { Limits } from '../src/model/limits.js';
import { Background } from './background/background.js';
import { Checks } from './checks.js';
import { readDocsLinks } from './docs-links.js';
import { Editor } from './editor.js';
import { Findings } from './findings.js';
import { Folders } from './folders.js';
import { createServices } from './langium-services.js';
import { LensFeed } from './lens-feed.js';
import { Live } from './live.js';
import { OpenDocuments } from './open-documents.js';
import { Problems } from './problems.js';
import { Reports } from './reports.js';
import { Runs } from './runs.js';
import { Snapshots } from './snapshots.js';
import { Texts } from './texts.js';
import { Workspace } from './workspace.js';

/** VS Code redraws lenses only once requests to do so have paused, so progress must not ask more often than this. */
const PROGRESS_INTERVAL_MS = 1000;

/** The parts of the server. */
export interface Parts {
  readonly editor: Editor;
  readonly documents: OpenDocuments;
  readonly folders: Folders;
  readonly texts: Texts;
  readonly workspace: Workspace;
  readonly snapshots: Snapshots;
  readonly background: Background;
  readonly checks: Checks;
  readonly runs: Runs;
  readonly reports: Reports;
  readonly findings: Findings;
  readonly problems: Problems;
  readonly lenses: LensFeed;
  readonly live: Live;
}

/** `bundles` is the folder that holds the server and its background process. */
export function createParts(connection: Connection, bundles: string): Parts {
  const documents = new OpenDocuments(connection);
  const editor = new Editor(connection, documents);
  const limits = (): Limits => editor.settings.limits;
  const texts = new Texts((file) => documents.showing(file), limits);
  const shared = createServices(documents, texts, limits);
  const workspace = new Workspace(shared, documents, texts, (error) => editor.reportFault(error));
  const background = new Background(join(bundles, 'background.cjs'), {
    crashed: (reason) =>
      editor.say('error', `Leeway's background work failed, and starts afresh with the next run. ${reason}`),
    log: (text) => connection.console.warn(text),
  });
  const snapshots = new Snapshots(editor, documents, workspace, texts, background);

  const publish = (): void => void workspace.whenSettled(() => problems.publish());
  const changed = throttled(0, () => {
    publish();
    lenses.refresh();
    editor.refreshInlayHints();
  });
  const checks = new Checks(background, changed);
  const runs: Runs = new Runs(background, {
    changed,
    progressed: throttled(PROGRESS_INTERVAL_MS, () => lenses.refresh()),
  });
  const lenses = new LensFeed(editor, snapshots, checks, runs);
  const reports = new Reports(editor, snapshots, background);
  const findings = new Findings(snapshots, checks, runs);
  const docsLinks = readDocsLinks(join(bundles, '..', 'docs', 'diagnostics.md'));
  const problems = new Problems(editor, documents, workspace, snapshots, findings, docsLinks);
  const live = new Live(editor, documents, snapshots, checks, runs, reports);

  snapshots.onTaken(changed);
  workspace.onChange(() => {
    publish();
    live.changed();
  });
  return {
    editor,
    documents,
    folders: new Folders(),
    texts,
    workspace,
    snapshots,
    background,
    checks,
    runs,
    reports,
    findings,
    problems,
    lenses,
    live,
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
