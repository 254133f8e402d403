import { CstUtils } from 'langium';
import {
  DocumentHighlightKind,
  type DocumentHighlight,
  type Location,
  type LocationLink,
  type Position,
} from 'vscode-languageserver';
import type * as ast from '../../src/language/generated/ast.js';
import { partOf, placeOf, rangeOf, syntaxOf, textOf, type Span } from '../../src/language/syntax/places.js';
import { sourcesOf, type PathHolder } from '../../src/language/workspace/sources.js';
import { importedPlaceOf } from '../../src/language/workspace/stand-ins.js';
import { attempt, InputError, type Place } from '../../src/model/diagnostic.js';
import { FILE_START, uriOf } from '../documents/places.js';
import { declarationOf, declares, distinctFiles, mentionAt, mentionsOf, type Declared } from './mentions.js';

export function definition(file: ast.SourceFile, position: Position): LocationLink[] | undefined {
  const mention = mentionAt(file, position);
  if (!mention) return fileLink(file, position);
  const declaration = declarationOf(mention);
  const place = declaration && declaredAt(declaration);
  return place && [link(file, mention, place)];
}

/** Nowhere for a built-in function. */
function declaredAt(declaration: Declared): Place | undefined {
  return declaration.$cstNode ? placeOf(declaration, partOf(declaration, 'name')) : importedPlaceOf(declaration);
}

function fileLink(file: ast.SourceFile, position: Position): LocationLink[] | undefined {
  const leaf = CstUtils.findLeafNodeAtOffset(syntaxOf(file).root, textOf(file).offsetAt(position));
  if (!leaf?.text.startsWith('"') || !('path' in leaf.astNode)) return undefined;
  const [sources, holder] = [sourcesOf(file), leaf.astNode as PathHolder];
  if (attempt(() => sources.requireFile(holder)) instanceof InputError) return undefined;
  return [link(file, leaf, { file: sources.pathOf(holder) })];
}

function link(file: ast.SourceFile, origin: Span, target: Place): LocationLink {
  const range = target.range ?? FILE_START;
  return {
    originSelectionRange: rangeOf(file, origin),
    targetUri: uriOf(target.file),
    targetRange: range,
    targetSelectionRange: range,
  };
}

export function references(
  file: ast.SourceFile,
  position: Position,
  workspace: readonly ast.SourceFile[],
  includeDeclaration: boolean,
): Location[] {
  const declaration = declarationAt(file, position);
  if (!declaration) return [];
  const places = distinctFiles(workspace.filter((each) => mentionsOf(declaration, each).length > 0))
    .flatMap((each) => mentionsOf(declaration, each))
    .filter((mention) => includeDeclaration || !declares(mention))
    .map((mention) => placeOf(mention.node, mention));
  const imported = includeDeclaration ? importedPlaceOf(declaration) : undefined;
  return (imported ? [imported, ...places] : places).map(({ file, range = FILE_START }) => ({
    uri: uriOf(file),
    range,
  }));
}

export function highlights(file: ast.SourceFile, position: Position): DocumentHighlight[] {
  const declaration = declarationAt(file, position);
  return (declaration ? mentionsOf(declaration, file) : []).map((mention) => ({
    range: rangeOf(file, mention),
    kind:
      declares(mention) || mention.node.$type === 'Assignment'
        ? DocumentHighlightKind.Write
        : DocumentHighlightKind.Read,
  }));
}

function declarationAt(file: ast.SourceFile, position: Position): Declared | undefined {
  const mention = mentionAt(file, position);
  return mention && declarationOf(mention);
}
