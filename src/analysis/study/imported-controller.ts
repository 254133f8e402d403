import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_NODE_BUDGET, extractController, type Extraction } from '../../engine/extraction/extract.js';
import { bestStarts } from '../../engine/values/nominal.js';
import type { ImportedController } from '../../language/program.js';
import { counted } from '../../model/counts.js';
import { withUnexpectedEdges, type Controller } from '../../model/controller.js';
import { diagnose, refuse, type Diagnostic } from '../../model/diagnostic.js';
import { formatValue } from '../../model/figures.js';
import type { WorkContext } from '../../model/limits.js';
import type { AlphaPolicy, Policy, PolicyGraph } from '../../model/policy.js';
import { signOf, type Pomdp } from '../../model/pomdp.js';
import { BAD_REQUEST, VALUE_GAP } from '../rules.js';
import { checkAgainstVectors, warnOfDiscount } from './graph-check.js';
import { noEffect } from './no-effect.js';
import { NEARLY_UNDISCOUNTED, nominalSetting, type Setting } from './settings.js';
import { advice, optionName, worded, wordsFor, type Audience } from '../../model/audience.js';

const NOTABLE_GAP = 0.01;

export interface ImportedSource extends Omit<ImportedController, 'kind'> {
  readonly nodeBudget?: number;
  readonly audience?: Audience;
}

export interface Imported {
  readonly controller: Controller;
  readonly policyBound?: number;
  readonly notes: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** The two differ where a goal is asked about. */
interface Settings {
  readonly asked: Setting;
  readonly solved: Setting;
}

/** Makes a controller of a solver's policy. */
export function importController(
  policy: Policy,
  source: ImportedSource,
  settings: Settings,
  context: WorkContext,
): Imported {
  const { controller, warnings, ...rest } =
    policy.kind === 'graph'
      ? fromGraph(policy, source, settings, context)
      : fromVectors(policy, source, settings.solved, context);
  return {
    ...rest,
    controller: source.unexpected ? withUnexpectedEdges(controller, source.unexpected) : controller,
    warnings: [...(policy.diagnostics ?? []), ...warnings],
  };
}

function fromGraph(
  policy: PolicyGraph,
  { file, start, nodeBudget, audience }: ImportedSource,
  { asked, solved }: Settings,
  context: WorkContext,
): Imported {
  const { graph, startCandidates } = policy;
  if (start !== undefined && !(Number.isInteger(start) && start >= 0 && start < graph.nodes.length)) {
    const nodes = counted(graph.nodes.length, 'node');
    refuse(BAD_REQUEST, `There is no node ${start} to start in: the policy has ${nodes}, numbered from 0.`, { file });
  }
  // Only to compare nodes. If the chosen one can reach a missing edge, that is reported later.
  const complete = withUnexpectedEdges({ ...graph, start: startCandidates[0] }, 'stay');
  const warnings = [
    ...checkAgainstVectors(policy, file, { ...solved, controller: complete }, context),
    ...noEffect(
      nodeBudget === undefined ? [] : [optionName('node-budget')],
      'a policy graph, which is a controller already',
    ),
  ];
  if (start !== undefined) return { controller: { ...graph, start }, notes: [], warnings };
  const [best, ...tied] = bestStarts({ ...asked, controller: complete }, startCandidates, context);
  const others = tied.slice(0, 8).join(', ') + (tied.length > 8 ? ' and more' : '');
  const how = advice({ command: '--start', editor: `a start, as in "start ${tied[0]}" after the path` });
  const tie = ` It ties with ${tied.length > 1 ? 'nodes' : 'node'} ${others}, whose δ may differ; choose one with ${wordsFor(audience, how)}.`;
  const note = `Runs start in node ${best}, which has the best nominal ${asked.pomdp.success ? 'chance' : 'value'}.${tied.length > 0 ? tie : ''}`;
  return { controller: { ...graph, start: best }, notes: [note], warnings };
}

function fromVectors(policy: AlphaPolicy, source: ImportedSource, setting: Setting, context: WorkContext): Imported {
  const { file, start, nodeBudget = DEFAULT_NODE_BUDGET } = source;
  if (start !== undefined) {
    refuse(BAD_REQUEST, 'Alpha vectors have no nodes to start in. Leave the start out.', { file });
  }
  // Vectors for an endless horizon cannot come from a discount of 1, so the model's own is then the better guess.
  const { pomdp } = setting;
  const asked = nominalSetting({
    pomdp,
    discount: (setting.discount >= NEARLY_UNDISCOUNTED ? pomdp.discount : undefined) ?? setting.discount,
  });
  const { controller, value, bound, discount, spentBudget } =
    extractOnce(policy, asked, nodeBudget, context) ??
    refuse(
      BAD_REQUEST,
      'The policy has no vector for a state that a run starts in. Use the model that it was solved for.',
      { file },
    );
  const isOther = discount !== nominalSetting(setting).discount;
  const figures = `${formatValue(value, 6)}${isOther ? ` under discount ${discount}` : ''}, against the policy's own bound of ${formatValue(bound, 6)}`;
  const made = `${counted(controller.nodes.length, 'node')} from ${counted(policy.vectors.length, 'vector')}`;
  const fallsShort = signOf(pomdp) * (bound - value) > NOTABLE_GAP * Math.abs(bound);
  const forBudget = advice({
    command: 'try a larger --node-budget',
    editor: 'solve the model here instead, for a small controller',
  });
  const wayOut = spentBudget
    ? worded`The budget of ${counted(nodeBudget, 'node')} was spent. If the policy is for this model and discount, ${forBudget}.`
    : `Check that it was solved for this model, with discount ${discount} and no horizon.`;
  const warning = worded`The controller made from these vectors reaches only ${figures}. δ is about the controller, not the policy. ${wayOut}`;
  return {
    controller,
    policyBound: bound,
    notes: [`δ is about a controller with ${made}. It reaches ${figures}.`],
    warnings: [
      ...(isOther ? warnOfDiscount(discount, setting, file) : []),
      ...(fallsShort ? [diagnose(VALUE_GAP, warning, { file })] : []),
    ],
  };
}

/** A check, each block's run and each stretch of a curve ask for the same controller, which may take seconds to make. */
const lastMade = new WeakMap<Pomdp, { readonly asked: unknown; readonly extraction?: Extraction }>();

function extractOnce(
  policy: AlphaPolicy,
  setting: Setting,
  budget: number,
  context: WorkContext,
): Extraction | undefined {
  const asked = [policy.name, policy.vectors, setting.discount, budget];
  let made = lastMade.get(setting.pomdp);
  if (!made || !isDeepStrictEqual(made.asked, asked)) {
    made = { asked, extraction: extractController(policy, setting, budget, context) };
    lastMade.set(setting.pomdp, made);
  }
  return made.extraction;
}
