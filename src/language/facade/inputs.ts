import { withQuickScope } from '../checks/foresee.js';
import { sidesOf } from '../compile/confusion-matrix.js';
import type * as ast from '../generated/ast.js';
import type { Inputs } from '../program.js';
import { tokensOf } from '../syntax/places.js';
import { tableFilesOf, sourcesOf } from '../workspace/sources.js';

const OF_DIRECTION = ['by', 'rows', 'columns'];

/** A path is left out of the tokens, as it is the file's content that counts. So is a direction, which goes with the cells. */
export function inputsOf(...owners: readonly (ast.Model | ast.Controller)[]): Inputs {
  return {
    tokens: owners.flatMap((owner) => [
      ...tokensOf(owner).flatMap(({ text, astNode }) =>
        text.startsWith('"') || (astNode.$type === 'TableFile' && OF_DIRECTION.includes(text)) ? [] : text,
      ),
      ...(owner.$type === 'Model' ? cellsOf(owner) : []),
    ]),
    files: owners.flatMap((owner) => (owner.path === undefined ? [] : sourcesOf(owner).pathOf(owner))),
  };
}

/** Two rules that name one file share its trials, and two copies of it do not. */
function cellsOf(model: ast.Model): string[] {
  const nodes = tableFilesOf(model);
  const tables = nodes.map((node) => sourcesOf(model).countsTable(node));
  return tables.map((table, index) => {
    const lines = [[table.corner, ...table.columns], ...table.rows.map(({ label, cells }) => [label, ...cells])];
    const texts = lines.map((cells) => cells.map(({ text }) => text));
    // Stored fingerprints are of tables read by rows, so only the other direction is marked.
    return JSON.stringify([tables.indexOf(table), texts, ...(isByRows(nodes[index], model) ? [] : ['by columns'])]);
  });
}

function isByRows(node: ast.TableFile, model: ast.Model): boolean {
  const direction = node.direction ?? withQuickScope(model, new Map(), (scope) => sidesOf(node, scope).direction);
  // Where the model is too costly to look into, any word for columns counts: a stale annotation does less harm.
  return direction
    ? direction === 'rows'
    : sourcesOf(node)
        .countsTable(node)
        .cues.every((cue) => cue.direction === 'rows');
}
