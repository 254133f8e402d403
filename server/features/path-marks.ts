import { basename } from 'node:path';
import { policyFiles } from '../../src/formats/read-policy.js';
import type { SourceFile } from '../../src/language/generated/ast.js';
import { partOf, placeOf } from '../../src/language/syntax/places.js';
import { sourcesOf, type PathHolder } from '../../src/language/workspace/sources.js';
import { attempt, InputError, wordingOf, type Diagnostic } from '../../src/model/diagnostic.js';
import { quote } from '../../src/model/quote.js';

/** Marks each path of a file with the gravest of what was found behind it, which lies in a file that may not be open. */
export function markPaths(root: SourceFile, found: readonly Diagnostic[]): Diagnostic[] {
  const grave = ['error', 'warning'].flatMap((severity) => found.filter((each) => each.severity === severity));
  return (grave.length > 0 ? pathHoldersOf(root) : []).flatMap((node) => {
    const place = placeOf(node, partOf(node, 'path'));
    // A model that is named as a policy too is at fault only as that.
    const asPolicies = node.$type === 'Model' ? root.controllers.map(({ path }) => path) : [];
    const files = asPolicies.includes(node.path) ? [] : filesBehind(node).filter((file) => file !== place.file);
    // An imported file's warnings are for whoever edits it. A policy's are about this use of it.
    const first = grave.find(
      (each) => files.includes(each.place?.file ?? '') && (each.severity === 'error' || node.$type === 'Controller'),
    );
    if (!first?.place) return [];
    const line = first.place.range ? `, line ${first.place.range.start.line + 1}` : '';
    const name = quote(basename(first.place.file));
    const cause = wordingOf(first).editor;
    const message = cause.startsWith(name) ? cause : `In ${name}${line}: ${cause}`;
    return { code: first.code, severity: first.severity, message, place };
  });
}

function pathHoldersOf({ imports, models, controllers }: SourceFile): PathHolder[] {
  return [...imports, ...models, ...controllers].filter(({ path }) => path !== undefined);
}

function filesBehind(node: PathHolder): string[] {
  const sources = sourcesOf(node);
  const own = (holder: PathHolder): string[] => {
    const path = attempt(() => sources.pathOf(holder));
    if (path instanceof InputError) return [];
    return holder.$type === 'Controller' ? policyFiles(path, sources.files) : [path];
  };
  const target = node.$type === 'Import' ? sources.imported(node) : undefined;
  const imported = !target || target instanceof InputError ? [] : [target, ...sources.importedFiles(target)];
  return [node, ...imported.flatMap(pathHoldersOf)].flatMap(own);
}
