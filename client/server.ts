import { window, workspace, type Disposable, type ExtensionContext } from 'vscode';
import { LanguageClient, State, TransportKind } from 'vscode-languageclient/node';
import {
  COMMANDS,
  PICK,
  type InitializationOptions,
  type PickParams,
  type ToClient,
  type ToServer,
} from '../server/protocol.js';
import { oneSentenceALine } from './long-messages.js';
import { selectionOf } from './selection.js';

const LANGUAGES = ['leeway', 'pomdp', 'pomdpx'];
const SCHEMES = ['file', 'untitled'];

/** The language server, which runs on VS Code's own Node. The commands that it offers register themselves. */
export class Server {
  private readonly client: LanguageClient;

  constructor(context: ExtensionContext) {
    const serverOptions = { module: context.asAbsolutePath('dist/server.cjs'), transport: TransportKind.ipc };
    this.client = new LanguageClient('leeway', 'Leeway', serverOptions, {
      documentSelector: LANGUAGES.flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme }))),
      initializationOptions: (): InitializationOptions => ({
        trusted: workspace.isTrusted,
        reportPanel: true,
        picker: true,
        longMessages: true,
      }),
      middleware: {
        executeCommand: (command, [argument], next) =>
          next(command, command === COMMANDS.stop && !argument ? [] : [selectionOf(argument)]),
        handleDiagnostics: (uri, diagnostics, next) => {
          for (const diagnostic of diagnostics) diagnostic.message = oneSentenceALine(diagnostic.message);
          next(uri, diagnostics);
        },
      },
    });
    this.client.onRequest(
      PICK,
      async ({ question, answers }: PickParams) => (await window.showQuickPick(answers, { title: question })) ?? null,
    );
  }

  start(): Promise<void> {
    return this.client.start();
  }

  async stop(): Promise<void> {
    if (this.client.isRunning()) await this.client.stop();
  }

  /** Also after a crash, when the new server knows nothing of the old one's work. */
  onStarted(handler: () => void): Disposable {
    return this.client.onDidChangeState(({ newState }) => newState === State.Running && handler());
  }

  notify<Method extends keyof ToServer>(method: Method, params: ToServer[Method]): void {
    if (this.client.isRunning()) void this.client.sendNotification(method, params);
  }

  listen<Method extends keyof ToClient>(method: Method, handler: (params: ToClient[Method]) => void): Disposable {
    return this.client.onNotification(method, handler);
  }
}
