import { NO_EDGE, startNode, type Start } from '../../model/controller.js';
import { valueAtOutset } from '../../model/goal.js';
import { enforceLimit, type WorkContext } from '../../model/limits.js';
import { moveReward, signOf, stateName } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import type { Growable } from '../../model/sparse.js';
import { isDeadEnd } from '../../model/until.js';
import { Budget } from '../budget.js';
import { ChoiceTable } from './choice-table.js';
import { joinLayers, Layer } from './layer.js';
import type { Product, Seed } from './product.js';
import { RewardReader } from './reward-reader.js';
import { RowReader } from './row-reader.js';
import { Trail } from './trail.js';
import { VertexIndex } from './vertex-index.js';

/** In the unit of one edge of a sweep. */
const WORK_OF_AN_EDGE = 50;
const WORK_OF_A_BUILD = 20_000;
/** The tag of a fork's pair and junction. Those of the others are -1 or more. */
const FORK = -2;

/** Builds what is reachable within the horizon. Throws `MissingEdges`. */
export function buildProduct(problem: Problem, context: WorkContext, seeds: readonly Seed[] = []): Product {
  return new ProductBuilder(problem, new Budget(context), seeds).build();
}

class ProductBuilder {
  private readonly pairs = new VertexIndex();
  /** Tagged with the reward profile, which may depend on the state left. */
  private readonly junctions = new VertexIndex();
  private readonly trail = new Trail(this.pairs);
  private readonly layers = { pairs: new Layer(), junctions: new Layer(), start: new Layer() };
  private readonly choices: ChoiceTable;
  private readonly transitions: RowReader;
  private readonly sensor: RowReader;
  private readonly variedRewards?: RewardReader;
  private readonly branchOfEntry: Int32Array;
  /** 0, 1, 2 and so on, for the rows in which each entry has an edge of its own. */
  private readonly ownBranches: number[] = [];
  private readonly takenEdges: Uint8Array;
  private readonly sign: number;
  /** A discount of 0 leaves only the first step's reward. */
  private readonly horizon: number;
  private longestSum = 1;
  private forks = 0;
  /** Those of the controller, and of its rival if it has one. */
  private readonly starts: readonly Start[];

  constructor(
    private readonly problem: Problem,
    private readonly budget: Budget,
    private readonly seeds: readonly Seed[],
  ) {
    this.transitions = new RowReader(problem, 'transitions');
    this.sensor = new RowReader(problem, 'sensor');
    this.variedRewards = RewardReader.of(problem);
    this.choices = new ChoiceTable(problem.uncertainty);
    this.branchOfEntry = new Int32Array(problem.pomdp.observations.length);
    this.takenEdges = new Uint8Array(problem.controller.next.length);
    const { pomdp, controller } = problem;
    this.sign = signOf({ objective: pomdp.lead?.between ?? pomdp.objective });
    this.starts = controller.rival ? [controller, controller.rival] : [controller];
    this.horizon = problem.discount === 0 ? 1 : problem.horizon;
  }

  build(): Product {
    this.budget.spend(WORK_OF_A_BUILD);
    const base = this.addStart();
    const seededPairs = this.seeds.map(({ node, states }) =>
      states.map((state) => (this.problem.pomdp.terminal?.[state] ? -1 : this.addRoot(state, node))),
    );
    const rootCount = this.pairs.count;
    for (let fork = 0; fork < this.forks; fork++) this.addFork(fork);
    for (let pair = this.forks, step = 1; pair < this.pairs.count; step++) {
      for (const layerEnd = this.pairs.count; pair < layerEnd; pair++) {
        this.addPair(pair, step === this.horizon);
        this.enforceLimits();
      }
    }
    this.trail.throwIfLacking();
    return { seededPairs, rootCount, ...this.assemble(base) };
  }

  /** Returns what a run is worth before its first action, as far as nature has no hold on that. */
  private addStart(): number {
    const { pomdp, controller } = this.problem;
    const {
      starts,
      layers: { start },
    } = this;
    const row = new RowReader(this.problem, 'initial');
    row.load(0, 0);
    const hasChoice = this.offerChoice(0, row);
    if (hasChoice && controller.rival) this.forks = row.length;
    let ending = 0;
    for (let place = 0; place < row.length; place++) {
      const [state, chance] = [row.outcomes[place], row.nominal[place]];
      const bonus = hasChoice ? (pomdp.success?.[state] ?? 0) : 0;
      if (this.forks > 0) start.addEdge(this.reach(state, controller.start, -1, -1, FORK), chance, 0);
      else if (this.endsIn(state) && !hasChoice) ending += chance;
      else for (const each of starts) start.addEdge(this.addFirst(state, each), chance / starts.length, bonus);
    }
    start.endVertex(0, ending);
    // A run that starts as a success is one for the rival too.
    return hasChoice || controller.rival ? 0 : valueAtOutset(pomdp);
  }

  private addFork(fork: number): void {
    const { pairs, junctions } = this.layers;
    const state = this.pairs.states.items[fork];
    pairs.addEdge(this.junctions.intern(state, this.problem.controller.start, FORK), 1, 0);
    pairs.endVertex(0, 0);
    for (const each of this.starts) junctions.addEdge(this.addFirst(state, each), 1 / 2, 0);
    junctions.endVertex(0, 0);
  }

  private addFirst(state: number, start: Start): number {
    return this.addRoot(state, startNode(start, this.problem.pomdp, state));
  }

  /** A discount of 0 has set the horizon already, and must not cut off what follows a fork. */
  private get discount(): number {
    return this.forks > 0 && this.problem.discount === 0 ? 1 : this.problem.discount;
  }

  private get scale(): number {
    return this.starts.length / (this.forks > 0 ? this.discount : 1);
  }

  /** Turns the model's figures at a node into the product's. */
  private weightOf(node: number): number {
    const isRival = node >= (this.problem.controller.rival?.firstNode ?? Infinity);
    return (isRival ? -this.sign : this.sign) * this.scale;
  }

  private addRoot(state: number, node: number): number {
    this.enforceLimits();
    return this.reach(state, node, -1, -1);
  }

  private addPair(pair: number, isLastStep: boolean): void {
    const { pomdp, controller } = this.problem;
    const { transitions: row, layers } = this;
    const left = this.pairs.states.items[pair];
    const node = this.pairs.nodes.items[pair];
    if (this.endsIn(left)) return layers.pairs.endVertex(0, 1);
    if (isDeadEnd(pomdp, left)) {
      layers.pairs.addEdge(this.junctionAfter(pair, left, -1, isLastStep), 1, 0);
      return layers.pairs.endVertex(0, 0);
    }
    this.load(row, left, controller.actions[node]);
    const hasChoice = this.offerChoice(pair, row);
    const varied = this.variedRewards?.load(pair, row.index);
    const weight = this.weightOf(node);
    const paysByMove = hasChoice && varied === undefined && this.rewardReadsMove(left);
    let ending = 0;
    for (let place = 0; place < row.length; place++) {
      const state = row.outcomes[place];
      const entry = row.entries[place];
      if (this.endsIn(state) && !hasChoice) {
        ending += row.nominal[place];
        continue;
      }
      const profile = varied === undefined ? (pomdp.observationRewards?.profileOf[entry] ?? -1) : -1;
      const junction = this.junctionAfter(pair, state, profile, isLastStep);
      const bonus = paysByMove ? weight * moveReward(pomdp, row.index, entry) : 0;
      layers.pairs.addEdge(junction, row.nominal[place], bonus);
    }
    layers.pairs.endVertex(paysByMove ? 0 : weight * (varied ?? pomdp.rewards[row.index]), ending);
  }

  private endsIn(state: number): boolean {
    const { terminal, target = terminal } = this.problem.pomdp;
    return target?.[state] === 1;
  }

  private junctionAfter(pair: number, state: number, profile: number, isLastStep: boolean): number {
    const known = this.junctions.count;
    const junction = this.junctions.intern(state, this.pairs.nodes.items[pair], profile);
    if (junction === known) this.addJunction(junction, pair, isLastStep);
    return junction;
  }

  private addJunction(junction: number, from: number, isLastStep: boolean): void {
    const { sensor: row, junctions } = this;
    const { pomdp, controller } = this.problem;
    const layer = this.layers.junctions;
    const state = junctions.states.items[junction];
    const node = junctions.nodes.items[junction];
    if (this.endsIn(state)) return layer.endVertex(0, 1);
    if (isDeadEnd(pomdp, state)) {
      layer.addEdge(this.reach(state, node, -1, -1), 1, 0);
      return layer.endVertex(0, 0);
    }
    const tag = junctions.tags.items[junction];
    const profile = tag < 0 ? undefined : pomdp.observationRewards?.profiles[tag];
    this.load(row, state, controller.actions[node]);
    for (let place = 0; place < row.length; place++) {
      const observation = row.outcomes[place];
      // Nothing follows the last step, so it needs no edge, and any pair will do as its target.
      const target = isLastStep ? from : this.follow(from, state, node, observation);
      const bonus = profile ? this.weightOf(node) * profile[observation] : 0;
      this.branchOfEntry[place] = layer.mergeEdge(target, row.nominal[place], bonus);
    }
    if (row.movable && layer.degree > 1) this.choices.add(junction, row, this.branchOfEntry);
    layer.endVertex(0, 0);
  }

  private load(row: RowReader, state: number, action: number): void {
    const { pomdp } = this.problem;
    row.load(state, action);
    // An empty row would end the run for nothing. Only a seed may lie where no run of the model goes.
    if (!row.isCompiled && this.seeds.length === 0)
      throw new Error(`The row of ${pomdp.actions[action]} in ${stateName(pomdp, state)} was not compiled.`);
    this.longestSum = Math.max(this.longestSum, row.length);
    this.budget.spend(WORK_OF_AN_EDGE * (row.length + 1));
  }

  /** For a row over states, each of which has an edge of its own. Says whether nature has a choice. */
  private offerChoice(vertex: number, row: RowReader): boolean {
    if (!row.movable || row.length < 2) return false;
    while (this.ownBranches.length < row.length) this.ownBranches.push(this.ownBranches.length);
    this.choices.add(vertex, row, this.ownBranches);
    this.longestSum = Math.max(this.longestSum, row.length);
    return true;
  }

  /** Whether the moves of the row that was loaded last differ in their rewards. */
  private rewardReadsMove(state: number): boolean {
    const { pomdp } = this.problem;
    const { entries, index, length } = this.transitions;
    const moves = entries.subarray(0, length);
    if (moves.includes(-1)) throw new Error(`A move from ${stateName(pomdp, state)} was not compiled.`);
    return moves.some((entry) => moveReward(pomdp, index, entry) !== moveReward(pomdp, index, moves[0]));
  }

  private follow(from: number, state: number, node: number, observation: number): number {
    const edge = node * this.problem.pomdp.observations.length + observation;
    const next = this.problem.controller.next[edge];
    if (next === NO_EDGE && this.takenEdges[edge] === 0) this.trail.lack(from, state, observation);
    this.takenEdges[edge] = 1;
    return next === NO_EDGE ? from : this.reach(state, next, from, observation);
  }

  private reach(state: number, node: number, parent: number, observation: number, tag = 0): number {
    const known = this.pairs.count;
    const pair = this.pairs.intern(state, node, tag);
    if (pair === known) this.trail.arrive(parent, observation);
    return pair;
  }

  private enforceLimits(): void {
    const { limits } = this.budget;
    const edges = this.layers.pairs.targets.length + this.layers.junctions.targets.length;
    enforceLimit(limits, 'pairs', this.pairs.count, 'The controller reaches too many pairs of a state and a node');
    enforceLimit(limits, 'entries', edges, 'The controller and the model together have too many transitions');
  }

  private assemble(base: number): Omit<Product, 'seededPairs' | 'rootCount'> {
    const { pairs, junctions, layers, forks } = this;
    const pairCount = pairs.count;
    const start = pairCount + junctions.count;
    const { rewards, bonuses, ...graph } = joinLayers([
      [layers.pairs, pairCount],
      [layers.junctions, 0],
      [layers.start, 0],
    ]);
    const { rows, choices } = this.choices.finish({ sensor: pairCount, initial: start });
    const weights =
      this.variedRewards &&
      this.problem.controller.rival &&
      Float64Array.from(pairs.nodes.finish(), (node) => this.weightOf(node) / this.sign);
    const nodeOf = join(pairs.nodes, junctions.nodes);
    const firstOfRival = this.problem.controller.rival?.firstNode ?? Infinity;
    return {
      ...graph,
      pairCount,
      start,
      vertexCount: start + 1,
      horizon: this.horizon + Math.sign(forks),
      discount: this.discount,
      scale: this.scale,
      forks,
      payoff: { rewards, bonuses, base },
      neverArriving:
        this.problem.pomdp.target &&
        new Int8Array(start + 1).map((_, vertex) => (vertex < start && nodeOf[vertex] >= firstOfRival ? 1 : -1)),
      variedRewards: this.variedRewards?.finish(pairCount, this.sign, weights),
      stateOf: join(pairs.states, junctions.states),
      nodeOf,
      profileOf: junctions.tags.finish(),
      rows,
      choices,
      takenEdges: this.takenEdges,
      // After a fork, the scale rounds each reward twice more.
      longestSum: this.longestSum + 2 * Math.sign(forks),
      natureSeesPreviousState:
        this.problem.pomdp.observationRewards !== undefined && this.splitsJunction(choices.vertex),
    };
  }

  /** Whether two junctions with a choice differ only in their reward profile. */
  private splitsJunction(choiceVertices: Int32Array): boolean {
    const { states, nodes, count } = this.junctions;
    const chosen = choiceVertices.map((vertex) => vertex - this.pairs.count).filter((at) => at >= 0 && at < count);
    const seen = new VertexIndex();
    for (const junction of chosen) seen.intern(states.items[junction], nodes.items[junction], 0);
    return seen.count < chosen.length;
  }
}

function join(first: Growable<Int32Array>, second: Growable<Int32Array>): Int32Array {
  const joined = new Int32Array(first.length + second.length);
  joined.set(first.finish());
  joined.set(second.finish(), first.length);
  return joined;
}
