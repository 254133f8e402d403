import { solveModel } from '../../engine/design/solve.js';
import { isEndless } from '../../model/figures.js';
import type { Pomdp } from '../../model/pomdp.js';
import { DEFAULT_TIMEOUT } from '../../model/problem.js';
import { OF_VALUE, SETTINGS } from '../../model/settings.js';
import { formatSolved, SOLVE_ENDINGS, type SolveFigures, type SolveResult } from '../../model/solution.js';
import { OpenFile, type Observer } from '../files/open-file.js';
import type { SolveRequest } from '../requests.js';
import { goalOf } from '../study/goal.js';
import { ModelStudy } from '../study/model-study.js';
import { unusedFlags, type Given } from '../study/no-effect.js';
import { blocksLeftOut, nameOf, select } from '../study/select.js';
import { requireInRange } from '../study/settings.js';
import { warnAboutSetting } from '../study/warnings.js';
import { checkDestination, controllerText, freshName, holdsBlock } from './controller-text.js';
import { advice } from '../../model/audience.js';

const NO_BOUND =
  'If the state were seen, a run might collect rewards for ever, so no finite bound was found. A horizon or a discount gives one.';
const noRewards = (): string =>
  'No step has a reward, so every controller is as good as any other. Give rewards, or a goal ' +
  advice({ command: 'with --reach.', editor: 'with a "reach" line in a robustness block.' });

/** A controller for the model of one request. It writes nothing. */
export async function solve(request: SolveRequest, observer: Observer<SolveResult> = {}): Promise<SolveResult> {
  const began = performance.now();
  const { nodes, gap } = request;
  requireInRange({ nodes, gap });
  const opened = await OpenFile.open(request, observer);
  opened.requireSound();
  checkDestination(opened, request, 'solved');
  const study = new ModelStudy(opened, request, select(opened.program, request, 'model'));
  const header = headerOf(study, request);
  const { timeout = DEFAULT_TIMEOUT } = study.settings.values;
  // A file that is slow to read does not take all of the time.
  const seconds = Math.max(timeout - (performance.now() - began) / 1000, timeout / 2);
  const onProgress = (figures: SolveFigures): void =>
    observer.onProgress?.(() => ({ ...header, ...figures, text: '' }));
  const { controller, ...figures } = study.locating(() =>
    solveModel(study.setting(), { nodes, gap, seconds, onProgress }, opened),
  );
  const written = await controllerText(
    study,
    {
      controller: { ...controller, name: header.controller },
      blockName: freshName(study, 'Drift'),
      // The time allowed for solving says nothing of the search for δ.
      settings: { ...study.settings.values, timeout: study.declarations.block?.settings.timeout },
      remark: `As solved: ${formatSolved({ ...header, ...figures })}`,
    },
    request,
  );
  const isUnbounded = isEndless(figures.bestPossible) && header.horizon === null && header.discount === 1;
  return {
    ...header,
    ...figures,
    text: written.text,
    notes: [SOLVE_ENDINGS[figures.status] ?? [], isUnbounded ? NO_BOUND : [], header.notes].flat(),
    warnings: [...header.warnings, ...written.warnings],
  };
}

function headerOf(study: ModelStudy, request: SolveRequest): Omit<SolveResult, keyof SolveFigures | 'text'> {
  const { declarations, opened } = study;
  const { values } = study.settings;
  const { pomdp, horizon, discount } = study.setting();
  const hasBlock = holdsBlock(request, values);
  const isUsed = (given: Given): boolean =>
    hasBlock ? given in SETTINGS : given === 'timeout' || OF_VALUE.some((key) => key === given);
  const unused = unusedFlags(request, isUsed, hasBlock ? 'solving' : 'a controller that is written with no block');
  const remarks = [...opened.files.diagnostics, ...study.modelWarnings, ...warnAboutSetting(study), ...unused];
  return {
    name: nameOf(declarations),
    file: opened.program.file,
    model: declarations.model.name,
    controller: freshName(study, 'Solved'),
    objective: pomdp.objective,
    goal: goalOf(values),
    horizon: horizon < Infinity ? horizon : null,
    discount,
    constants: Object.keys(values.constants ?? {}).length > 0 ? values.constants : undefined,
    notes: [...(paysNothing(pomdp) ? [noRewards()] : []), ...blocksLeftOut(opened.program.blocks, declarations)],
    warnings: remarks.filter(({ severity }) => severity === 'warning'),
  };
}

function paysNothing({ rewards, observationRewards, success }: Pomdp): boolean {
  return !success && !observationRewards && rewards.every((reward) => reward === 0);
}
