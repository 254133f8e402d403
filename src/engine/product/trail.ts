import type { MissingEdge, Step } from '../../model/outcome.js';
import { Growable } from '../../model/sparse.js';
import type { VertexIndex } from './vertex-index.js';

/** Observations that can occur at nodes with no edge for them. */
export class MissingEdges extends Error {
  override readonly name = 'MissingEdges';

  /** `edges` lists them all; `historyOf` works out one's history, which may be long. */
  constructor(
    readonly edges: readonly Omit<MissingEdge, 'history'>[],
    readonly historyOf: (index: number) => MissingEdge['history'],
  ) {
    super('The controller lacks an edge for an observation that can occur.');
  }
}

/** Remembers how breadth-first search came to each pair, to show a shortest way to a missing edge. */
export class Trail {
  private readonly parents = new Growable(Int32Array);
  private readonly observations = new Growable(Int32Array);
  private readonly gaps: { pair: number; nextState: number; node: number; observation: number }[] = [];

  constructor(private readonly pairs: VertexIndex) {}

  /** `parent` is -1 for a pair that a run starts in. */
  arrive(parent: number, observation: number): void {
    this.parents.push(parent);
    this.observations.push(observation);
  }

  lack(pair: number, nextState: number, observation: number): void {
    this.gaps.push({ pair, nextState, node: this.pairs.nodes.items[pair], observation });
  }

  throwIfLacking(): void {
    if (this.gaps.length > 0) throw new MissingEdges(this.gaps, (index) => this.history(index));
  }

  private history(index: number): Step[] {
    const steps: Step[] = [];
    let { pair, nextState, observation } = this.gaps[index];
    while (pair >= 0) {
      const state = this.pairs.states.items[pair];
      steps.push({ state, node: this.pairs.nodes.items[pair], nextState, observation });
      [pair, nextState, observation] = [this.parents.items[pair], state, this.observations.items[pair]];
    }
    return steps.reverse();
  }
}
