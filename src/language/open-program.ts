import type { LangiumDocument } from 'langium';
import type { FileReader } from '../formats/file-reader.js';
import type { ModelFile } from '../formats/model-file.js';
import type { Limits } from '../model/limits.js';
import { cached } from './cached.js';
import { rivalLineOf } from './checks/rival.js';
import { ImportedScope } from './compile/imported-scope.js';
import { declareBlock } from './facade/block.js';
import { statesWhere } from './facade/conditions.js';
import { declareController } from './facade/controller.js';
import { allDiagnosticsOf } from './facade/errors.js';
import { declareModel } from './facade/model.js';
import type * as ast from './generated/ast.js';
import { targetOf } from './names/lookup.js';
import type { CompiledModel, ControllerDeclaration, ModelDeclaration, Program } from './program.js';
import { createLeewayServices } from './services.js';
import { fileOf, uriOf } from './syntax/places.js';
import { sourcesOf } from './workspace/sources.js';

/** Throws an `InputError` only when the file itself cannot be read. */
export async function openProgram(file: string, files: FileReader, limits: Limits): Promise<Program> {
  return programOf(createLeewayServices(files, limits).shared.workspace.Sources.documentAt(file));
}

/** Judges conditions on the states of another tool's model, as a `.leeway` file that named it would. */
export function conditionsOn(
  file: string,
  files: FileReader,
  limits: Limits,
): (model: ModelFile) => CompiledModel['statesWhere'] {
  const { LangiumDocuments } = createLeewayServices(files, limits).shared.workspace;
  const document = LangiumDocuments.createDocument(uriOf('untitled:model.leeway'), `pomdp Model from ""`);
  const [model] = (document.parseResult.value as ast.SourceFile).models;
  sourcesOf(model).assume(model, file);
  return ({ pomdp, numbers }) =>
    (condition, context) =>
      statesWhere(condition, new ImportedScope(model, context), pomdp, numbers);
}

/** After a syntax error, here or in an import, it lists no declarations; nor ever one whose model or controller is unknown. */
export function programOf(document: LangiumDocument): Program {
  const root = document.parseResult.value as ast.SourceFile;
  const file = fileOf(document.uri);
  const diagnostics = allDiagnosticsOf(root);
  if (![root, ...sourcesOf(root).importedFiles(root)].every(isParsed)) {
    return { file, diagnostics, models: [], controllers: [], blocks: [] };
  }
  return { ...declarationsOf(document, root), diagnostics };
}

/** Just these blocks, whatever errors the file has elsewhere. They can be fingerprinted, but not compiled. */
export function programOfBlocks(document: LangiumDocument, blocks: ast.Block[]): Program {
  return { ...declarationsOf(document, { models: [], controllers: [], blocks }), diagnostics: [] };
}

function declarationsOf(
  document: LangiumDocument,
  nodes: Pick<ast.SourceFile, 'models' | 'controllers' | 'blocks'>,
): Omit<Program, 'diagnostics'> {
  const root = document.parseResult.value as ast.SourceFile;
  const models = new Map<ast.Model, ModelDeclaration>();
  const controllers = new Map<ast.Controller, ControllerDeclaration>();
  const modelOf = (node: ast.Model): ModelDeclaration => cached(models, node, () => declareModel(node, root));
  const controllerOf = (node: ast.Controller | undefined): ControllerDeclaration[] => {
    const model = node && targetOf(node);
    if (!node || !model) return [];
    const declare = (): ControllerDeclaration =>
      declareController(node, node.constants.length > 0 ? declareModel(model, root, node) : modelOf(model));
    return [cached(controllers, node, declare)];
  };
  return {
    file: fileOf(document.uri),
    dependencies: sourcesOf(root).dependenciesOf(document),
    models: nodes.models.map(modelOf),
    controllers: nodes.controllers.flatMap(controllerOf),
    blocks: nodes.blocks.flatMap((block) => {
      const line = rivalLineOf(block);
      const rival = controllerOf(line && targetOf(line)).at(0);
      return controllerOf(targetOf(block)).map((controller) => declareBlock(block, controller, rival));
    }),
    controllerNamed: (name) =>
      [root, ...sourcesOf(root).importedFiles(root)]
        .flatMap((file) => controllerOf(file.controllers.find((controller) => controller.name === name)))
        .at(0),
  };
}

function isParsed({ $document }: ast.SourceFile): boolean {
  return $document?.parseResult.lexerErrors.length === 0 && $document.parseResult.parserErrors.length === 0;
}
