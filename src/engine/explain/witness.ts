import { isEndless } from '../../model/figures.js';
import type { Pomdp } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import { driftOf, variedOf } from '../../model/uncertainty.js';
import { ball, isRoundedZero, pointBox, shareOut, type Box } from '../values/box.js';
import type { Engine } from '../engine.js';
import { modelAt } from '../export/varied-witness.js';
import type { Product } from '../product/product.js';
import { VertexIndex } from '../product/vertex-index.js';
import type { Witness } from '../search/brackets.js';
import { payoffAt } from '../search/varied/varied-rewards.js';
import { createSolver } from '../values/create-solver.js';
import { Evaluator } from '../values/evaluator.js';
import type { Solver } from '../values/solver.js';

const MOST_REMEMBERED = 200_000;
/** In the index of choices a junction is tagged with its profile of observation rewards, which is -1 or more. */
const PAIR = -2;
const START = -3;

export interface Distribution {
  /** Observations or states. */
  readonly outcomes: Int32Array;
  readonly probabilities: Float64Array;
}

/** A concrete model, worked out in full from what a search kept of it. */
export class WitnessModel {
  /** In the user's sign. */
  readonly value: number;
  readonly solver: Solver;
  private readonly problem: Problem;
  private readonly product: Product;
  private readonly sign: number;
  readonly box: Box;
  private readonly scratch: Float64Array;
  private readonly distributions = new Map<number, Distribution>();
  private knownPomdp?: Pomdp;
  private knownVisits?: Float64Array;
  private choiceIndex?: VertexIndex;
  private pairIndex?: VertexIndex;

  constructor(
    engine: Engine,
    readonly found: Pick<Witness, 'delta' | 'point' | 'constants'>,
  ) {
    const { product, problem, budget, sign } = engine;
    this.problem = problem;
    this.product = product;
    this.sign = sign;
    this.box = found.point
      ? pointBox(found.point)
      : ball(product.rows, driftOf(problem.uncertainty).floor, found.delta);
    this.solver = createSolver(product, budget, true);
    const varied = variedOf(problem.uncertainty);
    if (varied && found.constants) this.solver.nature.payoff = payoffAt(varied, product, found.constants);
    this.value = engine.shown(new Evaluator(this.solver).encloseFully(this.box).value);
    this.scratch = new Float64Array(product.rows.nominal.length);
  }

  static nominal(engine: Engine): WitnessModel {
    return new WitnessModel(engine, { delta: 0, point: engine.product.rows.nominal });
  }

  /** The model with the witness's values of the varied constants. Without such constants it is the nominal one. */
  get pomdp(): Pomdp {
    const { pomdp, uncertainty } = this.problem;
    const [varied, { constants }] = [variedOf(uncertainty), this.found];
    return (this.knownPomdp ??= varied && constants ? modelAt(pomdp, varied, constants) : pomdp);
  }

  /** The first state. Here and below, there is nothing where the row of `pomdp` applies. */
  start(): Distribution | undefined {
    return this.drawnAt(0, 0, 0, START);
  }

  /** The next state at `step`, counted from 0, when `node` acts in `state`. */
  moves(step: number, node: number, state: number): Distribution | undefined {
    return this.drawnAt(step, node, state, PAIR);
  }

  /** What is observed when `node` has acted and `state` is reached, by a move with this profile of observation rewards. */
  sensor(step: number, node: number, state: number, profile: number): Distribution | undefined {
    return this.drawnAt(step, node, state, profile);
  }

  /** By slot, the discounted visits. */
  get visits(): Float64Array {
    return (this.knownVisits ??= this.solver.visits(1e-12));
  }

  /** It keeps some run from ending by letting an outcome vanish, so the value may have jumped. */
  get isTrap(): boolean {
    return isEndless(this.value) || this.product.choices.vertex.some((vertex) => this.holdsRunAt(vertex));
  }

  /** Whether it departs from the nominal model here so as to keep a run going. */
  holdsRunAt(vertex: number): boolean {
    const { offsets, nominal } = this.product;
    const { traps, nature } = this.solver;
    if (!traps?.isInComponent(vertex)) return false;
    const weights = nature.weights.subarray(offsets[vertex], offsets[vertex + 1]);
    return weights.some((weight, index) => weight > 0 !== nominal[offsets[vertex] + index] > 0);
  }

  /** What is left to collect for a run that would go on for ever from here. Nothing for one that may yet end or collect. */
  remainderAt(state: number, node: number): number | undefined {
    if (!this.solver.traps) return undefined;
    const remainder = this.solver.traps.remainderAt((this.pairIndex ??= this.indexPairs()).lookUp(state, node, 0));
    return remainder === undefined ? undefined : this.sign * remainder + 0;
  }

  /** The value of a run that has come here in `step` steps and is not over. Larger is better, for costs too. */
  prospectAt(step: number, state: number, node: number): number {
    const { stages, values } = this.solver;
    const pair = (this.pairIndex ??= this.indexPairs()).lookUp(state, node, 0);
    return pair < 0 ? 0 : values[pair + stages.pairs.shift[Math.min(step, stages.count - 1)]];
  }

  /** The steps that a run takes on average, until it ends or is trapped. */
  expectedSteps(): number {
    const visits = this.solver.visits(1e-6).subarray(0, this.product.pairCount);
    return visits.reduce((sum, count) => sum + count, 0);
  }

  distribution(choice: number, stage: number): Distribution {
    const { rows, choices, offsets } = this.product;
    const row = choices.row[choice];
    if (!this.found.point) {
      const { nature } = this.solver;
      const vertex = choices.vertex[choice];
      this.solver.restoreChoice(vertex, stage);
      const groupOf = (index: number): number => choices.branchOfEntry[choices.offsets[choice] + index];
      const massOf = (branch: number): number => nature.weights[offsets[vertex] + branch];
      shareOut(rows, row, this.box, { groupOf, massOf }, this.scratch);
    }
    const [first, end] = [rows.offsets[row], rows.offsets[row + 1]];
    const exact = (probability: number, index: number): number =>
      !rows.isVaried && isRoundedZero(probability, rows.nominal[first + index]) ? 0 : probability;
    return {
      outcomes: rows.outcomes.subarray(first, end),
      probabilities: (this.found.point ?? this.scratch).slice(first, end).map(exact),
    };
  }

  private drawnAt(step: number, node: number, state: number, tag: number): Distribution | undefined {
    if (this.found.constants) return undefined;
    const choice = (this.choiceIndex ??= this.indexChoices()).lookUp(state, node, tag);
    if (choice < 0) return undefined;
    const stage = this.found.point ? 0 : Math.min(step, this.solver.stages.count - 1);
    const key = stage * this.product.choices.count + choice;
    const known = this.distributions.get(key);
    if (known) return known;
    const distribution = this.distribution(choice, stage);
    if (this.distributions.size < MOST_REMEMBERED) this.distributions.set(key, distribution);
    return distribution;
  }

  private indexPairs(): VertexIndex {
    const { stateOf, nodeOf, pairCount, forks } = this.product;
    const index = new VertexIndex();
    for (let pair = 0; pair < pairCount; pair++) index.intern(stateOf[pair], nodeOf[pair], pair < forks ? START : 0);
    return index;
  }

  private indexChoices(): VertexIndex {
    const { choices, stateOf, nodeOf, profileOf, pairCount, start } = this.product;
    const index = new VertexIndex();
    for (const vertex of choices.vertex) {
      if (vertex === start) index.intern(0, 0, START);
      else index.intern(stateOf[vertex], nodeOf[vertex], vertex < pairCount ? PAIR : profileOf[vertex - pairCount]);
    }
    return index;
  }
}
