import type { SimulateRequest, Target } from '../../analysis/requests.js';
import type { Subject } from '../../model/result.js';
import type { Invocation } from '../invocation.js';
import type { TargetFlags } from '../options.js';
import { evaluationHeadline, evaluationText, simulationText } from '../print/results.js';
import { analyseTargets, planTargets, printResults } from './targets.js';

type Handler<Flags> = (files: string[], flags: Flags, invocation: Invocation) => Promise<void>;

function commandOf<Flags extends TargetFlags, Result extends Subject>(
  analyse: (target: Target, flags: Flags, invocation: Invocation) => Promise<Result | undefined>,
  textOf: (result: Result) => string,
): Handler<Flags> {
  return async (files, flags, invocation) => {
    const targets = await planTargets(files, flags, invocation);
    const results = await analyseTargets(
      targets,
      flags,
      invocation,
      (target) => analyse(target, flags, invocation),
      textOf,
    );
    printResults(results, flags, invocation);
  };
}

export const evaluateCommand: Handler<TargetFlags & { delta: number }> = commandOf(
  (target, { delta }, invocation) => invocation.job('evaluate', { ...target, delta }, evaluationHeadline),
  evaluationText,
);

export const simulateCommand: Handler<TargetFlags & Pick<SimulateRequest, 'delta' | 'episodes' | 'seed'>> = commandOf(
  (target, { delta, episodes, seed }, invocation) => invocation.job('simulate', { ...target, delta, episodes, seed }),
  simulationText,
);
