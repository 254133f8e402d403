import { AstUtils, type LangiumDocument } from 'langium';
import { attempt, hasErrors, InputError, type Diagnostic } from '../../model/diagnostic.js';
import { asInputErrors } from '../compile/fault.js';
import type * as ast from '../generated/ast.js';
import { targetOf } from '../names/lookup.js';
import { fileOf, namePlace } from '../syntax/places.js';
import { syntaxErrors } from '../syntax/syntax-errors.js';
import { typeController, typeModel } from '../types/statements.js';
import { Typing } from '../types/typing.js';
import { sourcesOf } from '../workspace/sources.js';
import { checkBlock } from './block.js';
import { checkRewardLists, mistakesOfPosition } from './by-position.js';
import { checkControllerNames, checkFileNames, checkModelNames } from './declarations.js';
import { checkFrom, checkImports } from './files.js';
import { foreseeController, foreseeModel } from './foresee.js';
import { withoutKnockOn } from './knock-on.js';
import { checkTableFiles, checkMargins } from './measured.js';
import { checkNumbers } from './numbers.js';
import { checkRepeatedOutcomes } from './repeated-outcomes.js';
import { mistakesOfRival, rivalLineOf } from './rival.js';
import { Uses } from './uses.js';
import { checkConstantRanges } from './constant-ranges.js';

const checked = new WeakMap<LangiumDocument, readonly Diagnostic[]>();

export function forgetDiagnostics(document: LangiumDocument): void {
  checked.delete(document);
}

/** What is wrong in one file, as far as shows without exploring states. In the order of the text. */
export function diagnosticsOf(file: ast.SourceFile): readonly Diagnostic[] {
  const own = fileOf(AstUtils.getDocument(file).uri);
  return diagnosticsWithCountsOf(file).filter(({ place }) => (place?.file ?? own) === own);
}

/** With what is wrong in its files of counts. */
export function diagnosticsWithCountsOf(file: ast.SourceFile): readonly Diagnostic[] {
  const document = AstUtils.getDocument(file);
  let diagnostics = checked.get(document);
  if (!diagnostics) checked.set(document, (diagnostics = inOrder(collecting(() => checkFile(file)))));
  return diagnostics;
}

/** Each stage runs only on what passed the stages before, so that one mistake gives one error. */
function checkFile(file: ast.SourceFile): readonly Diagnostic[] {
  const sources = sourcesOf(file);
  const syntax = syntaxErrors(file, sources.parsing.LangiumParser, sources.limits(), (text, line) => [
    ...mistakesOfPosition(text, line),
    ...mistakesOfRival(text, line),
  ]);
  const imports = checkImports(file, diagnosticsOf);
  if (imports.length > 0) return [...syntax, ...imports];
  const uses = new Uses();
  const broken = new Set<ast.Model | ast.Controller>();
  const inStages = (
    node: ast.Model | ast.Controller | ast.Block,
    ...stages: (() => readonly Diagnostic[])[]
  ): Diagnostic[] => {
    let found: Diagnostic[] = [];
    for (const stage of stages) {
      found = found.concat(collecting(() => asInputErrors(namePlace(node), stage)));
      if (hasErrors(found)) break;
    }
    if (hasErrors(found) && node.$type !== 'Block') broken.add(node);
    return withoutKnockOn(node, found);
  };
  const isSound = (node?: ast.Model | ast.Controller): boolean =>
    node !== undefined && !broken.has(node) && (node.$type === 'Model' || isSound(targetOf(node)));
  const diagnostics = [
    syntax,
    checkFileNames(file),
    ...[...file.models, ...file.controllers, ...file.blocks].map(checkNumbers),
    ...[...file.models, ...file.controllers].map(checkConstantRanges),
    ...file.models.map((model) =>
      model.path !== undefined
        ? inStages(model, () => checkFrom(model))
        : inStages(
            model,
            () => [
              ...checkModelNames(model),
              ...uses.resolve(model),
              ...checkRewardLists(model),
              ...typed(model, typeModel),
              ...checkRepeatedOutcomes(model),
            ],
            () => [...checkTableFiles(model), ...checkMargins(model)],
            () => foreseeModel(model),
          ),
    ),
    ...file.controllers.map((controller) =>
      inStages(
        controller,
        () => [...checkFrom(controller), ...checkControllerNames(controller), ...uses.resolve(controller)],
        () => (isSound(controller) ? typed(controller, typeController) : []),
        () => (isSound(controller) ? foreseeController(controller) : []),
      ),
    ),
    ...file.blocks.map((block) =>
      inStages(
        block,
        () => uses.resolve(block),
        () =>
          checkBlock(
            block,
            [block, rivalLineOf(block) ?? block].every((use) => isSound(targetOf(use))),
          ),
      ),
    ),
  ].flat();
  return hasErrors(diagnostics) ? diagnostics : diagnostics.concat(uses.unused(file));
}

function typed<T>(node: T, check: (node: T, typing: Typing) => void): Diagnostic[] {
  const typing = new Typing();
  check(node, typing);
  return typing.diagnostics;
}

function collecting(check: () => readonly Diagnostic[]): readonly Diagnostic[] {
  const found = attempt(check);
  return found instanceof InputError ? found.diagnostics : found;
}

function inOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const startOf = ({ place }: Diagnostic): number =>
    place?.range ? place.range.start.line * 2 ** 26 + place.range.start.character : 0;
  const distinct = new Map(
    diagnostics
      .toReversed()
      .map((diagnostic) => [`${startOf(diagnostic)} ${diagnostic.code} ${diagnostic.place?.file}`, diagnostic]),
  );
  return [...distinct.values()].reverse().sort((first, second) => startOf(first) - startOf(second));
}
