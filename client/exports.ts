import { posix } from 'node:path';
import { commands, Uri, window } from 'vscode';
import { COMMANDS, type ConvertArguments, type Selection } from '../server/protocol.js';
import { askWhereToSave } from './save-dialog.js';
import { selectionOf } from './selection.js';

interface Format {
  readonly label: string;
  readonly subject: ConvertArguments['subject'];
  /** What follows the source file's name in the name offered. */
  readonly suffix: string;
}

const CONTROLLER: Format = { label: 'Controller as .leeway', subject: 'controller', suffix: '-controller.leeway' };
const WITNESS: Format = {
  label: 'Sticky witness as .leeway (the most harmful fixed model found)',
  subject: 'witness',
  suffix: '-witness.leeway',
};
const CERTIFICATE: Format = {
  label: 'Certificate of δ, which anyone can check',
  subject: 'certificate',
  suffix: '-certificate.json',
};

const FORMATS: readonly Format[] = [
  { label: 'Model as .pomdp, for a solver', subject: 'model', suffix: '-export.pomdp' },
  { label: 'Model as .leeway', subject: 'model', suffix: '-export.leeway' },
  CONTROLLER,
  { label: 'Controller as .pg', subject: 'controller', suffix: '-export.pg' },
  { label: 'Controller as Graphviz DOT', subject: 'controller', suffix: '.dot' },
  WITNESS,
  {
    label: 'Sticky witness as .pomdp (the most harmful fixed model found)',
    subject: 'witness',
    suffix: '-witness.pomdp',
  },
  { label: 'Interval Markov chain at the admissible δ, for PRISM', subject: 'chain', suffix: '.tra' },
  CERTIFICATE,
];

export async function exportFile(): Promise<void> {
  const selection = selectionOf();
  const isLeeway = window.activeTextEditor?.document.languageId === 'leeway';
  const formats = FORMATS.filter(({ subject }) => isLeeway || subject === 'model');
  const format = await window.showQuickPick(formats, { title: 'Export' });
  if (format) await save(selection, format);
}

export function saveController(): Promise<void> {
  return save(selectionOf(), CONTROLLER);
}

export function saveWitness(): Promise<void> {
  return save(selectionOf(), WITNESS);
}

export function saveCertificate(): Promise<void> {
  return save(selectionOf(), CERTIFICATE);
}

/** On the block that is named, or else on all the blocks of the file. */
export async function saveReport({ uri, name }: Selection): Promise<void> {
  const out = await askForName(uri, '.html');
  if (out) await commands.executeCommand(COMMANDS.writeReport, { uri, name, out } satisfies ConvertArguments);
}

async function save(selection: Selection, { subject, suffix }: Format): Promise<void> {
  const out = await askForName(selection.uri, suffix);
  if (out) await commands.executeCommand(COMMANDS.convert, { ...selection, subject, out } satisfies ConvertArguments);
}

async function askForName(source: string, suffix: string): Promise<string | undefined> {
  return (await askWhereToSave(source, posix.parse(Uri.parse(source).path).name + suffix))?.toString();
}
