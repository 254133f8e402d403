import {
  DidChangeConfigurationNotification,
  MessageType,
  ShowMessageNotification,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  type PublishDiagnosticsParams,
  type Range,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { abilitiesOf } from './abilities.js';
import type { OpenDocuments } from '../documents/open-documents.js';
import { PICK, type InitializationOptions, type PickParams, type ToClient, type ToServer } from '../protocol.js';
import { paragraphsOf, summaryOf, type Remarks } from './long-message.js';
import { DEFAULT_SETTINGS, member, readSettings } from './settings.js';

const SECTION = 'leeway';
/** What VS Code shows of a notification that has no button. */
const ONE_LINE = 48;
const NO_REMARKS: Remarks = { warnings: [], notes: [] };
const MESSAGE_TYPES = { error: MessageType.Error, warning: MessageType.Warning, info: MessageType.Info } as const;

/** The client as the server sees it: what it is set to, and the things to ask of it, as far as it supports them. */
export class Editor {
  settings = DEFAULT_SETTINGS;
  abilities = abilitiesOf({});
  trusted = true;
  hasReportPanel = false;
  markConfigured!: () => void;
  /** Settles once the first settings are in force. */
  readonly configured = new Promise<void>((resolve) => (this.markConfigured = resolve));
  private capabilities: ClientCapabilities = {};
  private hasPicker = false;
  private showsLongMessages = false;
  private lastFault?: string;

  constructor(
    private readonly connection: Connection,
    private readonly documents: OpenDocuments,
  ) {}

  initialize({ capabilities, initializationOptions }: InitializeParams): void {
    const options: InitializationOptions = initializationOptions ?? {};
    this.capabilities = capabilities;
    this.abilities = abilitiesOf(capabilities);
    this.trusted = options.trusted !== false;
    this.hasReportPanel = options.reportPanel === true;
    this.hasPicker = options.picker === true;
    this.showsLongMessages = options.longMessages === true;
  }

  /** Asks to be told of new settings. */
  subscribe(): void {
    if (!this.capabilities.workspace?.didChangeConfiguration?.dynamicRegistration) return;
    void this.connection.client.register(DidChangeConfigurationNotification.type, { section: SECTION });
  }

  /** Some clients are asked for their settings. Others have `pushed` them. */
  async loadSettings(pushed: unknown): Promise<void> {
    const section: unknown = this.capabilities.workspace?.configuration
      ? await this.connection.workspace.getConfiguration(SECTION).catch(() => undefined)
      : undefined;
    const { settings, rejected } = readSettings(section ?? member(pushed, SECTION));
    this.settings = settings;
    if (rejected.length > 0)
      this.say('warning', `These settings are not valid, so their defaults apply: ${rejected.join(', ')}.`);
  }

  /** For an exception of ours. The same one may come with every keystroke, and is shown once. */
  reportFault(error: unknown): void {
    this.connection.console.error((error instanceof Error && error.stack) || String(error));
    if (String(error) === this.lastFault) return;
    this.lastFault = String(error);
    this.say('error', `Leeway had an internal error. Its log has the details. ${this.lastFault}`);
  }

  listen<Method extends keyof ToServer>(method: Method, handler: (params: ToServer[Method]) => void): void {
    this.connection.onNotification(method, handler);
  }

  notify<Method extends keyof ToClient>(method: Method, params: ToClient[Method]): void {
    void this.connection.sendNotification(method, params);
  }

  say(severity: keyof typeof MESSAGE_TYPES, lead: string, remarks = NO_REMARKS): void {
    const paragraphs = paragraphsOf(lead, remarks);
    const message = withoutLinks(paragraphs.join(' '));
    if (this.showsLongMessages && message.length > ONE_LINE)
      this.notify('leeway/longMessage', { severity, summary: withoutLinks(summaryOf(lead, remarks)), paragraphs });
    else
      void this.connection.sendNotification(ShowMessageNotification.type, { type: MESSAGE_TYPES[severity], message });
  }

  /** Gives the result of a command, and then all that it remarks on. */
  answer(lead: string, remarks: Remarks): void {
    this.say(remarks.warnings.length > 0 ? 'warning' : 'info', lead, remarks);
  }

  async ask(question: string, answers: readonly string[]): Promise<string | undefined> {
    // A message lies in a corner, fades while it is read, and has room for few answers.
    if (this.hasPicker && answers.length > 1)
      return (
        (await this.connection.sendRequest<string | null>(PICK, { question, answers } satisfies PickParams)) ??
        undefined
      );
    const actions = answers.map((title) => ({ title }));
    return (await this.connection.window.showInformationMessage(withoutLinks(question), ...actions))?.title;
  }

  /** Shows that `work` is under way, with a way to cancel it. */
  async showProgress<T>(title: string, work: Promise<T>, cancel: () => void): Promise<T> {
    const progress = await this.connection.window.createWorkDoneProgress().catch(() => undefined);
    progress?.begin(withoutLinks(title), undefined, undefined, true);
    progress?.token.onCancellationRequested(cancel);
    return work.finally(() => progress?.done());
  }

  async showFile(uri: string, selection?: Range): Promise<void> {
    if (!this.capabilities.window?.showDocument?.support) return;
    await this.connection.window.showDocument({ uri, takeFocus: true, selection });
  }

  /** Takes edits to the present text, by file. A client that can will refuse them once that text has changed. */
  editOf(byFile: Iterable<readonly [file: string, edits: readonly TextEdit[]]>): WorkspaceEdit {
    const documentChanges = [...byFile].map(([file, edits]) => ({
      textDocument: { uri: this.documents.uriFor(file), version: this.documents.showing(file)?.version ?? null },
      edits: [...edits],
    }));
    if (this.abilities.versionedEdits) return { documentChanges };
    return { changes: Object.fromEntries(documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
  }

  async apply(label: string, edit: WorkspaceEdit): Promise<boolean> {
    if (!this.abilities.appliesEdits) return false;
    return (await this.connection.workspace.applyEdit({ label, edit })).applied;
  }

  showDiagnostics(params: PublishDiagnosticsParams): void {
    void this.connection.sendDiagnostics(params);
  }

  refreshLenses(): void {
    if (!this.capabilities.workspace?.codeLens?.refreshSupport) return;
    this.connection.sendRequest('workspace/codeLens/refresh').catch(() => {});
  }

  refreshInlayHints(): void {
    if (!this.capabilities.workspace?.inlayHint?.refreshSupport) return;
    this.connection.languages.inlayHint.refresh().catch(() => {});
  }
}

/** VS Code turns `[text](command:…)` in a message into a link, and messages quote names from the user's files. */
function withoutLinks(text: string): string {
  return text.replaceAll('](', '] (');
}
