import { RAISE_THE_CAP, solveModel, type Solution } from '../../engine/solving/solve.js';
import { counted } from '../../model/counts.js';
import { isEndless } from '../../model/figures.js';
import type { Pomdp } from '../../model/pomdp.js';
import { quote } from '../../model/quote.js';
import { Scale } from '../../model/scale.js';
import { OF_VALUE, SETTINGS } from '../../model/settings.js';
import { formatSolved, SOLVE_ENDINGS, type SolveFigures, type SolveResult } from '../../model/solution.js';
import { OpenFile, type Observer } from '../files/open-file.js';
import type { SolveRequest } from '../requests.js';
import { freeWait } from '../study/free-wait.js';
import { goalOf } from '../study/goal.js';
import { knownControllers } from '../study/known-controllers.js';
import { refuseRival } from '../study/rival.js';
import { ModelStudy } from '../study/model-study.js';
import { unusedFlags, type Given } from '../study/no-effect.js';
import { blocksLeftOut, nameOf, select } from '../study/select.js';
import { requireInRange } from '../study/settings.js';
import { notesOnTables } from '../study/tables.js';
import { notesOnUntil } from '../study/until.js';
import { warnAboutSetting } from '../study/warnings.js';
import {
  checkDestination,
  controllerText,
  nameBeside,
  holdsBlock,
  notesOnPlan,
  type NewController,
} from './controller-text.js';
import { checkNewBlock } from './new-block.js';
import { timeLimitOf } from './time-limit.js';
import { advice, worded, wordsFor, type Audience } from '../../model/audience.js';

/** Of the time, for checking the new block. */
const CHECK_SHARE = 0.05;
/** And at most, for reading the policies of other tools that the file names. */
const POLICY_SHARE = 0.25;

const NO_BOUND =
  'No finite bound on the optimal value was found, because a policy that could see the state might collect rewards for ever. Give a horizon or a discount to get a bound.';
const NO_BOUND_UNTIL =
  'No finite bound on the optimal value was found, because a policy that could see the state might collect any amount of reward before it arrives. There may be no best controller.';
const BY_GOAL = advice({ command: 'with --reach', editor: 'with a "reach" line in a robustness block' });
const NO_REWARDS = worded`No step has a reward, so every controller is as good as any other. Give rewards, or a goal ${BY_GOAL}.`;

/** A controller for the model of one request. It writes nothing. */
export async function solve(request: SolveRequest, observer: Observer<SolveResult> = {}): Promise<SolveResult> {
  const began = performance.now();
  const { nodes, gap } = request;
  requireInRange({ nodes, gap });
  const opened = await OpenFile.open(request, observer);
  opened.requireSound();
  checkDestination(opened, request, 'solved');
  opened.onActivity?.('Building the model');
  const declarations = select(opened.program, request, 'model');
  refuseRival(declarations, request, 'solving looks for the best of all controllers');
  const study = new ModelStudy(opened, request, declarations);
  const header = headerOf(study, request);
  const known = knownControllers(study, POLICY_SHARE * timeLimitOf(study, began).seconds);
  const { timeout, seconds, notes: onTime } = timeLimitOf(study, began);
  const hasBlock = holdsBlock(request, study.settings.values);
  const forCheck = hasBlock ? CHECK_SHARE * seconds : 0;
  const onProgress = (figures: SolveFigures): void =>
    observer.onProgress?.(() => ({ ...header, ...figures, text: '' }));
  const options = { nodes, gap, timeout, seconds: seconds - forCheck, known: known.controllers, onProgress };
  const { controller, product, matchedBy, overCap, ...figures } = study.locating(() =>
    solveModel(study.setting(), options, opened),
  );
  const made: NewController = {
    controller: { ...controller, name: header.controller },
    blockName: nameBeside(study, 'Drift'),
    // The time allowed for solving says nothing of the search for δ.
    settings: { ...study.settings.values, timeout: study.declarations.block?.settings.timeout },
    remark: `As solved: ${formatSolved({ ...header, ...figures })}`,
  };
  const written = await controllerText(study, made, request);
  const warnings = header.warnings.concat(freeWait(study, study.setting(), figures.nominalValue, product) ?? []);
  const check = hasBlock ? checkNewBlock(study, made, warnings, forCheck) : { warnings: [], notes: [] };
  const isUnbounded = isEndless(figures.bestPossible) && header.horizon === null && header.discount === 1;
  return {
    ...header,
    ...figures,
    plan: written.plan,
    text: written.text,
    notes: [
      notesOnPlan(written.plan),
      SOLVE_ENDINGS[figures.status] ?? [],
      figures.status === 'timeout' ? onTime : [],
      isUnbounded ? (header.until === undefined ? NO_BOUND : NO_BOUND_UNTIL) : [],
      matchedBy === undefined ? [] : `Nothing better than ${quote(matchedBy)} was found.`,
      overCap ? noteOnCap(overCap, { ...header, ...figures }, opened.audience) : [],
      known.notes,
      check.notes,
      header.notes,
    ].flat(),
    warnings: [...warnings, ...written.warnings, ...check.warnings],
  };
}

function noteOnCap(
  larger: NonNullable<Solution['overCap']>,
  result: Omit<SolveResult, 'text'>,
  audience?: Audience,
): string {
  const scale = new Scale(result, [result.nominalValue, larger.nominalValue]);
  const [, figure] = scale.apart(result.nominalValue, larger.nominalValue);
  const better = `A controller with ${counted(larger.nodes, 'node')} does better, with a ${scale.noun} of ${figure}.`;
  return wordsFor(audience, worded`${better} ${RAISE_THE_CAP}`);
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
    controller: nameBeside(study, 'Solved'),
    objective: pomdp.objective,
    goal: goalOf(values),
    until: values.until,
    horizon: horizon < Infinity ? horizon : null,
    discount,
    constants: Object.keys(values.constants ?? {}).length > 0 ? values.constants : undefined,
    notes: [
      ...(paysNothing(pomdp) ? [wordsFor(opened.audience, NO_REWARDS)] : []),
      ...notesOnUntil(study),
      ...notesOnTables(study.model),
      ...blocksLeftOut(opened.program.blocks, declarations, opened.audience),
    ],
    warnings: remarks.filter(({ severity }) => severity === 'warning'),
  };
}

function paysNothing({ rewards, moveRewards, observationRewards, success, target }: Pomdp): boolean {
  return !success && !target && !moveRewards && !observationRewards && rewards.every((reward) => reward === 0);
}
