import type { Controller } from '../../model/controller.js';
import { counted } from '../../model/counts.js';
import { formatValue } from '../../model/figures.js';
import type { WorkContext } from '../../model/limits.js';
import type { AlphaPolicy } from '../../model/policy.js';
import { signOf } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import { Clock } from '../clock.js';
import { evaluateNominal } from '../values/nominal.js';
import { BeliefSpace } from './beliefs.js';
import { discountOfVectors } from './implied-discount.js';
import { improve, type Appraisal } from './improve.js';
import { minimise } from './minimise.js';
import { Unroller, type Room } from './unroll.js';

export const DEFAULT_NODE_BUDGET = 1000;
/** From one node a vector down to one node a belief. */
const RADII = [1, 0.5, 0.25, 0.1, 0.03, 0.01, 1e-3, 1e-9];
/** A draft that had room at this radius follows the policy so closely that more nodes are not what it lacks. */
const FAITHFUL_RADIUS = 0.01;
/** A controller that is this close to the vectors' promise, as a share of it, is not made larger. */
const CLOSE_ENOUGH = 1e-3;
/**
 * Each trial of a draft, and later each probe for δ, costs in step with the product. A small draft, rewired, is often
 * worth as much as a large one, so the room for it starts small and grows.
 */
const FIRST_ENTRIES = 100_000;
const GROWTH = 3;
/** Once drafts have outgrown the first room, larger ones are tried only while the last closed this share of the gap. */
const WORTH_GROWING = 0.1;

export interface Extraction {
  readonly controller: Controller;
  /** The controller's value over an infinite horizon, and what the vectors promise. Costs in a cost model. */
  readonly value: number;
  readonly bound: number;
  /** What both are under: the setting's discount, unless the vectors were clearly solved with another. */
  readonly discount: number;
  /** The node budget turned beliefs away, so a larger one may do better. */
  readonly spentBudget: boolean;
}

/**
 * Makes the smallest controller, of those it tries, that keeps the vectors' promise; failing that, the best.
 * Nothing if no vector covers the initial belief.
 */
export function extractController(
  policy: AlphaPolicy,
  asked: Omit<Problem, 'controller'>,
  budget: number,
  context: WorkContext,
): Extraction | undefined {
  const space = new BeliefSpace(asked.pomdp, policy);
  const promises = [...space.initial().values()].map((belief) => space.promise(belief));
  const bound = promises.reduce((a, b) => a + b, 0);
  if (!Number.isFinite(bound)) return undefined;
  const setting = { ...asked, discount: discountOfVectors(space, asked.discount, new Clock(context)) };
  const enough = bound - CLOSE_ENOUGH * Math.abs(bound);
  const sign = signOf(setting.pomdp);
  const title = `Making a controller of ${counted(policy.vectors.length, 'vector')}`;
  const report = ({ draft, value }: Appraisal): void =>
    context.onActivity?.(
      `${title}: ${counted(draft.nodes.length, 'node')}, ${formatValue(sign * value)} against ${formatValue(sign * bound)}`,
    );
  const attempt = (radius: number, room: Room): Appraisal & Pick<Unroller, 'lacked'> => {
    const unroller = new Unroller(space, { radius, room, discount: setting.discount }, new Clock(context));
    return { ...improve(unroller.unroll(), space, setting, enough, context, report), lacked: unroller.lacked };
  };

  context.onActivity?.(title);
  let [step, entries] = [0, FIRST_ENTRIES];
  let last = attempt(RADII[step], { nodes: budget, entries });
  let best = last;
  while (best.value < enough && last.lacked !== 'nodes') {
    if (last.lacked === 'entries') entries *= GROWTH;
    else if (++step === RADII.length) break;
    const before = best.value;
    last = attempt(RADII[step], { nodes: budget, entries });
    if (last.value > before) best = last;
    if (entries > FIRST_ENTRIES && best.value - before < WORTH_GROWING * (bound - before)) break;
  }
  const controller = minimise(best.draft);
  const { value } = evaluateNominal({ ...setting, controller }, context);
  const spentBudget = last.lacked === 'nodes' && RADII[step] >= FAITHFUL_RADIUS;
  return { controller, value: sign * value, bound: sign * bound, discount: setting.discount, spentBudget };
}
