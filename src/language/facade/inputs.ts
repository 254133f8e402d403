import type * as ast from '../generated/ast.js';
import type { Inputs } from '../program.js';
import { tokensOf } from '../syntax/places.js';
import { countsFilesOf, sourcesOf } from '../workspace/sources.js';

/** A path is left out of the tokens, as it is the file's content that counts. */
export function inputsOf(...owners: readonly (ast.Model | ast.Controller)[]): Inputs {
  return {
    tokens: owners.flatMap((owner) => [
      ...tokensOf(owner).flatMap(({ text }) => (text.startsWith('"') ? [] : text)),
      ...(owner.$type === 'Model' ? cellsOf(owner) : []),
    ]),
    files: owners.flatMap((owner) => (owner.path === undefined ? [] : sourcesOf(owner).pathOf(owner))),
  };
}

/** Two rules that name one file share its trials, and two copies of it do not. */
function cellsOf(model: ast.Model): string[] {
  const tables = countsFilesOf(model).map((node) => sourcesOf(model).countsTable(node));
  return tables.map((table) => {
    const lines = [[table.corner, ...table.columns], ...table.rows.map(({ label, cells }) => [label, ...cells])];
    return JSON.stringify([tables.indexOf(table), lines.map((cells) => cells.map(({ text }) => text))]);
  });
}
