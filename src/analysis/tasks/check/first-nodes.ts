import { NO_EDGE } from '../../../model/controller.js';
import type { Problem } from '../../../model/problem.js';
import type { ControllerSummary, FileRequest } from '../../requests.js';

const MOST_NODES = 8;

/** What only the editor asks for, and the command and the library do not offer. */
export interface CheckRequest extends FileRequest {
  /** Of a written model with more states, only what its written controllers reach is checked. */
  readonly wholeUpTo?: number;
  /** For the hover. */
  readonly withGraphs?: boolean;
}

export interface GraphedController extends ControllerSummary {
  readonly graph?: readonly GraphNode[];
}

export interface GraphNode {
  readonly name: string;
  readonly action: string;
  /** `on` is empty where every observation leads there. */
  readonly edges: readonly { readonly on: readonly string[]; readonly to: string }[];
}

/** The nodes nearest the start, each with its edges grouped by where they lead. */
export function firstNodes({ controller, pomdp }: Problem): GraphNode[] {
  const { observations, actions } = pomdp;
  const met = new Set([controller.start, ...(controller.startByVisible ?? [])]);
  const graph: GraphNode[] = [];
  for (const node of met) {
    if (graph.length === MOST_NODES) break;
    const byTarget = new Map<number, string[]>();
    observations.forEach((observation, index) => {
      const target = controller.next[node * observations.length + index];
      if (target !== NO_EDGE && !byTarget.get(target)?.push(observation)) byTarget.set(target, [observation]);
    });
    const edges = [...byTarget].map(([target, on]) => {
      met.add(target);
      return { on: on.length === observations.length ? [] : on, to: controller.nodes[target] };
    });
    graph.push({ name: controller.nodes[node], action: actions[controller.actions[node]], edges });
  }
  return graph;
}
