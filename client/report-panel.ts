import { isAbsolute } from 'node:path';
import { Range, Uri, ViewColumn, window, workspace, type Disposable, type WebviewPanel } from 'vscode';
import type { ReportSelection, ReportState, Selection } from '../server/protocol.js';
import type { Place } from '../src/model/diagnostic.js';
import type { FromPage, ToPage } from '../src/report/messages.js';
import { renderPage } from '../src/report/page.js';
import { askWhereToSave } from './save-dialog.js';
import type { Server } from './server.js';

/** The one report panel. It only shows what the server sends. */
export class ReportPanel implements Disposable {
  private panel?: WebviewPanel;
  private selection?: ReportSelection;
  private state?: ReportState;
  private readonly listeners: Disposable[];

  constructor(
    private readonly extensionUri: Uri,
    private readonly server: Server,
  ) {
    this.listeners = [
      server.listen('leeway/reportChanged', (state) => {
        this.state = state;
        this.render();
      }),
      server.onStarted(() => this.selection && this.request(this.selection)),
    ];
  }

  /** For the block that is named, or else for all the blocks of the file. */
  async show({ uri, name }: Selection): Promise<void> {
    const script = await workspace.fs.readFile(Uri.joinPath(this.extensionUri, 'dist', 'report.js'));
    if (this.panel) this.panel.reveal(undefined, true);
    else this.panel = this.createPanel(new TextDecoder().decode(script));
    this.request({ uri, name });
  }

  dispose(): void {
    for (const listener of this.listeners) listener.dispose();
    this.panel?.dispose();
  }

  private createPanel(script: string): WebviewPanel {
    const panel = window.createWebviewPanel(
      'leeway.report',
      'Leeway report',
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableFindWidget: true, retainContextWhenHidden: true, localResourceRoots: [] },
    );
    panel.webview.onDidReceiveMessage((message: FromPage) =>
      this.receive(message).catch((error: Error) => window.showErrorMessage(error.message)),
    );
    panel.onDidDispose(() => {
      this.panel = this.selection = this.state = undefined;
      this.server.notify('leeway/closeReport', {});
    });
    panel.webview.html = renderPage({ script });
    return panel;
  }

  private request(selection: ReportSelection): void {
    this.selection = selection;
    this.server.notify('leeway/openReport', selection);
  }

  private render(): void {
    if (!this.panel || !this.state) return;
    const { data, notice } = this.state;
    this.panel.title = `${notice ? 'Not current' : 'Report'}: ${data.title}`;
    const shown = notice ? { ...data, title: `Not current: ${data.title}. ${notice}`, complete: true } : data;
    void this.panel.webview.postMessage({ type: 'data', data: shown } satisfies ToPage);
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
