import { InputError, type TextEdit } from '../../model/diagnostic.js';
import { checkThresholdSide } from '../checks/block.js';
import type * as ast from '../generated/ast.js';
import { ownersOf } from '../names/lookup.js';
import type { Annotation, BlockDeclaration, BlockInputs, ControllerDeclaration, ModelDeclaration } from '../program.js';
import { insertAt, insertInside, lineBreak, remove, replace } from '../syntax/edits.js';
import { namePlace, placeOf, spanOf, tokensOf } from '../syntax/places.js';
import { sourcesOf } from '../workspace/sources.js';
import { settingOf, settingsOf } from './settings.js';

export function declareBlock(block: ast.Block, controller: ControllerDeclaration): BlockDeclaration {
  const { annotation, lines } = block;
  const needsSideCheck = ownersOf(block)[1].path !== undefined && lines.some(({ $type }) => $type === 'Threshold');
  return {
    name: block.name,
    place: namePlace(block),
    controller: needsSideCheck ? { ...controller, model: checkingSide(controller.model, block) } : controller,
    settings: settingsOf(block),
    settingPlaces: Object.fromEntries(lines.toReversed().map((line) => [settingOf(line), placeOf(line)])),
    annotation: annotation && {
      delta: annotation.delta,
      upper: annotation.upper,
      inputs: annotation.inputs,
      place: placeOf(annotation),
    },
    inputs: () => inputsOf(block),
    annotate: (result) => annotate(block, result),
    removeAnnotation: () => (annotation ? remove(annotation)[0] : insertAt(block, spanOf(block).offset, '')),
    setLine(setting, text) {
      const line = lines.find((each) => settingOf(each) === setting);
      return line ? replace(line, text) : insertInside(block, text);
    },
  };
}

/** Whether another tool's model has rewards or costs shows only once it is read. */
function checkingSide(model: ModelDeclaration, block: ast.Block): ModelDeclaration {
  return {
    ...model,
    compile(constants, context) {
      const compiled = model.compile(constants, context);
      const errors = checkThresholdSide(block, compiled.pomdp.objective);
      if (errors.length > 0) throw new InputError(errors);
      return compiled;
    },
  };
}

function inputsOf(block: ast.Block): BlockInputs {
  const owners = ownersOf(block).reverse();
  return {
    tokens: owners.flatMap((owner) => tokensOf(owner).flatMap(({ text }) => (text.startsWith('"') ? [] : text))),
    files: owners.flatMap((owner) => (owner.path === undefined ? [] : sourcesOf(owner).pathOf(owner))),
  };
}

function annotate(block: ast.Block, { delta, upper, inputs }: Annotation): TextEdit {
  const bracket = upper === undefined ? `delta: ${delta}` : `delta: ${delta}, upper: ${upper}`;
  const text = `@admissible(${bracket}, inputs: ${JSON.stringify(inputs)})`;
  if (block.annotation) return replace(block.annotation, text);
  return insertAt(block, spanOf(block).offset, text + lineBreak(block));
}
