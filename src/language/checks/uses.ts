import type { AstNode } from 'langium';
import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { isUse, ownersOf, statementOf, targetOf } from '../names/lookup.js';
import { itemsOf } from '../names/namespaces.js';
import { UNUSED_NAME } from '../rules.js';
import { fix, remove, removeItem } from '../syntax/edits.js';
import { namePlace, nodesOf } from '../syntax/places.js';
import { tableFilesOf, sourcesOf } from '../workspace/sources.js';
import { priorMistake } from './measured.js';
import { unquotedGroup } from './table-fixes.js';
import { unknownName } from './unknown-name.js';

/** Looking for a near name costs as much as there are names, so only the first few errors get one. */
const MOST_HELPED = 50;

/** Resolves the names in a file, and remembers which declarations they reach. */
export class Uses {
  private readonly used = new Set<AstNode>();
  private readonly observingUniformly = new Set<AstNode | undefined>();
  private unknownCount = 0;

  resolve(declaration: ast.Model | ast.Controller | ast.Block): Diagnostic[] {
    const diagnostics: Diagnostic[] = [];
    const model = ownersOf(declaration).find((owner) => owner.$type === 'Model');
    const hasNames = model && (model.path === undefined || !sourcesOf(model).importedNames(model).failure);
    nodesOf(declaration).forEach((node) => {
      if (
        node.$type === 'Uniform' &&
        (node as ast.Uniform).choices.length === 0 &&
        statementOf(node).kind === 'observe'
      ) {
        this.observingUniformly.add(model);
      }
      if (!isUse(node) || (node !== declaration && !hasNames)) return;
      // The names in the brackets of an unknown rival are no further mistakes.
      if (node !== declaration && statementOf(node).$type === 'Beats' && ownersOf(node).length < 2) return;
      const target = targetOf(node);
      if (target) this.used.add(target);
      else
        diagnostics.push(
          priorMistake(node) ?? unquotedGroup(node) ?? unknownName(node, this.unknownCount++ < MOST_HELPED),
        );
    });
    return diagnostics;
  }

  unused(file: ast.SourceFile): Diagnostic[] {
    const declarations = [
      ...file.controllers.flatMap(({ constants, definitions }) => [...constants, ...definitions]),
      ...file.models.flatMap((model) => [...model.constants, ...model.definitions, ...this.partsOf(model)]),
    ];
    return declarations
      .filter((node) => !this.isUsed(node))
      .map((node) => {
        const isObservation = node.$type === 'Item' && node.$container.kind === 'observations';
        const title = `Remove '${node.name}'${isObservation ? ", so that it cannot occur even with 'support open'" : ''}`;
        const fixes = [fix(title, node.$type === 'Item' ? removeItem(node) : remove(node))];
        return diagnose(UNUSED_NAME, `'${node.name}' is never used in this file.`, namePlace(node), fixes);
      });
  }

  /** The variables and observations that only a name in the text can use. A table names both. */
  private partsOf(model: ast.Model): (ast.Variable | ast.Item)[] {
    if (model.path !== undefined || tableFilesOf(model).length > 0) return [];
    return [
      ...(model.variables.length > 1 ? model.variables : []),
      ...(this.observingUniformly.has(model) ? [] : itemsOf(model, 'observations')),
    ];
  }

  private isUsed(node: ast.Constant | ast.Definition | ast.Variable | ast.Item): boolean {
    return this.used.has(node) || (node.$type === 'Variable' && node.values.some((value) => this.used.has(value)));
  }
}
