import type { Controller } from '../../model/controller.js';
import { attempt, InputError } from '../../model/diagnostic.js';
import { LIMIT_EXCEEDED } from '../../model/rules.js';
import type { Budget } from '../budget.js';
import { minimise } from '../extraction/minimise.js';
import { evaluate, type Evaluated, type Objective } from './evaluated.js';
import { CHEAP } from './tuning.js';

/** The best of the controllers that take no search. A solve never returns less. */
export class Baseline {
  /** Of those within the cap on nodes. */
  best?: Evaluated;
  /** The search can learn from one of any size. */
  bestOfAnySize?: Evaluated;

  constructor(
    private readonly objective: Objective,
    private readonly mostNodes: number,
    private readonly budget: Budget,
  ) {}

  /** One that is too large to evaluate is passed over, as nobody asked about it. */
  offer(controller: Controller): void {
    const found = attempt(() => evaluate(minimise(controller), this.objective, this.budget));
    if (found instanceof InputError) {
      if (found.diagnostics[0].code === LIMIT_EXCEEDED.code) return;
      throw found;
    }
    if (isBetter(found, this.bestOfAnySize)) this.bestOfAnySize = found;
    if (found.nodes <= this.mostNodes && isBetter(found, this.best)) this.best = found;
  }

  /** For a search that had no time to start. It tries as many actions as a little work allows. */
  offerSingleActions(): void {
    const { objective, budget } = this;
    budget.ration(CHEAP.singleActionsWork, () =>
      objective.pomdp.actions.forEach((_, action) => this.offer(oneNode(objective, action))),
    );
  }
}

export function oneNode({ pomdp }: Objective, action: number): Controller {
  const next = new Int32Array(pomdp.observations.length);
  return { name: pomdp.name, nodes: ['n0'], actions: Int32Array.of(action), next, start: 0 };
}

function isBetter({ value, nodes }: Evaluated, other: Evaluated | undefined): boolean {
  return value > (other?.value ?? -Infinity) || (value === other?.value && nodes < other.nodes);
}
