import type { TextEdit } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { joinInputs, type Annotation, type BlockDeclaration, type ControllerDeclaration } from '../program.js';
import { insertAt, insertInside, lineBreak, remove, replace } from '../syntax/edits.js';
import { namePlace, placeOf, spanOf } from '../syntax/places.js';
import { settingOf, settingsOf } from './settings.js';

export function declareBlock(
  block: ast.Block,
  controller: ControllerDeclaration,
  rival?: ControllerDeclaration,
): BlockDeclaration {
  const { annotation, lines } = block;
  return {
    name: block.name,
    place: namePlace(block),
    controller,
    settings: settingsOf(block),
    settingPlaces: Object.fromEntries(lines.toReversed().map((line) => [settingOf(line), placeOf(line)])),
    annotation: annotation && {
      delta: annotation.delta,
      upper: annotation.upper,
      inputs: annotation.inputs,
      place: placeOf(annotation),
    },
    inputs: () => joinInputs(controller.inputs(), rival?.inputs()),
    annotate: (result) => annotate(block, result),
    removeAnnotation: () => (annotation ? remove(annotation)[0] : insertAt(block, spanOf(block).offset, '')),
    setLine(setting, text) {
      const line = lines.find((each) => settingOf(each) === setting);
      return line ? replace(line, text) : insertInside(block, text);
    },
  };
}

function annotate(block: ast.Block, { delta, upper, inputs }: Annotation): TextEdit {
  const bracket = upper === undefined ? `delta: ${delta}` : `delta: ${delta}, upper: ${upper}`;
  const text = `@admissible(${bracket}, inputs: ${JSON.stringify(inputs)})`;
  if (block.annotation) return replace(block.annotation, text);
  return insertAt(block, spanOf(block).offset, text + lineBreak(block));
}
