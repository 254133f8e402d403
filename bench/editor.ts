import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  createProtocolConnection,
  type CodeLens,
  type PublishDiagnosticsParams,
} from 'vscode-languageserver-protocol/node';
import { duration, quantile } from './measure.js';

const KEYSTROKES = 40;
const PAUSE_MS = 300;
const GIVE_UP_MS = 60_000;

/** A plain client of the built server. */
class Editor {
  private readonly server = spawn(process.execPath, ['dist/server.cjs', '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  private readonly connection = createProtocolConnection(this.server.stdout, this.server.stdin);
  private readonly published = new Map<string, PublishDiagnosticsParams>();
  private version = 0;

  async start(): Promise<void> {
    const { connection } = this;
    connection.onNotification(
      'textDocument/publishDiagnostics',
      (params: PublishDiagnosticsParams) => void this.published.set(params.uri, params),
    );
    connection.listen();
    await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
    await connection.sendNotification('initialized', {});
  }

  open(uri: string, text: string): Promise<void> {
    return this.connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId: 'leeway', version: ++this.version, text },
    });
  }

  /** Resolves when diagnostics for the new text arrive, and one of them speaks of `awaited` if that is given. */
  async type(uri: string, text: string, awaited = ''): Promise<void> {
    const version = ++this.version;
    await this.connection.sendNotification('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges: [{ text }],
    });
    await until(async () => {
      const latest = this.published.get(uri);
      return latest?.version === version && JSON.stringify(latest.diagnostics).includes(awaited);
    }, 1);
  }

  async lens(uri: string, title: RegExp): Promise<CodeLens | undefined> {
    const lenses = await this.connection.sendRequest<CodeLens[] | null>('textDocument/codeLens', {
      textDocument: { uri },
    });
    return lenses?.find(({ command }) => title.test(command?.title ?? ''));
  }

  /** Starts a sticky search on the patrol model, which lasts as long as it is allowed to. */
  async keepBusy(): Promise<() => Promise<boolean>> {
    const uri = 'untitled:busy.leeway';
    await this.open(
      uri,
      readFileSync('examples/patrol.leeway', 'utf8').replace(
        /robustness[^]*/,
        'robustness Busy of Vote { sticky loss 5% timeout 900 }',
      ),
    );
    await until(async () => (await this.lens(uri, /run/i)) !== undefined, 50);
    const { command } = (await this.lens(uri, /run/i)) as CodeLens;
    this.connection
      .sendRequest('workspace/executeCommand', command)
      .catch(() => 'the server is stopped before it answers');
    const isBusy = async (): Promise<boolean> => (await this.lens(uri, /stop|cancel/i)) !== undefined;
    await until(isBusy, 50);
    return isBusy;
  }

  stop(): void {
    this.connection.dispose();
    this.server.kill();
  }
}

async function until(holds: () => Promise<boolean>, interval: number): Promise<void> {
  for (const start = performance.now(); !(await holds()); await sleep(interval)) {
    if (performance.now() - start > GIVE_UP_MS) throw new Error('The server did not get there.');
  }
}

function manyRules(): string {
  const states = Array.from({ length: 5000 }, (_, state) => `s${state}`);
  const rules = states.map(
    (state, index) =>
      `transition go when ${state} -> { ${states[(index + 1) % states.length]}: 0.9, ${state}: rest }\n` +
      `observe go when ${state} -> { yes: 0.8, no: rest }\n`,
  );
  return `pomdp Many { discount 0.95 states ${states.join(', ')} actions go observations yes, no initial s0\n${rules.join('')} reward go: 1 }`;
}

/** Each keystroke gives the model another discount, so that no cached result serves. */
export async function editorCase(subject: string): Promise<object> {
  const hasBlocks = !subject.startsWith('10000 rules');
  const mistyped = subject.endsWith('syntax error')
    ? (text: string): string => text.replace('go: 1', 'go: 1 +')
    : String;
  const text = hasBlocks ? readFileSync(`examples/${subject}.leeway`, 'utf8') : manyRules();
  const uri = 'untitled:subject.leeway';
  const editor = new Editor();
  const [toDiagnostics, toLens]: number[][] = [[], []];
  try {
    await editor.start();
    const isBusy = await editor.keepBusy();
    await editor.open(uri, text);
    await sleep(3000);
    for (let keystroke = 1; keystroke <= (hasBlocks ? KEYSTROKES : KEYSTROKES / 2); keystroke++) {
      const start = performance.now();
      // A large file is read in the background, so the first diagnostics for a version are not yet about its text.
      const unknown = hasBlocks ? '' : `unknown${1000 + keystroke}`;
      const discount = hasBlocks ? `$&${1000 + keystroke}` : `discount ${unknown}`;
      await editor.type(uri, mistyped(text.replace(/discount 0\.\d+/, discount)), unknown);
      toDiagnostics.push(performance.now() - start);
      if (hasBlocks) await until(async () => (await editor.lens(uri, /δ = /)) !== undefined, 5);
      toLens.push(performance.now() - start - PAUSE_MS);
      await sleep(100);
    }
    if (!(await isBusy())) throw new Error('The search ended before the measurement did.');
  } finally {
    editor.stop();
  }
  return {
    file: subject,
    'keystroke to diagnostics': duration(quantile(toDiagnostics, 0.95)),
    'pause to fresh lens': hasBlocks ? duration(quantile(toLens, 0.95)) : '',
  };
}
