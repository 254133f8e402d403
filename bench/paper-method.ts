import { rowIndex } from '../src/model/pomdp.js';
import type { Problem } from '../src/model/problem.js';
import { Growable } from '../src/model/sparse.js';

const PRECISION = 1e-7;

/**
 * The method of Kraske et al., for closed support, no floor and rewards on states: the full two-step chain over every
 * state and node, plain bisection, and value iteration from zero at each step. Unlike theirs it adds up the bounds of the
 * observations that share an edge, so that the answers can be compared.
 */
export class PaperMethod {
  sweeps = 0;
  private readonly count: number;
  private readonly rewards: Float64Array;
  private readonly moves: { offsets: Int32Array; targets: Int32Array; weights: Float64Array };
  private readonly branches: { offsets: Int32Array; targets: Int32Array };
  /** Each observation of each junction: its branch and its probability. */
  private readonly entries: { branches: Int32Array; nominal: Float64Array };

  constructor(private readonly problem: Problem) {
    const { pomdp, controller } = problem;
    const { transitions, sensor } = pomdp;
    const nodes = controller.nodes.length;
    this.count = pomdp.states.length * nodes;
    this.rewards = new Float64Array(this.count);
    const [moveOffsets, branchOffsets] = [new Int32Array(this.count + 1), new Int32Array(this.count + 1)];
    const [moveTargets, branchTargets, entryBranches] = [1, 2, 3].map(() => new Growable(Int32Array));
    const [weights, nominal] = [1, 2].map(() => new Growable(Float64Array));
    for (let index = 0; index < this.count; index++) {
      const [state, node] = [Math.floor(index / nodes), index % nodes];
      const row = rowIndex(pomdp, state, controller.actions[node]);
      this.rewards[index] = pomdp.rewards[row];
      for (let entry = transitions.offsets[row]; entry < transitions.offsets[row + 1]; entry++) {
        moveTargets.push(transitions.columns[entry] * nodes + node);
        weights.push(transitions.values[entry]);
      }
      for (let entry = sensor.offsets[row]; entry < sensor.offsets[row + 1]; entry++) {
        const target = state * nodes + controller.next[node * pomdp.observations.length + sensor.columns[entry]];
        let branch = branchOffsets[index];
        while (branch < branchTargets.length && branchTargets.items[branch] !== target) branch++;
        if (branch === branchTargets.length) branchTargets.push(target);
        entryBranches.push(branch);
        nominal.push(sensor.values[entry]);
      }
      moveOffsets[index + 1] = moveTargets.length;
      branchOffsets[index + 1] = branchTargets.length;
    }
    this.moves = { offsets: moveOffsets, targets: moveTargets.finish(), weights: weights.finish() };
    this.branches = { offsets: branchOffsets, targets: branchTargets.finish() };
    this.entries = { branches: entryBranches.finish(), nominal: nominal.finish() };
  }

  admissibleDelta(percent: number): number {
    const nominal = this.worstValue(0);
    const threshold = nominal - (percent / 100) * Math.abs(nominal);
    if (this.worstValue(1) >= threshold) return 1;
    let [low, high] = [0, 1];
    while (high - low > PRECISION) {
      const middle = (low + high) / 2;
      if (this.worstValue(middle) >= threshold) low = middle;
      else high = middle;
    }
    return low;
  }

  private worstValue(delta: number): number {
    const { entries, count } = this;
    const [lower, upper] = [1, 2].map(() => new Float64Array(this.branches.targets.length));
    for (let entry = 0; entry < entries.nominal.length; entry++) {
      lower[entries.branches[entry]] += Math.max(entries.nominal[entry] - delta, 0);
      upper[entries.branches[entry]] += Math.min(entries.nominal[entry] + delta, 1);
    }
    const [values, observed] = [new Float64Array(count), new Float64Array(count)];
    do {
      this.observe(values, lower, upper, observed);
      this.sweeps++;
    } while (this.move(observed, values) > PRECISION);
    const { pomdp, controller } = this.problem;
    const { columns, values: probabilities } = pomdp.initial;
    return probabilities.reduce(
      (sum, p, entry) => sum + p * values[columns[entry] * controller.nodes.length + controller.start],
      0,
    );
  }

  private observe(values: Float64Array, lower: Float64Array, upper: Float64Array, into: Float64Array): void {
    const { offsets, targets } = this.branches;
    const sorted = new Int32Array(this.problem.pomdp.observations.length);
    for (let index = 0; index < this.count; index++) {
      const [first, length] = [offsets[index], offsets[index + 1] - offsets[index]];
      let sum = 0;
      let spare = 1;
      for (let rank = 0; rank < length; rank++) {
        const value = values[targets[first + rank]];
        sum += lower[first + rank] * value;
        spare -= lower[first + rank];
        let place = rank;
        for (; place > 0 && values[targets[sorted[place - 1]]] > value; place--) sorted[place] = sorted[place - 1];
        sorted[place] = first + rank;
      }
      for (let rank = 0; rank < length && spare > 0; rank++) {
        const branch = sorted[rank];
        const share = Math.min(upper[branch] - lower[branch], spare);
        sum += share * values[targets[branch]];
        spare -= share;
      }
      into[index] = sum;
    }
  }

  /** Returns the largest change. */
  private move(observed: Float64Array, values: Float64Array): number {
    const { offsets, targets, weights } = this.moves;
    let change = 0;
    for (let index = 0; index < this.count; index++) {
      let sum = 0;
      for (let edge = offsets[index]; edge < offsets[index + 1]; edge++) sum += weights[edge] * observed[targets[edge]];
      const value = this.rewards[index] + this.problem.discount * sum;
      change = Math.max(change, Math.abs(value - values[index]));
      values[index] = value;
    }
    return change;
  }
}
