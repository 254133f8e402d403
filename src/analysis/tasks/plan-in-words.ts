// The words for a controller that Leeway has made.
import { Budget } from '../../engine/budget.js';
import { buildProduct } from '../../engine/product/build.js';
import { planSentence } from '../../formats/write/plan-sentence.js';
import { NO_EDGE, type Controller } from '../../model/controller.js';
import { attempt } from '../../model/diagnostic.js';
import type { Problem } from '../../model/problem.js';
import type { ModelStudy } from '../study/model-study.js';

/** Finding the edges that runs can take is given up past these, about a twentieth of a second. */
const MOST_NODES = 500;
const MOST_WORK = 5e7;

const TIME_UNITS: readonly string[] = 'second minute hour day week month quarter season year round turn'.split(' ');

/** The controller in a sentence, if it is simple. That holds for every edge that a run can take at any δ. */
export function planOf(study: ModelStudy, controller: Controller, horizon?: number): string | undefined {
  const problem = { ...study.setting(horizon), controller };
  const taken = takenEdges(problem, study);
  const next = controller.next.map((target, edge) => (taken?.[edge] === 0 ? NO_EDGE : target));
  return planSentence({ ...controller, next }, problem.pomdp);
}

/** Nothing if that would take long. It is brief, so a stop does not cut it short. */
function takenEdges(problem: Problem, { opened: { limits } }: ModelStudy): Uint8Array | undefined {
  if (problem.controller.nodes.length > MOST_NODES) return undefined;
  const budget = new Budget({ limits, isCancelled: () => false });
  let taken: Uint8Array | undefined;
  attempt(() => budget.ration(MOST_WORK, () => (taken = buildProduct(problem, budget).takenEdges)));
  return taken;
}

/** "year", where the file's own controllers for this model have families such as `protect[year in 1..10]`. Else "step". */
export function stepNameOf({ opened, declarations }: ModelStudy): string {
  const units = opened.program.controllers
    .filter(({ model }) => model.name === declarations.model.name)
    .flatMap((controller) =>
      controller
        .inputs()
        .tokens.filter((token, at, all) => TIME_UNITS.includes(token) && all[at - 1] === '[' && all[at + 1] === 'in'),
    );
  return new Set(units).size === 1 ? units[0] : 'step';
}
