import { commands, window } from 'vscode';
import { COMMANDS, type DeltaArguments } from '../server/protocol.js';
import { settingProblem } from '../src/model/setting-ranges.js';
import { selectionOf } from './selection.js';

const MEANING =
  "How far each probability may be off, from 0 to 1. If 'vary' states ranges, this is the share of those ranges.";

export function worstValue(): Promise<void> {
  return askAndRun(COMMANDS.evaluate, 'Worst value at δ', false);
}

export function simulate(): Promise<void> {
  return askAndRun(COMMANDS.simulate, 'Simulate at δ', true);
}

async function askAndRun(command: string, title: string, isOptional: boolean): Promise<void> {
  const selection = selectionOf();
  const text = await window.showInputBox({
    title,
    prompt: isOptional ? `${MEANING} Leave it empty to use the block's admissible δ.` : MEANING,
    validateInput: (typed) => (isOptional && typed.trim() === '' ? undefined : problemWith(typed)),
  });
  if (text === undefined) return;
  const delta = text.trim() === '' ? undefined : Number(text);
  await commands.executeCommand(command, { ...selection, delta } satisfies DeltaArguments);
}

function problemWith(text: string): string | undefined {
  const isNumber = text.trim() !== '' && Number.isFinite(Number(text));
  return isNumber ? settingProblem('delta', Number(text)) : 'Write a number, such as 0.02.';
}
