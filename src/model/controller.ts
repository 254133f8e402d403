import { visibleValue, type Pomdp } from './pomdp.js';

export const NO_EDGE = -1;

/** The nodes and edges of a finite-state controller, for one POMDP. */
export interface ControllerGraph {
  readonly name: string;
  readonly nodes: readonly string[];
  /** Each node's action. */
  readonly actions: Int32Array;
  /** The next node at `node * observation count + observation`, or {@link NO_EDGE}. */
  readonly next: Int32Array;
}

export interface Controller extends ControllerGraph {
  readonly start: number;
  /** Replaces `start` where it depends on the first state's fully observed part: a node for each of its values. */
  readonly startByVisible?: Int32Array;
  /** Only where the value is a lead. The nodes from `firstNode` on are then those of a second controller. */
  readonly rival?: Start & { readonly name: string; readonly firstNode: number };
}

export type Start = Pick<Controller, 'start' | 'startByVisible'>;

export function startNode(controller: Start, pomdp: Pomdp, firstState: number): number {
  return controller.startByVisible?.[visibleValue(pomdp, firstState)] ?? controller.start;
}

/** Where missing edges lead: back to the same node, or to the start node. */
export type Unexpected = 'stay' | 'restart';

export function withUnexpectedEdges(controller: Controller, unexpected: Unexpected): Controller {
  const observations = controller.next.length / controller.nodes.length;
  const next = controller.next.map((target, edge) => {
    if (target !== NO_EDGE) return target;
    return unexpected === 'stay' ? Math.floor(edge / observations) : controller.start;
  });
  return { ...controller, next };
}
