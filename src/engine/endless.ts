import { advice, worded } from '../model/audience.js';
import { refuse } from '../model/diagnostic.js';
import { roundDown, roundUp } from '../model/figures.js';
import { movingParts, nounOfParts } from '../model/moving.js';
import { stateName } from '../model/pomdp.js';
import type { Problem } from '../model/problem.js';
import { quote } from '../model/quote.js';
import { isDeadEnd } from '../model/until.js';
import type { Budget } from './budget.js';
import type { Product } from './product/product.js';
import { ENDLESS_SUM, NEVER_ARRIVES, NO_CLEAR_VALUE, RUNS_TOO_LONG, VALUE_OVERFLOW } from './rules.js';
import type { Enclosure } from './values/solver.js';

const MOST_STEPS = 8;

/** A model within `delta` keeps a run in a cycle of both gains and losses, and nothing can be proved past it. */
export class UnclearValue extends Error {
  constructor(
    readonly delta: number,
    readonly cycle: readonly number[],
  ) {
    super('Under some error within δ, the total reward has no defined value.');
  }
}

/** Refuses a controller whose nominal value does not exist, or cannot be found. */
export function requireValue(nominal: Enclosure, problem: Problem, product: Product, preface = ''): void {
  if (nominal.cycle && problem.pomdp.target) refuseNeverArriving(nominal.cycle, problem, product);
  if (nominal.cycle) refuseEndlessNominal(nominal, problem, product, preface);
  if (nominal.isRough) {
    const wayOut = problem.pomdp.target ? "Give a horizon in place of 'until'." : 'Give a horizon.';
    refuse(RUNS_TOO_LONG, `Runs take too many steps for floating point to find their value. ${wayOut}`);
  }
  if (!Number.isFinite(nominal.value + nominal.error)) refuseOverflow();
}

export function refuseOverflow(): never {
  return refuse(VALUE_OVERFLOW, 'The value is too large for floating point. Scale the rewards down.');
}

function refuseEndlessNominal({ cycle = [] }: Enclosure, problem: Problem, product: Product, preface = ''): never {
  const what = (problem.pomdp.lead?.between ?? problem.pomdp.objective) === 'cost' ? 'costs' : 'rewards';
  const cause = `With discount 1 and no horizon there is no value, as a run can collect ${what} for ever`;
  const horizon = advice({ command: 'a horizon (--horizon)', editor: 'a horizon' });
  return refuse(
    { ...ENDLESS_SUM, severity: 'error' },
    worded`${preface}${cause}: ${describeCycle(cycle, problem, product)}. Give ${horizon} or a discount under 1, or let such runs end.`,
  );
}

function refuseNeverArriving(cycle: readonly number[], problem: Problem, product: Product): never {
  const { pomdp, controller } = problem;
  const [state, node] = [product.stateOf[cycle[0]], product.nodeOf[cycle[0]]];
  const { rival } = controller;
  const whose = rival && node >= rival.firstNode ? `a run of the rival ${quote(rival.name)}` : 'a run';
  const fate = isDeadEnd(pomdp, state)
    ? `end in ${stateName(pomdp, state)}, which does not meet it`
    : `go on for ever: ${describeCycle(cycle, problem, product)}`;
  return refuse(
    NEVER_ARRIVES,
    `With 'until' every run must meet the condition, but on the nominal model ${whose} can ${fate}. Make sure that every run arrives, or ask for the chance of arriving with 'reach'.`,
  );
}

/** Runs a search for some seconds, and says why it ended early, if it did. Refuses where it meets a run with no value. */
export function searchWithin(
  { problem, product, budget }: { readonly problem: Problem; readonly product: Product; readonly budget: Budget },
  seconds: number,
  search: () => void,
  proved?: { readonly lower: number },
): 'timeout' | 'stopped' | undefined {
  try {
    return budget.limit(seconds, search);
  } catch (error) {
    if (error instanceof UnclearValue) refuseUnclear(error, problem, product, proved?.lower);
    throw error;
  }
}

/** `admissible` is what was proved before. */
function refuseUnclear({ delta, cycle }: UnclearValue, problem: Problem, product: Product, admissible = 0): never {
  const proved = admissible > 0 ? ` Up to δ = ${roundDown(admissible, 4)} the threshold is met.` : '';
  const noun = nounOfParts(movingParts(problem.uncertainty));
  return refuse(
    NO_CLEAR_VALUE,
    `At δ = ${roundUp(delta, 4)} a ${noun} can keep a run in an endless cycle with rewards of both signs, whose total has no defined value: ` +
      `${describeCycle(cycle, problem, product)}.${proved} Give a horizon, a discount under 1, or a floor above 0.`,
  );
}

function describeCycle(cycle: readonly number[], { pomdp, controller }: Problem, product: Product): string {
  const pairs = cycle.filter((vertex) => vertex < product.pairCount);
  const nodeOf = (pair: number): string => controller.nodes[product.nodeOf[pair]];
  const steps = pairs.slice(0, MOST_STEPS).map((pair) => {
    const action = pomdp.actions[controller.actions[product.nodeOf[pair]]];
    return `${nodeOf(pair)} does ${action} in ${stateName(pomdp, product.stateOf[pair])}`;
  });
  const skipped = pairs.length > MOST_STEPS ? [`${pairs.length - MOST_STEPS} more steps`] : [];
  return [...steps, ...skipped, `back to ${nodeOf(pairs[0])}`].join(' → ');
}
