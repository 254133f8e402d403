import type { MissingEdges } from '../../engine/product/trail.js';
import { quote } from '../../model/quote.js';
import { cached } from '../../language/cached.js';
import type { CompiledController } from '../../language/program.js';
import { diagnose, type Diagnostic, type Place } from '../../model/diagnostic.js';
import type { Step } from '../../model/outcome.js';
import { rowIndex, stateName } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import type { SparseRows } from '../../model/sparse.js';
import { MISSING_EDGE } from '../rules.js';
import { advice, worded } from '../../model/audience.js';
import { driftOf } from '../../model/uncertainty.js';

const MOST_NODES = 20;
const MOST_OBSERVATIONS = 6;
const MOST_STEPS = 8;

/** One diagnostic for each node; for a family of nodes, for its first member. `home` stands in for a policy's nodes. */
export function describeMissingEdges(
  missing: MissingEdges,
  problem: Problem,
  ownerOf: (node: number) => { readonly node: number; readonly written?: CompiledController; readonly home: Place },
): Diagnostic[] {
  const byNode = new Map<number, { first: number; observations: number[] }>();
  const diagnostics = new Map<string, Diagnostic>();
  const occurrence = (edge: number): string => {
    const history = missing.historyOf(edge);
    return `which can occur${describeCause(history, problem)}: ${describeHistory(history, problem)}.`;
  };
  const { observations: readings } = problem.pomdp;
  let deadEnds = 0;
  missing.edges.forEach(({ node, observation }, first) => {
    const { written, node: ownNode } = ownerOf(node);
    const deadEnd = written?.deadEnds?.get(ownNode * readings.length + observation);
    if (!deadEnd) {
      if (!byNode.get(node)?.observations.push(observation)) byNode.set(node, { first, observations: [observation] });
    } else if (++deadEnds <= MOST_NODES) {
      const fault = deadEnd();
      cached(diagnostics, JSON.stringify(fault.place), () => ({
        ...fault,
        message: `${fault.message} This edge is taken for ${quote(readings[observation])}, ${occurrence(first)}`,
      }));
    }
  });
  for (const [node, { first, observations }] of byNode) {
    const { written, home, node: ownNode } = ownerOf(node);
    const place = written?.nodePlace(ownNode) ?? home;
    if (diagnostics.has(JSON.stringify(place)) || diagnostics.size >= MOST_NODES) continue;
    const names = observations.slice(0, MOST_OBSERVATIONS).map((index) => quote(problem.pomdp.observations[index]));
    const more = observations.length > names.length ? ` and ${observations.length - names.length} more` : '';
    const wayOut = written
      ? 'Add an edge, or an else.'
      : advice({
          command:
            'Say where missing edges lead with --unexpected stay or --unexpected restart ("unexpected stay" after "from").',
          editor: 'Say where missing edges lead: end the line with "unexpected stay" or "unexpected restart".',
        });
    const cause = `Node ${quote(problem.controller.nodes[node])} has no edge for ${names.join(', ')}${more}, ${occurrence(first)}`;
    diagnostics.set(
      JSON.stringify(place),
      diagnose(MISSING_EDGE, worded`${cause} ${wayOut}`, place, written?.missingEdgeFixes(ownNode, observations)),
    );
  }
  return [...diagnostics.values()];
}

/** Why an observation can occur that the nominal model never gives after these steps. */
function describeCause(history: readonly Step[], { pomdp, controller, uncertainty }: Problem): string {
  const { support, tables } = driftOf(uncertainty);
  if (support === 'open' && tables.includes('sensor')) return ' with open support';
  const isZero = ({ offsets, columns, values }: SparseRows, row: number, outcome: number): boolean =>
    !columns.subarray(offsets[row], offsets[row + 1]).some((each, at) => each === outcome && values[offsets[row] + at]);
  const rowOf = (state: number, node: number): number => rowIndex(pomdp, state, controller.actions[node]);
  const hasUnlikelyMove =
    isZero(pomdp.initial, 0, history[0].state) ||
    history.some(({ state, node, nextState }) => isZero(pomdp.transitions, rowOf(state, node), nextState));
  const { node, nextState, observation } = history[history.length - 1];
  if (!hasUnlikelyMove && !isZero(pomdp.sensor, rowOf(nextState, node), observation)) return '';
  if (uncertainty.kind === 'constants') return ' at other values of the varied constants';
  return ` within the ${hasUnlikelyMove ? 'model' : 'sensor'}'s ranges, as with a count of 0`;
}

function describeHistory(history: readonly Step[], { pomdp, controller }: Problem): string {
  const steps = history.map(({ node, nextState, observation }) => {
    const action = pomdp.actions[controller.actions[node]];
    return `${controller.nodes[node]} does ${action}, reaches ${stateName(pomdp, nextState)} and sees ${pomdp.observations[observation]}`;
  });
  const skipped = steps.length - MOST_STEPS;
  if (skipped > 1) steps.splice(MOST_STEPS / 2, skipped, `${skipped} more steps`);
  return `start in ${stateName(pomdp, history[0].state)}; ${steps.join('; ')}`;
}
