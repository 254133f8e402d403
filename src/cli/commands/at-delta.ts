import type { SimulateRequest, StudyRequest } from '../../analysis/requests.js';
import type { ResultHeader } from '../../model/result.js';
import type { Invocation } from '../invocation.js';
import type { StudyFlags } from '../options.js';
import { evaluationHeadline, evaluationText, simulationText } from '../print/results.js';
import { runStudies, planStudies, printResults } from './studies.js';

type Handler<Flags> = (files: string[], flags: Flags, invocation: Invocation) => Promise<void>;

function commandOf<Flags extends StudyFlags, Result extends ResultHeader>(
  analyse: (request: StudyRequest, flags: Flags, invocation: Invocation) => Promise<Result | undefined>,
  textOf: (result: Result) => string,
): Handler<Flags> {
  return async (files, flags, invocation) => {
    const studies = await planStudies(files, flags, invocation);
    const results = await runStudies(
      studies,
      flags,
      invocation,
      (request) => analyse(request, flags, invocation),
      textOf,
    );
    printResults(results, flags, invocation);
  };
}

export const evaluateCommand: Handler<StudyFlags & { delta: number }> = commandOf(
  (request, { delta }, invocation) => invocation.job('evaluate', { ...request, delta }, evaluationHeadline),
  evaluationText,
);

export const simulateCommand: Handler<StudyFlags & Pick<SimulateRequest, 'delta' | 'episodes' | 'seed' | 'trace'>> =
  commandOf(
    (request, { delta, episodes, seed, trace }, invocation) =>
      invocation.job('simulate', { ...request, delta, episodes, seed, trace }),
    simulationText,
  );
