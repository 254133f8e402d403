import { ErrorCodes, ResponseError } from 'vscode-languageserver';
import type { StudyRequest } from '../../../src/analysis/requests.js';
import { formatSimulation, formatWorstValue } from '../../../src/model/at-delta-figures.js';
import type { EvaluationResult, ResultHeader, SimulationResult } from '../../../src/model/result.js';
import type { Editor } from '../../editor/editor.js';
import { member } from '../../editor/settings.js';
import type { DeltaArguments, Selection } from '../../protocol.js';
import type { Services } from '../../services.js';
import { readSelection, selectedName, selectedSnapshot } from './selection.js';

const EXPECTED = 'Expected { uri, name?, line?, delta }, with a number as delta.';

export function readDeltaArguments(argument: unknown): DeltaArguments {
  const delta = member(argument, 'delta') ?? undefined;
  if (delta === undefined || typeof delta === 'number') return { ...readSelection(argument), delta };
  throw new ResponseError(ErrorCodes.InvalidParams, EXPECTED);
}

export async function evaluate(
  { delta, ...selection }: DeltaArguments,
  services: Services,
): Promise<EvaluationResult | undefined> {
  if (delta === undefined) throw new ResponseError(ErrorCodes.InvalidParams, EXPECTED);
  const request = await requestFor(selection, services);
  const title = `Finding the worst value at δ = ${delta}`;
  const result = request && (await services.errands.run(title, 'evaluate', { ...request, delta }));
  if (result) tell(result, `${formatWorstValue(result)}.`, services.editor);
  return result;
}

export async function simulate(
  { delta, ...selection }: DeltaArguments,
  services: Services,
): Promise<SimulationResult | undefined> {
  const request = await requestFor(selection, services);
  const result = request && (await services.errands.run('Simulating', 'simulate', { ...request, delta }));
  if (result) tell(result, formatSimulation(result), services.editor);
  return result;
}

/** A block; in a file that has none, a controller. */
async function requestFor(selection: Selection, { editor, snapshots }: Services): Promise<StudyRequest | undefined> {
  const asked = await selectedSnapshot(selection, snapshots);
  const name = await selectedName(asked.blocks.length > 0 ? 'blocks' : 'controllers', selection, asked, editor);
  // The text may have changed while the user was choosing.
  return name === undefined ? undefined : { ...(await selectedSnapshot(selection, snapshots)).request, name };
}

function tell({ name, notes, warnings }: ResultHeader, answer: string, editor: Editor): void {
  const remarks = [...warnings.map(({ message }) => message), ...notes];
  editor.say(warnings.length > 0 ? 'warning' : 'info', [`${name}: ${answer}`, ...remarks].join(' '));
}
