import { withoutInfinity } from '../../model/figures.js';
import { signOf } from '../../model/pomdp.js';
import type { BothValues } from '../../model/rival.js';
import type { Engine } from '../engine.js';
import type { Payoff, Product } from '../product/product.js';
import { createSolver } from '../values/create-solver.js';
import { Evaluator } from '../values/evaluator.js';
import { firstStates } from './runs.js';
import type { WitnessModel } from './witness.js';

/** What a lead is the difference of, under one fixed model. Nothing where there is no rival. */
export function bothValues({ problem, product, budget, sign }: Engine, model: WitnessModel): BothValues | undefined {
  const { lead, success } = problem.pomdp;
  const { rival } = problem.controller;
  if (!lead || !rival) return undefined;
  const { outcomes, probabilities } = firstStates(problem, model);
  const atOutset = outcomes.reduce((sum, state, place) => sum + probabilities[place] * (success?.[state] ?? 0), 0);
  const valueOf = (side: 1 | -1): number => {
    const isOfSide = (node: number): boolean => node < rival.firstNode === side > 0;
    const payoff = partOf(model.solver.nature.payoff, product, isOfSide);
    const neverArriving = product.neverArriving?.map((each, vertex) => (isOfSide(product.nodeOf[vertex]) ? each : 0));
    const { value } = new Evaluator(createSolver({ ...product, neverArriving }, budget, false)).encloseFully({
      ...model.box,
      payoff,
    });
    const total = atOutset + side * sign * signOf({ objective: lead.between }) * value;
    return success ? Math.min(Math.max(total, 0), 1) : withoutInfinity(total) + 0;
  };
  return { own: valueOf(1), rival: valueOf(-1) };
}

function partOf(payoff: Payoff, { nodeOf, offsets }: Product, isKept: (node: number) => boolean): Payoff {
  const [rewards, bonuses] = [payoff.rewards.slice(), payoff.bonuses?.slice()];
  nodeOf.forEach((node, vertex) => {
    if (isKept(node)) return;
    rewards[vertex] = 0;
    bonuses?.fill(0, offsets[vertex], offsets[vertex + 1]);
  });
  return { rewards, bonuses };
}
