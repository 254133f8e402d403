import { isAbsolute } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  Range,
  Uri,
  ViewColumn,
  window,
  workspace,
  type Disposable,
  type ExtensionContext,
  type WebviewPanel,
} from 'vscode';
import type { ReportSelection, ReportState, Selection } from '../server/protocol.js';
import type { Place } from '../src/model/diagnostic.js';
import type { FromPage, ToPage } from '../src/report/messages.js';
import { renderPage } from '../src/report/page.js';
import { askWhereToSave } from './save-dialog.js';
import type { Server } from './server.js';

const VIEW_TYPE = 'leeway.report';
/** Under this key, what the panel is about outlasts a reload of the window. */
const KEPT = 'report';

/** The one report panel. It only shows what the server sends. */
export class ReportPanel implements Disposable {
  private panel?: WebviewPanel;
  private selection?: ReportSelection;
  private state?: ReportState;
  private readonly listeners: Disposable[];

  constructor(
    private readonly context: ExtensionContext,
    private readonly server: Server,
  ) {
    this.listeners = [
      server.listen('leeway/reportChanged', (state) => {
        if (!this.panel) return;
        this.state = state;
        this.select(state.selection);
        this.render();
      }),
      server.onStarted(() => this.selection && this.request(this.selection, true)),
      window.registerWebviewPanelSerializer(VIEW_TYPE, { deserializeWebviewPanel: (panel) => this.restore(panel) }),
    ];
  }

  /** What the panel is about, while it has the focus. */
  get focused(): ReportSelection | undefined {
    return this.panel?.active ? this.selection : undefined;
  }

  /** For the block that is named, or else for all the blocks of the file. */
  async show({ uri, name }: Selection): Promise<void> {
    const page = await this.page();
    if (this.panel) this.panel.reveal(undefined, true);
    else {
      const place = { viewColumn: ViewColumn.Beside, preserveFocus: true };
      const options = { enableFindWidget: true, retainContextWhenHidden: true };
      this.adopt(window.createWebviewPanel(VIEW_TYPE, 'Leeway report', place, options), page);
    }
    this.request({ uri, name });
  }

  /** The panel itself is left, for the window to bring back. */
  dispose(): void {
    for (const listener of this.listeners) listener.dispose();
  }

  private async restore(panel: WebviewPanel): Promise<void> {
    const page = await this.page();
    const selection = this.context.workspaceState.get<ReportSelection>(KEPT);
    // A hidden panel is restored only when it is shown, and there may be a new one by then.
    if (!selection || this.panel) return void panel.dispose();
    this.adopt(panel, page);
    this.request(selection, true);
  }

  private async page(): Promise<string> {
    const script = await workspace.fs.readFile(Uri.joinPath(this.context.extensionUri, 'dist', 'report.js'));
    return renderPage({ script: new TextDecoder().decode(script) });
  }

  private adopt(panel: WebviewPanel, page: string): void {
    this.panel = panel;
    panel.webview.options = { enableScripts: true, localResourceRoots: [] };
    panel.webview.onDidReceiveMessage((message: FromPage) =>
      this.receive(message).catch((error: Error) => window.showErrorMessage(error.message)),
    );
    panel.onDidDispose(() => {
      this.panel = this.selection = this.state = undefined;
      this.server.notify('leeway/closeReport', {});
    });
    panel.webview.html = page;
  }

  private request(selection: ReportSelection, restored = false): void {
    this.select(selection);
    this.server.notify('leeway/openReport', { ...selection, restored });
  }

  private select(selection: ReportSelection): void {
    if (isDeepStrictEqual(selection, this.selection)) return;
    this.selection = selection;
    void this.context.workspaceState.update(KEPT, selection);
    // The server knows only the files that are loaded, and one in a hidden tab may not be. If it is gone, the server says so.
    const uri = Uri.parse(selection.uri);
    if (uri.scheme === 'file') workspace.openTextDocument(uri).then(undefined, () => {});
  }

  private render(): void {
    if (!this.panel || !this.state) return;
    const { data, notice } = this.state;
    const isStale = notice !== undefined && (data.entries.length > 0 || data.refusals !== undefined);
    this.panel.title = `${isStale ? 'Not current' : 'Report'}: ${data.title}`;
    const title = isStale ? this.panel.title : data.title;
    const shown = notice ? { ...data, title, complete: true } : data;
    void this.panel.webview.postMessage({ type: 'data', data: shown, notice } satisfies ToPage);
  }

  private async receive(message: FromPage): Promise<void> {
    if (!this.selection) return;
    switch (message.type) {
      case 'ready':
        return this.render();
      case 'bothVariants':
        return this.request({ ...this.selection, bothVariants: true });
      case 'reveal':
        return reveal(message.place);
      case 'save': {
        const target = await askWhereToSave(this.selection.uri, message.name);
        if (target) await workspace.fs.writeFile(target, new TextEncoder().encode(message.content));
      }
    }
  }
}

async function reveal({ file, range }: Place): Promise<void> {
  const uri = isAbsolute(file) ? Uri.file(file) : Uri.parse(file);
  const showing = window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
  await window.showTextDocument(uri, {
    viewColumn: showing?.viewColumn ?? ViewColumn.One,
    selection: range && new Range(range.start.line, range.start.character, range.end.line, range.end.character),
  });
}
