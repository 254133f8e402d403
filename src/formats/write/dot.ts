import type { Controller } from '../../model/controller.js';
import { DEFAULT_LIMITS, type Limits } from '../../model/limits.js';
import type { Pomdp } from '../../model/pomdp.js';
import { edgesOf, otherStarts } from './controller-parts.js';
import { Output, wrap, type Written } from './output.js';

const LABEL_WIDTH = 40;

/** A controller as a Graphviz graph, with one arrow for all the observations between two nodes. */
export function writeDot(controller: Controller, pomdp: Pomdp, limits: Limits = DEFAULT_LIMITS): Written {
  const output = new Output(limits);
  output.line(`digraph ${label([controller.name])} {`);
  output.line('  rankdir=LR;');
  output.line('  node [shape=box, style=rounded];');
  output.line('  start [shape=point];');
  output.line(`  start -> n${controller.start};`);
  for (const { node, when } of otherStarts(controller, pomdp))
    output.line(`  start -> n${node} [label=${label([when])}];`);
  controller.nodes.forEach((name, node) => {
    output.line(`  n${node} [label=${label([name, pomdp.actions[controller.actions[node]]])}];`);
    for (const [target, members] of edgesOf(controller, pomdp, node)) {
      const names = members.map((observation) => pomdp.observations[observation]);
      const isAny = members.length > 1 && members.length === pomdp.observations.length;
      output.line(`  n${node} -> n${target} [label=${label(isAny ? ['(any)'] : wrap(names, ', ', LABEL_WIDTH))}];`);
    }
  });
  output.line('}');
  return output.finish();
}

/** Graphviz expands both backslash escapes and HTML entities in a quoted label. */
function label(lines: readonly string[]): string {
  const escape = (line: string): string =>
    line
      .replace(/["\\]/g, '\\$&')
      .replaceAll('&', '&amp;')
      .replace(/\p{Cc}/gu, ' ');
  return `"${lines.map(escape).join('\\n')}"`;
}
