import { optionName, worded } from '../../model/audience.js';
import { refuse } from '../../model/diagnostic.js';
import { quote } from '../../model/quote.js';
import { ALL_SETTINGS } from '../../model/settings.js';
import { sweepProblem, sweepUnder } from '../../model/sweep.js';
import { variedItems } from '../../model/varied-items.js';
import { OpenFile } from '../files/open-file.js';
import type { Grid, StudyRequest } from '../requests.js';
import { BAD_REQUEST } from '../rules.js';
import { fingerprint } from '../study/fingerprint.js';
import { nameOf, select } from '../study/select.js';

/** The grid that a request stands for; `null` for one plain question. */
export async function grid(request: StudyRequest): Promise<Grid | null> {
  const opened = await OpenFile.open(request, {});
  opened.requireSound();
  const declarations = select(opened.program, request);
  const { block, controller, model } = declarations;
  const { overrides = {} } = request;
  const sweep = sweepUnder(block?.settings, overrides);
  if (!sweep) return null;

  for (const [key, setting] of ALL_SETTINGS) {
    const problem = (overrides[key] ?? undefined) !== undefined && setting.problem(overrides[key]);
    if (problem) refuse(BAD_REQUEST, problem);
  }
  const place = block?.settingPlaces.sweep ?? block?.place;
  const problem = sweepProblem(sweep);
  if (problem) refuse(BAD_REQUEST, problem, place);
  if (model.constants.length === 0 && controller?.source.kind !== 'written') {
    const message = `${quote(model.name)} has no constants to sweep. A model or a controller in a .leeway file can declare some, with 'const'.`;
    refuse(BAD_REQUEST, message, place ?? model.place);
  }
  const isSwept = (name: string): boolean => Object.hasOwn(sweep, name);
  const set = Object.keys(overrides.constants ?? {}).find(isSwept);
  if (set !== undefined)
    refuse(
      BAD_REQUEST,
      worded`${quote(set)} is given one value, and ${optionName('sweep')} gives it several. Keep one of the two.`,
    );
  const varied = variedItems(overrides.vary ?? block?.settings.vary ?? []).find(({ name }) => isSwept(name));
  if (varied) refuse(BAD_REQUEST, `${quote(varied.name)} is both varied and swept. Keep one of the two.`, place);

  const written = block && isAsWritten(request) ? block : undefined;
  return {
    name: nameOf(declarations),
    sweep,
    inputs: written && fingerprint(written, opened.files),
    block: written && { annotation: written.annotation, settings: written.settings },
  };
}

function isAsWritten({ overrides = {}, controllerFile, start, unexpected, nodeBudget }: StudyRequest): boolean {
  const changes = ALL_SETTINGS.flatMap(([key, setting]) => (setting.fingerprint ? [overrides[key]] : []));
  return [...changes, controllerFile, start, unexpected, nodeBudget].every((change) => change === undefined);
}
