import { basename, dirname } from 'node:path';
import { AstUtils } from 'langium';
import {
  attempt,
  diagnose,
  InputError,
  wordingOf,
  type Diagnostic,
  type Fix,
  type Place,
} from '../../model/diagnostic.js';
import { enforceLimit } from '../../model/limits.js';
import { worded } from '../../model/audience.js';
import type * as ast from '../generated/ast.js';
import { nearestName } from '../names/nearest.js';
import { BAD_START, BROKEN_IMPORT, IMPORT_CYCLE, MISSING_FILE } from '../rules.js';
import { fix, remove, replaceSpan } from '../syntax/edits.js';
import { diagnoseAt, fileOf, partOf, placeOf } from '../syntax/places.js';
import { sourcesOf, type PathHolder } from '../workspace/sources.js';

type Check = (file: ast.SourceFile) => readonly Diagnostic[];

export function checkImports(file: ast.SourceFile, check: Check): Diagnostic[] {
  const sources = sourcesOf(file);
  return file.imports.flatMap((node) => {
    const target = sources.imported(node);
    if (target instanceof InputError) return missingFile(node, target);
    if (target === file || sources.importedFiles(target).includes(file)) {
      const name = basename(fileOf(AstUtils.getDocument(file).uri));
      const message = `This import leads back to '${name}'. Move what the files share into a file of its own.`;
      return diagnose(IMPORT_CYCLE, message, pathPlace(node), [fix('Remove the import', remove(node))]);
    }
    const count = sources.importedFiles(target).length + 1;
    enforceLimit(sources.limits(), 'nesting', count, `This import leads to ${count} files`, pathPlace(node));
    return brokenFile(node, check(target));
  });
}

/** Checks the file behind `from`, without reading its tables. */
export function checkFrom(node: ast.Model | ast.Controller): Diagnostic[] {
  if (node.path === undefined) return [];
  const sources = sourcesOf(node);
  const absence = checkPresence(node);
  if (absence.length > 0) return absence;
  if (node.$type === 'Model') return brokenFile(node, sources.importedNames(node).failure?.diagnostics ?? []);
  const { startNode } = node;
  if (!startNode || (!startNode.negative && Number.isInteger(startNode.magnitude))) return [];
  return [
    diagnoseAt(
      BAD_START,
      startNode,
      "'start' takes the number of a node in the policy file, which is a whole number, 0 or more.",
    ),
  ];
}

export function checkPresence(node: PathHolder): Diagnostic[] {
  const absence = attempt(() => sourcesOf(node).requireFile(node));
  return absence ? [missingFile(node, absence)] : [];
}

function pathPlace(node: PathHolder): Place {
  return placeOf(node, partOf(node, 'path'));
}

function missingFile(node: PathHolder, cause: InputError): Diagnostic {
  return diagnose(MISSING_FILE, wordingOf(cause.diagnostics[0]), pathPlace(node), nearestFileFixes(node));
}

function nearestFileFixes(node: PathHolder): Fix[] {
  const sources = sourcesOf(node);
  const path = attempt(() => sources.pathOf(node));
  const name = basename(node.path ?? '');
  if (path instanceof InputError || !node.path?.endsWith(name)) return [];
  const nearest = nearestName(name, sources.files.list(dirname(path)));
  if (!nearest || nearest === name) return [];
  const mended = (node.path.slice(0, -name.length) + nearest).replace(/["\\]/g, '\\$&');
  return [fix(`Change to '${nearest}'`, replaceSpan(node, partOf(node, 'path'), `"${mended}"`))];
}

export function brokenFile(node: PathHolder, diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const first = diagnostics.find(({ severity }) => severity === 'error');
  if (!first) return [];
  const line = first.place?.range ? ` on line ${first.place.range.start.line + 1}` : '';
  const cause =
    first.code === BROKEN_IMPORT.code ? 'That file refers to another file that has an error.' : wordingOf(first);
  return [diagnose(BROKEN_IMPORT, worded`'${String(node.path)}' has an error${line}. ${cause}`, pathPlace(node))];
}
