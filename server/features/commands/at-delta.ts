import { ErrorCodes, ResponseError } from 'vscode-languageserver';
import { isSwept } from '../../../src/analysis/jobs/sweep.js';
import type { PlannedStudy } from '../../../src/analysis/requests.js';
import { formatSimulation, formatWorstValue } from '../../../src/model/at-delta-figures.js';
import { counted } from '../../../src/model/counts.js';
import type { EvaluationResult, ResultHeader, SimulationResult } from '../../../src/model/result.js';
import { describeOutcome } from '../../../src/model/sweep-figures.js';
import { describePoint, diagnosticsOf, notesOf, type SweepResult } from '../../../src/model/sweep-result.js';
import type { Editor } from '../../editor/editor.js';
import { member } from '../../editor/settings.js';
import type { DeltaArguments, Selection } from '../../protocol.js';
import type { Services } from '../../services.js';
import { gridOf } from '../../work/runs.js';
import { readSelection, selectedName, selectedSnapshot } from './selection.js';

const MOST_POINTS_TOLD = 100;
const EXPECTED = 'Expected { uri, name?, line?, delta }, with a number as delta.';

export function readDeltaArguments(argument: unknown): DeltaArguments {
  const delta = member(argument, 'delta') ?? undefined;
  if (delta === undefined || typeof delta === 'number') return { ...readSelection(argument), delta };
  throw new ResponseError(ErrorCodes.InvalidParams, EXPECTED);
}

export async function evaluate(
  { delta, ...selection }: DeltaArguments,
  services: Services,
): Promise<EvaluationResult | SweepResult<EvaluationResult> | undefined> {
  if (delta === undefined) throw new ResponseError(ErrorCodes.InvalidParams, EXPECTED);
  const request = await requestFor(selection, services);
  const title = `Finding the worst value at δ = ${delta}`;
  if (request && isSwept(request)) {
    const found = await services.errands.run(title, 'evaluateSweep', { ...request, delta });
    if (found) tellPoints(found, formatWorstValue, services.editor);
    return found;
  }
  const result = request && (await services.errands.run(title, 'evaluate', { ...request, delta }));
  if (result) services.editor.answer(`${result.name}: ${formatWorstValue(result)}.`, result);
  return result;
}

export async function simulate(
  { delta, ...selection }: DeltaArguments,
  services: Services,
): Promise<SimulationResult | SweepResult<SimulationResult> | undefined> {
  const request = await requestFor(selection, services);
  if (request && isSwept(request)) {
    const found = await services.errands.run('Simulating', 'simulateSweep', { ...request, delta });
    if (found) tellPoints(found, formatSimulation, services.editor);
    return found;
  }
  const result = request && (await services.errands.run('Simulating', 'simulate', { ...request, delta }));
  if (result) services.editor.answer(`${result.name}: ${formatSimulation(result)}`, result);
  return result;
}

/** A block; in a file that has none, a controller. */
async function requestFor(selection: Selection, { editor, snapshots }: Services): Promise<PlannedStudy | undefined> {
  const asked = await selectedSnapshot(selection, snapshots);
  const name = await selectedName(asked.blocks.length > 0 ? 'blocks' : 'controllers', selection, asked, editor);
  if (name === undefined) return undefined;
  // The text may have changed while the user was choosing.
  const { request, blocks } = await selectedSnapshot(selection, snapshots);
  const block = blocks.find(({ declaration }) => declaration.name === name);
  return { ...request, name, grid: block && gridOf(block) };
}

function tellPoints<Result extends ResultHeader>(
  found: SweepResult<Result>,
  describe: (result: Result) => string,
  editor: Editor,
): void {
  const told = { ...found, points: found.points.slice(0, MOST_POINTS_TOLD) };
  const sentences = told.points.map(
    (point) => `For ${describePoint(point.at)}: ${describeOutcome(point, describe).replace(/\.$/, '')}.`,
  );
  const more =
    told.points.length < found.points.length
      ? ` Only the first ${MOST_POINTS_TOLD} are listed here. The leeway command prints them all.`
      : '';
  editor.answer(`${found.name} has ${counted(found.points.length, 'point')}.${more}`, {
    answers: sentences,
    warnings: diagnosticsOf(told),
    notes: notesOf(told),
  });
}
