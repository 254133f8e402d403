import type { Controller } from '../../model/controller.js';
import { counted } from '../../model/counts.js';
import { formatValue } from '../../model/figures.js';
import type { WorkContext } from '../../model/limits.js';
import type { AlphaPolicy } from '../../model/policy.js';
import { signOf } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import { Budget } from '../budget.js';
import { evaluateNominal } from '../values/nominal.js';
import { BeliefSpace } from './belief-space.js';
import { discountOfVectors } from './implied-discount.js';
import { minimise } from './minimise.js';
import { rewire, type ValuedDraft } from './rewire.js';
import { EXTRACTION } from './tuning.js';
import { Unroller, type Room } from './unroll.js';

export const DEFAULT_NODE_BUDGET = 1000;

export interface Extraction {
  readonly controller: Controller;
  /** The controller's value over an infinite horizon, and what the vectors promise. Costs in a cost model. */
  readonly value: number;
  readonly bound: number;
  /** What both are under: the setting's discount, unless the vectors were clearly solved with another. */
  readonly discount: number;
  /** The budget of nodes turned beliefs away, so a larger one may do better. */
  readonly spentBudget: boolean;
}

/**
 * Makes the smallest controller, of those it tries, that keeps the vectors' promise; failing that, the best.
 * Nothing if no vector covers the initial belief.
 */
export function extractController(
  policy: AlphaPolicy,
  asked: Omit<Problem, 'controller'>,
  mostNodes: number,
  context: WorkContext,
): Extraction | undefined {
  const { radii, faithfulRadius, closeEnough, room: growing } = EXTRACTION;
  const space = new BeliefSpace(asked.pomdp, policy, new Budget(context));
  const promises = [...space.initial().values()].map((belief) => space.promise(belief));
  const bound = promises.reduce((a, b) => a + b, 0);
  if (!Number.isFinite(bound)) return undefined;
  const setting = { ...asked, discount: discountOfVectors(space, asked.discount) };
  const enough = bound - closeEnough * Math.abs(bound);
  const sign = signOf(setting.pomdp);
  const title = `Making a controller of ${counted(policy.vectors.length, 'vector')}`;
  const report = ({ draft, value }: ValuedDraft): void =>
    context.onActivity?.(
      `${title}: ${counted(draft.nodes.length, 'node')}, ${formatValue(sign * value)} against ${formatValue(sign * bound)}`,
    );
  const attempt = (radius: number, room: Room): ValuedDraft & Pick<Unroller, 'lacked'> => {
    const unroller = new Unroller(space, { radius, room, discount: setting.discount });
    return { ...rewire(unroller.unroll(), space, setting, enough, report), lacked: unroller.lacked };
  };

  context.onActivity?.(title);
  let [step, entries] = [0, growing.firstEntries];
  let last = attempt(radii[step], { nodes: mostNodes, entries });
  let best = last;
  while (best.value < enough && last.lacked !== 'nodes') {
    if (last.lacked === 'entries') entries *= growing.growth;
    else if (++step === radii.length) break;
    const before = best.value;
    last = attempt(radii[step], { nodes: mostNodes, entries });
    if (last.value > before) best = last;
    if (entries > growing.firstEntries && best.value - before < growing.leastGain * (bound - before)) break;
  }
  const controller = minimise(best.draft);
  const { value } = evaluateNominal({ ...setting, controller }, context);
  const spentBudget = last.lacked === 'nodes' && radii[step] >= faithfulRadius;
  return { controller, value: sign * value, bound: sign * bound, discount: setting.discount, spentBudget };
}
