import { NO_EDGE, startNode } from '../../model/controller.js';
import { valueAtOutset } from '../../model/goal.js';
import { enforceLimit, type WorkContext } from '../../model/limits.js';
import { rowIndex, signOf } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import { Growable } from '../../model/sparse.js';
import { Clock } from '../clock.js';
import { ChoiceTable } from './choice-table.js';
import type { Product, Seed, Start } from './product.js';
import { SensorRow } from './sensor-row.js';
import { Trail } from './trail.js';
import { VertexIndex } from './vertex-index.js';

/** In the unit of one edge of a sweep. */
const WORK_OF_AN_EDGE = 50;
const WORK_OF_A_BUILD = 20_000;

/** Builds what is reachable within the horizon. Throws `MissingEdges`. */
export function buildProduct(problem: Problem, context: WorkContext, seeds: readonly Seed[] = []): Product {
  return new ProductBuilder(problem, new Clock(context)).build(seeds);
}

class Edges {
  readonly ends = new Growable(Int32Array);
  readonly targets = new Growable(Int32Array);
  readonly weights = new Growable(Float64Array);

  add(target: number, weight: number): void {
    this.targets.push(target);
    this.weights.push(weight);
  }

  endVertex(): void {
    this.ends.push(this.targets.length);
  }
}

class ProductBuilder {
  private readonly pairs = new VertexIndex();
  /** Tagged with the reward profile, which may depend on the state left. */
  private readonly junctions = new VertexIndex();
  private readonly trail = new Trail(this.pairs);
  private readonly moves = new Edges();
  private readonly branches = new Edges();
  private readonly bonuses = new Growable(Float64Array);
  private readonly rewards = new Growable(Float64Array);
  private readonly ending = new Growable(Float64Array);
  private readonly choices: ChoiceTable;
  private readonly row: SensorRow;
  private readonly branchOfEntry: Int32Array;
  private readonly takenEdges: Uint8Array;
  private readonly sign: number;
  /** A discount of 0 leaves only the first step's reward. */
  private readonly horizon: number;
  private longestSum = 1;

  constructor(
    private readonly problem: Problem,
    private readonly clock: Clock,
  ) {
    this.row = new SensorRow(problem);
    this.choices = new ChoiceTable(problem.pomdp.ranges !== undefined && !problem.varied);
    this.branchOfEntry = new Int32Array(problem.pomdp.observations.length);
    this.takenEdges = new Uint8Array(problem.controller.next.length);
    this.sign = signOf(problem.pomdp);
    this.horizon = problem.discount === 0 ? 1 : problem.horizon;
  }

  build(seeds: readonly Seed[]): Product {
    this.clock.spend(WORK_OF_A_BUILD);
    const start = this.addStart();
    const seededPairs = seeds.map(({ node, states }) => states.map((state) => this.addRoot(state, node)));
    const rootCount = this.pairs.count;
    for (let pair = 0, step = 1; pair < this.pairs.count; step++) {
      for (const layerEnd = this.pairs.count; pair < layerEnd; pair++) {
        this.expand(pair, step === this.horizon);
        this.enforceLimits();
      }
    }
    this.trail.throwIfLacking();
    return { start, seededPairs, rootCount, ...this.assemble() };
  }

  private addStart(): Start {
    const { pomdp, controller } = this.problem;
    const { columns, values } = pomdp.initial;
    const pairs = columns.map((state) => this.addRoot(state, startNode(controller, pomdp, state)));
    return { pairs: pairs.filter((pair) => pair >= 0), probabilities: values.filter((_, entry) => pairs[entry] >= 0) };
  }

  private addRoot(state: number, node: number): number {
    this.enforceLimits();
    return this.problem.pomdp.terminal?.[state] ? -1 : this.reach(state, node, -1, -1);
  }

  private assemble(): Omit<Product, 'start' | 'seededPairs' | 'rootCount'> {
    const { pairs, junctions, moves, branches } = this;
    const pairCount = pairs.count;
    const vertexCount = pairCount + junctions.count;
    const firstBranch = moves.targets.length;
    const offsets = new Int32Array(vertexCount + 1);
    offsets.set(moves.ends.finish(), 1);
    for (let index = 0; index < junctions.count; index++) {
      offsets[pairCount + index + 1] = firstBranch + branches.ends.items[index];
    }
    const targets = join(Int32Array, moves.targets, branches.targets);
    for (let edge = 0; edge < firstBranch; edge++) targets[edge] += pairCount;
    const rewards = new Float64Array(vertexCount);
    rewards.set(this.rewards.finish());
    const { rows, choices } = this.choices.finish(pairCount);
    return {
      pairCount,
      vertexCount,
      firstBranch,
      horizon: this.horizon,
      discount: this.problem.discount,
      offsets,
      targets,
      nominal: join(Float64Array, moves.weights, branches.weights),
      ending: this.ending.finish(),
      payoff: {
        rewards,
        bonuses: this.bonuses.length > 0 ? this.bonuses.finish() : undefined,
        base: valueAtOutset(this.problem.pomdp),
      },
      stateOf: join(Int32Array, pairs.states, junctions.states),
      nodeOf: join(Int32Array, pairs.nodes, junctions.nodes),
      profileOf: junctions.tags.finish(),
      rows: { ...rows, isVaried: this.problem.varied !== undefined },
      choices,
      takenEdges: this.takenEdges,
      longestSum: this.longestSum,
      natureSeesPreviousState: this.bonuses.length > 0 && this.sharesStateAndNode(choices.junction),
    };
  }

  private enforceLimits(): void {
    const { limits } = this.clock.context;
    const edges = this.moves.targets.length + this.branches.targets.length;
    enforceLimit(limits, 'pairs', this.pairs.count, 'The controller reaches too many pairs of a state and a node');
    enforceLimit(limits, 'entries', edges, 'The controller and the model together have too many transitions');
  }

  private reach(state: number, node: number, parent: number, observation: number): number {
    const known = this.pairs.count;
    const pair = this.pairs.intern(state, node, 0);
    if (pair === known) this.trail.arrive(parent, observation);
    return pair;
  }

  private expand(pair: number, isLastStep: boolean): void {
    const { pomdp, controller } = this.problem;
    const { offsets, columns, values } = pomdp.transitions;
    const node = this.pairs.nodes.items[pair];
    const row = rowIndex(pomdp, this.pairs.states.items[pair], controller.actions[node]);
    this.rewards.push(this.sign * pomdp.rewards[row]);
    let ending = 0;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      const state = columns[entry];
      if (pomdp.terminal?.[state]) {
        ending += values[entry];
        continue;
      }
      const profile = pomdp.observationRewards?.profileOf[entry] ?? -1;
      const known = this.junctions.count;
      const junction = this.junctions.intern(state, node, profile);
      if (junction === known) this.branch(junction, pair, isLastStep);
      this.moves.add(junction, values[entry]);
    }
    this.moves.endVertex();
    this.ending.push(ending);
    const length = offsets[row + 1] - offsets[row];
    this.longestSum = Math.max(this.longestSum, length);
    this.clock.spend(WORK_OF_AN_EDGE * (length + 1));
  }

  private branch(junction: number, from: number, isLastStep: boolean): void {
    const { row, branches, junctions } = this;
    const { pomdp, controller } = this.problem;
    const state = junctions.states.items[junction];
    const node = junctions.nodes.items[junction];
    const tag = junctions.tags.items[junction];
    const profile = tag < 0 ? undefined : pomdp.observationRewards?.profiles[tag];
    const first = branches.targets.length;
    row.load(state, controller.actions[node]);
    for (let entry = 0; entry < row.length; entry++) {
      const observation = row.observations[entry];
      // Nothing follows the last step, so it needs no edge, and any pair will do as its target.
      const target = isLastStep ? from : this.follow(from, state, node, observation);
      const branch = this.branchTo(first, target, profile ? this.sign * profile[observation] : 0);
      branches.weights.items[branch] += row.nominal[entry];
      this.branchOfEntry[entry] = branch - first;
    }
    branches.endVertex();
    this.longestSum = Math.max(this.longestSum, row.length);
    this.clock.spend(WORK_OF_AN_EDGE * row.length);
    if (row.movable && branches.targets.length - first > 1) this.choices.add(junction, row, this.branchOfEntry);
  }

  private follow(from: number, state: number, node: number, observation: number): number {
    const edge = node * this.problem.pomdp.observations.length + observation;
    const next = this.problem.controller.next[edge];
    if (next === NO_EDGE && this.takenEdges[edge] === 0) this.trail.lack(from, state, observation);
    this.takenEdges[edge] = 1;
    return next === NO_EDGE ? from : this.reach(state, next, from, observation);
  }

  private branchTo(first: number, target: number, bonus: number): number {
    const { targets } = this.branches;
    const pays = this.problem.pomdp.observationRewards !== undefined;
    for (let branch = first; branch < targets.length; branch++) {
      if (targets.items[branch] === target && (!pays || this.bonuses.items[branch] === bonus)) return branch;
    }
    this.branches.add(target, 0);
    if (pays) this.bonuses.push(bonus);
    return targets.length - 1;
  }

  private sharesStateAndNode(junctionVertices: Int32Array): boolean {
    const seen = new VertexIndex();
    const { states, nodes } = this.junctions;
    for (const vertex of junctionVertices) {
      seen.intern(states.items[vertex - this.pairs.count], nodes.items[vertex - this.pairs.count], 0);
    }
    return seen.count < junctionVertices.length;
  }
}

function join<T extends Int32Array | Float64Array>(
  kind: new (size: number) => T,
  first: Growable<T>,
  second: Growable<T>,
): T {
  const joined = new kind(first.length + second.length);
  joined.set(first.finish());
  joined.set(second.finish(), first.length);
  return joined;
}
