import { NO_EDGE, type Controller } from '../../model/controller.js';
import { DEFAULT_LIMITS, type Limits } from '../../model/limits.js';
import type { Pomdp } from '../../model/pomdp.js';
import { otherStarts, STARTS_NOT_KEPT } from './controller-parts.js';
import { Output, type Written } from './output.js';
import { advice, worded } from '../../model/audience.js';

/** pomdp-solve's `.pg`, with the nodes in their own order. */
export function writePolicyGraph(controller: Controller, pomdp: Pomdp, limits: Limits = DEFAULT_LIMITS): Written {
  const output = new Output(limits);
  output.allow('states', controller.nodes.length, 'nodes');
  const count = pomdp.observations.length;
  controller.actions.forEach((action, node) => {
    const targets = controller.next.subarray(node * count, (node + 1) * count);
    output.line(`${node} ${action}  ${Array.from(targets, (target) => (target === NO_EDGE ? '-' : target)).join(' ')}`);
  });
  const { start } = controller;
  const how = advice({ command: `read it with --start ${start}`, editor: `write "start ${start}" after its path` });
  output.warn(
    worded`A .pg file holds no names and no start node. This controller starts in node ${String(start)}, so ${how}.`,
  );
  if (otherStarts(controller, pomdp).length > 0) output.warn(STARTS_NOT_KEPT);
  return output.finish();
}
