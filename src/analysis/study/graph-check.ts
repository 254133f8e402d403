import { basename } from 'node:path';
import { discountOfGraph } from '../../engine/extraction/implied-discount.js';
import { startValues } from '../../engine/values/nominal.js';
import { quote } from '../../model/quote.js';
import { VECTORS_DISAGREE } from '../../formats/rules.js';
import { counted } from '../../model/counts.js';
import { diagnose, refuse, type Diagnostic } from '../../model/diagnostic.js';
import { formatApart, formatValue } from '../../model/figures.js';
import { indexOfLargest } from '../../model/largest.js';
import type { WorkContext } from '../../model/limits.js';
import type { PolicyGraph } from '../../model/policy.js';
import { signOf } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import { NOT_CONVERGED } from '../rules.js';
import { nominalSetting, type Setting } from './settings.js';

/** pomdp-solve's values belong to rows that may be off by 1e-5, so they agree with ours only so far. A share of the largest. */
const AGREEMENT = 1e-3;
/** A solver's graph settles long before its values do. A share of the best start's value. */
const SMALL_GAP = 0.03;

/** Holds a graph against the solver's own vectors. Refuses one step of a finite-horizon solution that passes for a loop. */
export function checkAgainstVectors(
  { companion, horizon }: PolicyGraph,
  file: string,
  problem: Problem,
  context: WorkContext,
): Diagnostic[] {
  if (!companion) return [];
  const { pomdp, controller } = problem;
  const { vectors } = companion;
  const { columns, values: probabilities } = pomdp.initial;
  const claimed = vectors.map(({ values }) =>
    probabilities.reduce((sum, probability, entry) => sum + probability * values[columns[entry]], 0),
  );
  const size = vectors.reduce((most, { values }) => values.reduce((a, b) => Math.max(a, Math.abs(b)), most), 0);
  const best = indexOfLargest(claimed);
  const compare = (discount: number): { gap: number; figures: string } => {
    const found = startValues(
      { ...nominalSetting({ pomdp, discount }, horizon), controller },
      [...claimed.keys()],
      context,
    );
    const gaps = claimed.map((value, node) => Math.abs(value - found[node]));
    const worst = indexOfLargest(gaps);
    // Runs start in the best node, so its figures are the ones that a user knows.
    const node = gaps[best] > gaps[worst] / 2 ? best : worst;
    const [ours, theirs] = formatApart(signOf(pomdp) * found[node], signOf(pomdp) * claimed[node]);
    return {
      gap: gaps[worst],
      figures: `node ${node} is worth ${ours}, but ${quote(basename(companion.file))} says ${theirs}`,
    };
  };
  const warn = (message: string): Diagnostic[] => [diagnose(VECTORS_DISAGREE, message, { file })];

  const { gap, figures } = compare(problem.discount);
  if (gap <= AGREEMENT * size) return [];
  if (horizon !== undefined) {
    return warn(
      `Over its ${counted(horizon, 'step')}, ${figures}. It was solved with terminal values, or for another model or discount. ` +
        "δ counts only this model's rewards over those steps.",
    );
  }
  const other = [discountOfGraph(pomdp, controller, vectors), pomdp.discount].find(
    (discount) => discount !== undefined && discount !== problem.discount && compare(discount).gap <= AGREEMENT * size,
  );
  if (other !== undefined) return warnOfDiscount(other, problem, file);
  if (gap <= SMALL_GAP * Math.abs(claimed[best])) {
    return warn(
      `When the graph is read as a controller that runs for ever, ${figures}. The solver probably stopped before its values had converged. δ is about that controller.`,
    );
  }
  return refuse(
    NOT_CONVERGED,
    `When the graph is read as a controller that runs for ever, ${figures}. ` +
      'So this is one step of a finite-horizon solution, whose successors are the nodes of the next step, or it is for ' +
      'another model. Solve with -save_all true and name the last file, NAME.pgH.',
    { file },
  );
}

/** With a horizon, the question is plainly not the solver's anyway. */
export function warnOfDiscount(solvedWith: number, { discount, horizon }: Setting, file: string): Diagnostic[] {
  if (solvedWith === discount || horizon < Infinity) return [];
  const message = `This policy's vectors fit discount ${formatValue(solvedWith)}, not ${discount}. δ is computed under discount ${discount}, where another policy may do better.`;
  return [diagnose(VECTORS_DISAGREE, message, { file })];
}
