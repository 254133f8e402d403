import type { SimulateRequest } from '../../analysis/requests.js';
import { formatWorstValue } from '../../model/at-delta-figures.js';
import type { EvaluationResult, ResultHeader, SimulationResult } from '../../model/result.js';
import { EVALUATION_COLUMNS, SIMULATION_COLUMNS } from '../../report/content/csv.js';
import type { Invocation } from '../invocation.js';
import type { StudyFlags } from '../options.js';
import { evaluationHeadline, evaluationText, simulationText } from '../print/results.js';
import { briefPoints, wholePoints } from '../print/sweep.js';
import { runStudies, planStudies, printResults, type Question } from './studies.js';

type Handler<Flags> = (files: string[], flags: Flags, invocation: Invocation) => Promise<void>;

function commandOf<Flags extends StudyFlags, Result extends ResultHeader>(
  questionOf: (flags: Flags, invocation: Invocation) => Question<Result>,
): Handler<Flags> {
  return async (files, flags, invocation) => {
    const question = questionOf(flags, invocation);
    const answers = await runStudies(await planStudies(files, flags, invocation), flags, invocation, question);
    printResults(answers, flags, invocation, question.columns);
  };
}

export const evaluateCommand: Handler<StudyFlags & { delta: number }> = commandOf(
  ({ delta }, invocation): Question<EvaluationResult> => ({
    ask: (request, { onRefusal }) => invocation.job('evaluate', { ...request, delta }, evaluationHeadline, onRefusal),
    askSweep: (request, { describe, onRefusal }) =>
      invocation.job('evaluateSweep', { ...request, delta }, describe, onRefusal),
    text: evaluationText,
    sweepText: (found) => briefPoints(found, formatWorstValue),
    columns: EVALUATION_COLUMNS,
  }),
);

export const simulateCommand: Handler<StudyFlags & Pick<SimulateRequest, 'delta' | 'episodes' | 'seed' | 'trace'>> =
  commandOf(({ delta, episodes, seed, trace }, invocation): Question<SimulationResult> => {
    const plan = { delta, episodes, seed, trace };
    return {
      ask: (request, { onRefusal }) => invocation.job('simulate', { ...request, ...plan }, undefined, onRefusal),
      askSweep: (request, { describe, onRefusal }) =>
        invocation.job('simulateSweep', { ...request, ...plan }, describe, onRefusal),
      text: simulationText,
      sweepText: (found) => wholePoints(found, simulationText),
      columns: SIMULATION_COLUMNS,
    };
  });
