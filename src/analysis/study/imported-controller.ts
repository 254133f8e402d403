import { basename } from 'node:path';
import { DEFAULT_NODE_BUDGET, extractController } from '../../engine/alpha/extract.js';
import { bestStarts, startValues } from '../../engine/nominal.js';
import { quote } from '../../formats/phrases.js';
import type { ImportedController } from '../../language/program.js';
import { counted } from '../../model/counts.js';
import { withUnexpectedEdges, type Controller } from '../../model/controller.js';
import { diagnose, refuse, type Diagnostic } from '../../model/diagnostic.js';
import { formatApart, formatValue } from '../../model/figures.js';
import type { WorkContext } from '../../model/limits.js';
import type { AlphaPolicy, Policy, PolicyGraph } from '../../model/policy.js';
import { signOf } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import { BAD_REQUEST, NOT_CONVERGED, VALUE_GAP } from '../rules.js';

/** pomdp-solve's values belong to rows that may be off by 1e-5, so they agree with ours only so far. */
const AGREEMENT = 1e-3;
const NOTABLE_GAP = 0.01;
/** Stands in for an endless horizon when a solver worked without a discount. */
export const NEARLY_UNDISCOUNTED = 1 - 1e-6;

type Setting = Omit<Problem, 'controller'>;

export interface ImportedSource extends Omit<ImportedController, 'kind'> {
  readonly nodeBudget?: number;
}

export interface Imported {
  readonly controller: Controller;
  readonly policyBound?: number;
  readonly notes: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Makes a controller of a solver's policy. */
export function importController(
  policy: Policy,
  source: ImportedSource,
  setting: Setting,
  context: WorkContext,
): Imported {
  const { controller, warnings, ...rest } =
    policy.kind === 'graph'
      ? fromGraph(policy, source, setting, context)
      : fromVectors(policy, source, setting, context);
  return {
    ...rest,
    controller: source.unexpected ? withUnexpectedEdges(controller, source.unexpected) : controller,
    warnings: [...(policy.diagnostics ?? []), ...warnings],
  };
}

/** The setting in which the solver worked, so that the controller does not depend on the question asked of it. */
function solversSetting(setting: Setting): Setting {
  const discount = Math.min(setting.pomdp.discount ?? setting.discount, NEARLY_UNDISCOUNTED);
  return { pomdp: setting.pomdp, variant: 'nonsticky', horizon: Infinity, discount, floor: 0, support: 'closed' };
}

function fromGraph(
  policy: PolicyGraph,
  { file, start }: ImportedSource,
  setting: Setting,
  context: WorkContext,
): Imported {
  const { graph, startCandidates } = policy;
  if (start !== undefined && !(Number.isInteger(start) && start >= 0 && start < graph.nodes.length)) {
    const nodes = counted(graph.nodes.length, 'node');
    refuse(BAD_REQUEST, `There is no node ${start} to start in: the policy has ${nodes}, numbered from 0.`, { file });
  }
  // Only to compare nodes. If the chosen one can reach a missing edge, that is reported later.
  const complete = withUnexpectedEdges({ ...graph, start: startCandidates[0] }, 'stay');
  checkAgainstCompanion(policy, file, { ...solversSetting(setting), controller: complete }, context);
  if (start !== undefined) return { controller: { ...graph, start }, notes: [], warnings: [] };
  const [best, ...tied] = bestStarts({ ...setting, controller: complete }, startCandidates, context);
  const others = tied.slice(0, 8).join(', ') + (tied.length > 8 ? ' and more' : '');
  const tie = ` It ties with ${tied.length > 1 ? 'nodes' : 'node'} ${others}, whose δ may differ; choose one with --start.`;
  const note = `Runs start in node ${best}, which has the best nominal value.${tied.length > 0 ? tie : ''}`;
  return { controller: { ...graph, start: best }, notes: [note], warnings: [] };
}

function checkAgainstCompanion({ companion }: PolicyGraph, file: string, problem: Problem, context: WorkContext): void {
  if (!companion) return;
  const { initial } = problem.pomdp;
  const claimed = companion.vectors.map(({ values }) =>
    initial.values.reduce((sum, probability, entry) => sum + probability * values[initial.columns[entry]], 0),
  );
  const found = startValues(problem, [...claimed.keys()], context);
  const size = companion.vectors.reduce(
    (most, { values }) => values.reduce((a, b) => Math.max(a, Math.abs(b)), most),
    0,
  );
  const gaps = claimed.map((value, node) => Math.abs(value - found[node]));
  const node = gaps.reduce((worst, gap, index) => (gap > gaps[worst] ? index : worst), 0);
  if (gaps[node] <= AGREEMENT * size) return;
  const [asLoop, asClaimed] = formatApart(signOf(problem.pomdp) * found[node], signOf(problem.pomdp) * claimed[node]);
  refuse(
    NOT_CONVERGED,
    `Read as a closed controller, node ${node} is worth ${asLoop}, but ${quote(basename(companion.file))} says ${asClaimed}. ` +
      'So this is one step of a finite-horizon solution, whose successors are the nodes of the next step, or it is for ' +
      'another model. Solve with -save_all true and name the last file, NAME.pgH.',
    { file },
  );
}

function fromVectors(policy: AlphaPolicy, source: ImportedSource, setting: Setting, context: WorkContext): Imported {
  const { file, start, nodeBudget = DEFAULT_NODE_BUDGET } = source;
  if (start !== undefined) {
    refuse(BAD_REQUEST, 'Alpha vectors have no nodes to start in. Leave the start out.', { file });
  }
  const { controller, value, bound } = extractController(policy, solversSetting(setting), nodeBudget, context);
  if (!Number.isFinite(bound)) {
    refuse(
      BAD_REQUEST,
      'The policy has no vector for a state that a run starts in. Use the model that it was solved for.',
      { file },
    );
  }
  const figures = `${formatValue(value, 6)}, against the policy's own bound of ${formatValue(bound, 6)}`;
  const made = `${counted(controller.nodes.length, 'node')} from ${counted(policy.vectors.length, 'vector')}`;
  const fallsShort = signOf(setting.pomdp) * (bound - value) > NOTABLE_GAP * Math.abs(bound);
  const warning = `The controller made from these vectors reaches only ${figures}. δ is about the controller, not the policy. Try a larger --node-budget.`;
  return {
    controller,
    policyBound: bound,
    notes: [`δ is about a controller with ${made}. It reaches ${figures}.`],
    warnings: fallsShort ? [diagnose(VALUE_GAP, warning, { file })] : [],
  };
}
