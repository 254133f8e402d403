import { isNumeric } from '../../formats/counts/cells.js';
import type { Direction } from '../../formats/counts/headings.js';
import { groupsOf } from '../../formats/counts/layouts.js';
import { roleInSensor } from '../../formats/counts/roles.js';
import type { Sheet } from '../../formats/counts/sheet.js';
import { labelledTable, type CountsTable } from '../../formats/counts/table.js';
import { attempt, InputError } from '../../model/diagnostic.js';
import { withQuickScope } from '../checks/foresee.js';
import { TableNames } from '../compile/table-names.js';
import { sidesOf } from '../compile/table-sides.js';
import type * as ast from '../generated/ast.js';
import type { Inputs } from '../program.js';
import { tokensOf } from '../syntax/places.js';
import { sourcesOf, tableFilesOf } from '../workspace/sources.js';

const OF_DIRECTION = ['by', 'rows', 'columns'];

interface Matrix {
  readonly table: CountsTable;
  readonly direction: Direction;
}

/** A path is left out of the tokens, as it is the file's content that counts. So is a direction, which goes with the cells. */
export function inputsOf(...owners: readonly (ast.Model | ast.Controller)[]): Inputs {
  return {
    tokens: owners.flatMap((owner) => [
      ...tokensOf(owner).flatMap(({ text, astNode }) => {
        const isPath = text.startsWith('"') && 'path' in astNode;
        return isPath || (astNode.$type === 'TableFile' && OF_DIRECTION.includes(text)) ? [] : text;
      }),
      ...(owner.$type === 'Model' ? cellsOf(owner) : []),
    ]),
    files: owners.flatMap((owner) => (owner.path === undefined ? [] : sourcesOf(owner).pathOf(owner))),
  };
}

/** Two rules that name one file share its trials, and two copies of it do not. Of any layout but a matrix, all the text counts. */
function cellsOf(model: ast.Model): string[] {
  const nodes = tableFilesOf(model);
  const sheets = nodes.map((node) => sourcesOf(model).sheet(node));
  return sheets.map((sheet, index) => {
    const matrix = matrixOf(nodes[index], sheet, model);
    if (!matrix) return JSON.stringify([sheets.indexOf(sheet), sheet.digest, nodes[index].direction]);
    const { table, direction } = matrix;
    const lines = [[table.corner, ...table.columns], ...table.rows.map(({ label, cells }) => [label, ...cells])];
    const texts = lines.map((cells) => cells.map(({ text }) => text));
    // Stored fingerprints are of tables read by rows, so only the other direction is marked.
    return JSON.stringify([sheets.indexOf(sheet), texts, ...(direction === 'rows' ? [] : ['by columns'])]);
  });
}

/** Undefined unless the rule reads the whole file as a matrix with labels. */
function matrixOf(node: ast.TableFile, sheet: Sheet, model: ast.Model): Matrix | undefined {
  if (node.given || node.filters.length > 0) return undefined;
  const read = withQuickScope(model, new Map(), (scope): [Matrix?] => {
    const names = new TableNames(node, scope);
    const table = groupsOf(sheet, names.request)[0].table();
    return table.layout === 'labelled' ? [{ table, direction: node.direction ?? sidesOf(table, names).direction }] : [];
  });
  if (read) return read[0];
  // Where the model is too costly to look into, any word for columns counts: a stale annotation does less harm.
  const table = attempt(() => labelledTable(sheet.lines, sheet, { roleOf: roleInSensor, form: node.form }));
  if (table instanceof InputError || table.rows.some(({ cells }) => cells.some(({ text }) => !isNumeric(text))))
    return undefined;
  return {
    table,
    direction: node.direction ?? (table.cues.every((cue) => cue.direction === 'rows') ? 'rows' : 'columns'),
  };
}
