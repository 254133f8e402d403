// Finds the fullest drawing of a graph that can still be read when it is fitted to the page.
import type { VisitGraph } from '../../model/explanation.js';
import { columnsOf } from './graph-columns.js';
import { diagramOf, type Diagram } from './graph-diagram.js';
import { coreOf } from './graph-excerpt.js';
import { foldsOf } from './graph-folds.js';
import { layOut, type Drawing, type Measure } from './graph-layout.js';

/** Shrunk further than this, the text is too small to read. */
export const LEAST_SCALE = 0.8;
const COLUMN_HEIGHT = 500;
const MOST_LABELLED_EDGES = 30;
/** The sizes of the excerpts that are tried in turn. */
const CORES = [12, 8, 5];

export interface Fitted {
  /** The nodes that are shown, in folds or not. */
  readonly graph: VisitGraph;
  readonly diagram: Diagram;
  /** Side by side. */
  readonly columns: readonly Drawing[];
  readonly isLabelled: boolean;
}

/** The labels go first, and then the least visited nodes, unless all of them are asked for. */
export function fitGraph(
  whole: VisitGraph,
  { isFolded, showsAll }: { readonly isFolded: boolean; readonly showsAll: boolean },
  width: number,
  measure: Measure,
): Fitted {
  const diagramFor = (graph: VisitGraph): Diagram => diagramOf(graph, isFolded ? foldsOf(graph) : []);
  const fit = (graph: VisitGraph): Fitted => {
    const diagram = diagramFor(graph);
    const labelled = diagram.edges.length <= MOST_LABELLED_EDGES && bestDrawings(diagram, true, width, measure);
    const isLabelled = labelled && fits(labelled, width);
    return {
      graph,
      diagram,
      isLabelled,
      columns: isLabelled ? labelled : bestDrawings(diagram, false, width, measure),
    };
  };
  if (showsAll) return fit(whole);
  const { nodes, edges } = diagramFor(whole);
  const isCrowded = nodes.length > CORES[0] && edges.length > MOST_LABELLED_EDGES;
  const [first, ...smaller] = [...(isCrowded ? [] : [Infinity]), ...CORES.filter((size) => size < nodes.length)];
  let fitted = fit(coreOf(whole, first));
  for (const size of smaller) if (!fits(fitted.columns, width)) fitted = fit(coreOf(whole, size));
  return fitted;
}

function fits(columns: readonly Drawing[], width: number): boolean {
  return LEAST_SCALE * columns.reduce((sum, column) => sum + column.width, 0) <= width;
}

/** Left to right where that fits; otherwise the narrower way, and downward in as many columns as fit. */
function bestDrawings(diagram: Diagram, isLabelled: boolean, width: number, measure: Measure): Drawing[] {
  const across = layOut(diagram, 'LR', measure, isLabelled);
  if (fits([across], width)) return [across];
  const down = layOut(diagram, 'TB', measure, isLabelled);
  if (down.width >= across.width) return [across];
  const count = Math.min(Math.floor(width / down.width), Math.ceil(down.height / COLUMN_HEIGHT));
  const depths = down.nodes.map(({ y }) => y);
  const columns = columnsOf(diagram, depths, count);
  return columns.length > 1 ? columns.map((column) => layOut(column, 'TB', measure, isLabelled)) : [down];
}
