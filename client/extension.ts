import { commands, workspace, type ExtensionContext } from 'vscode';
import { SHOW_REPORT } from '../server/protocol.js';
import { simulate, worstValue } from './at-delta.js';
import { newFromExample } from './examples.js';
import { exportFile, saveCertificate, saveController, saveReport, saveWitness } from './exports.js';
import { showLongMessages } from './long-messages.js';
import { ReportPanel } from './report-panel.js';
import { selectionOf } from './selection.js';
import { Server } from './server.js';

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const started = (server = new Server(context));
  const report = new ReportPanel(context, started);
  context.subscriptions.push(
    report,
    showLongMessages(started),
    workspace.onDidGrantWorkspaceTrust(() => started.notify('leeway/trustGranted', {})),
    commands.registerCommand(SHOW_REPORT, (argument) => report.show(selectionOf(argument))),
    commands.registerCommand('leeway.newFromExample', () => newFromExample(context.extensionUri)),
    commands.registerCommand('leeway.saveReport', () => saveReport(report.focused ?? selectionOf())),
    commands.registerCommand('leeway.worstValue', worstValue),
    commands.registerCommand('leeway.simulateEpisodes', simulate),
    commands.registerCommand('leeway.export', exportFile),
    commands.registerCommand('leeway.saveController', saveController),
    commands.registerCommand('leeway.saveWitness', saveWitness),
    commands.registerCommand('leeway.saveCertificate', saveCertificate),
  );
  await started.start();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
