import { ball, pointBox, shareOut, type Box } from '../values/box.js';
import type { Engine } from '../engine.js';
import type { Product } from '../product/product.js';
import { VertexIndex } from '../product/vertex-index.js';
import type { Witness } from '../search/brackets.js';
import { createSolver } from '../values/create-solver.js';
import { Evaluator } from '../values/evaluator.js';
import type { Solver } from '../values/solver.js';

const MOST_REMEMBERED = 200_000;

export interface Distribution {
  readonly observations: Int32Array;
  readonly probabilities: Float64Array;
}

/** A concrete observation model, worked out in full from what a search kept of it. */
export class WitnessSensor {
  /** In the user's sign. */
  readonly value: number;
  readonly solver: Solver;
  private readonly product: Product;
  readonly box: Box;
  private readonly scratch: Float64Array;
  private readonly distributions = new Map<number, Distribution>();
  private choiceIndex?: VertexIndex;

  constructor(
    { product, problem, clock, sign }: Engine,
    readonly found: Pick<Witness, 'delta' | 'point'>,
  ) {
    this.product = product;
    this.box = found.point ? pointBox(found.point) : ball(product.rows, problem.floor, found.delta);
    this.solver = createSolver(product, clock, true);
    this.value = sign * new Evaluator(this.solver).encloseFully(this.box).value + 0;
    this.scratch = new Float64Array(product.rows.nominal.length + 1);
  }

  /**
   * What is observed at `step`, counted from 0, when `node` has acted and `state` is reached. `profile` is that
   * transition's profile of observation rewards, or -1. Nothing when the nominal row applies.
   */
  sensor(step: number, node: number, state: number, profile: number): Distribution | undefined {
    const choice = (this.choiceIndex ??= this.indexChoices()).lookUp(state, node, profile);
    if (choice < 0) return undefined;
    const stage = this.found.point ? 0 : Math.min(step, this.solver.stages.count - 1);
    const key = stage * this.product.choices.count + choice;
    const known = this.distributions.get(key);
    if (known) return known;
    const distribution = this.distribution(choice, stage);
    if (this.distributions.size < MOST_REMEMBERED) this.distributions.set(key, distribution);
    return distribution;
  }

  distribution(choice: number, stage: number): Distribution {
    const { rows, choices, offsets } = this.product;
    const row = choices.row[choice];
    if (!this.found.point) {
      const { nature, values, stages } = this.solver;
      const junction = choices.junction[choice];
      nature.backUp(junction, values, stages.pairs.shift[stage + 1], this.scratch, 0);
      const groupOf = (index: number): number => choices.branchOfEntry[choices.offsets[choice] + index];
      const massOf = (branch: number): number => nature.weights[offsets[junction] + branch];
      shareOut(rows, row, this.box, { groupOf, massOf }, this.scratch);
    }
    const [first, end] = [rows.offsets[row], rows.offsets[row + 1]];
    return {
      observations: rows.observations.subarray(first, end),
      probabilities: (this.found.point ?? this.scratch).slice(first, end),
    };
  }

  private indexChoices(): VertexIndex {
    const { choices, stateOf, nodeOf, profileOf, pairCount } = this.product;
    const index = new VertexIndex();
    for (const junction of choices.junction)
      index.intern(stateOf[junction], nodeOf[junction], profileOf[junction - pairCount]);
    return index;
  }
}
