import { basename } from 'node:path';
import { counted } from '../../model/counts.js';
import { NO_EDGE, type ControllerGraph } from '../../model/controller.js';
import type { AlphaVector, PolicyGraph } from '../../model/policy.js';
import type { Pomdp } from '../../model/pomdp.js';
import { quote } from '../../model/quote.js';
import { OPEN_GRAPH, POLICY_MISFIT } from '../rules.js';
import { slotsOf } from './fit.js';
import type { GraphLayer } from './graph-layer.js';

/** A graph whose successors are its own nodes. */
export function closedGraph(name: string, layer: GraphLayer): PolicyGraph {
  checkSuccessors(
    layer,
    layer,
    'This file is probably one step of a finite-horizon solution, whose successors are the nodes of the next step. ' +
      'Solve with -save_all true and name the last file, NAME.pgH.',
  );
  return { kind: 'graph', graph: named(name, layer.actions, layer.next), startCandidates: [...layer.actions.keys()] };
}

/** One graph from the layers of a finite-horizon solution, given from the first step to the last. */
export function seriesGraph(name: string, layers: readonly GraphLayer[], pomdp: Pomdp): PolicyGraph {
  const observations = pomdp.observations.length;
  const actions = new Int32Array(layers.reduce((count, layer) => count + layer.actions.length, 0));
  const next = new Int32Array(actions.length * observations).fill(NO_EDGE);
  let first = 0;
  layers.forEach((layer, step) => {
    const following = first + layer.actions.length;
    actions.set(layer.actions, first);
    if (step + 1 < layers.length) {
      checkSuccessors(layer, layers[step + 1], 'The files of a series must come from one run of the solver.');
      const shifted = layer.next.map((node) => (node === NO_EDGE ? NO_EDGE : following + node));
      next.set(shifted, first * observations);
    }
    first = following;
  });
  const startCandidates = [...layers[0].actions.keys()];
  return { kind: 'graph', graph: named(name, actions, next), startCandidates, horizon: layers.length };
}

/** Checks that the vectors in `file` are those of the layer's nodes, and orders their values by the model's states. */
export function companionOf(
  layer: GraphLayer,
  file: string,
  vectors: readonly AlphaVector[],
  pomdp: Pomdp,
): PolicyGraph['companion'] {
  const { source, actions } = layer;
  const refuse = (difference: string, offset: number): never =>
    source.refuse(
      POLICY_MISFIT,
      `${difference} in ${quote(basename(file))}. If that file is from another run of the solver, remove it.`,
      offset,
    );
  if (vectors.length !== actions.length) {
    refuse(
      `This graph has ${counted(actions.length, 'node')}, but there ${vectors.length === 1 ? 'is' : 'are'} ${counted(vectors.length, 'vector')}`,
      0,
    );
  }
  const odd = vectors.findIndex(({ action }, node) => action !== actions[node]);
  if (odd >= 0)
    refuse(
      `This node takes action ${actions[odd]}, but its vector has action ${vectors[odd].action}`,
      layer.offsets[odd],
    );
  const slots = slotsOf(pomdp);
  const byState = (vector: AlphaVector): AlphaVector => ({
    ...vector,
    values: Float64Array.from(slots, (slot) => vector.values[slot]),
  });
  return { file, vectors: vectors.map(byState) };
}

function checkSuccessors(layer: GraphLayer, targets: GraphLayer, advice: string): void {
  const edge = layer.next.findIndex((node) => node >= targets.actions.length);
  if (edge < 0) return;
  const node = Math.floor(edge / (layer.next.length / layer.actions.length));
  const size = `${quote(basename(targets.source.file))} has ${counted(targets.actions.length, 'node')}`;
  layer.source.refuse(
    OPEN_GRAPH,
    `This leads to node ${layer.next[edge]}, but ${size}. ${advice}`,
    layer.offsets[node],
  );
}

function named(name: string, actions: Int32Array, next: Int32Array): ControllerGraph {
  return { name, nodes: Array.from(actions, (_, node) => `n${node}`), actions, next };
}
