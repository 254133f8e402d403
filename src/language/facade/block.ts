import type { TextEdit } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { ownersOf } from '../names/lookup.js';
import type { Annotation, BlockDeclaration, BlockInputs, ControllerDeclaration } from '../program.js';
import { insertAt, insertInside, lineBreak, remove, replace } from '../syntax/edits.js';
import { namePlace, placeOf, spanOf, tokensOf } from '../syntax/places.js';
import { sourcesOf } from '../workspace/sources.js';
import { settingOf, settingsOf } from './settings.js';

export function declareBlock(block: ast.Block, controller: ControllerDeclaration): BlockDeclaration {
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
    inputs: () => inputsOf(block),
    annotate: (result) => annotate(block, result),
    removeAnnotation: () => (annotation ? remove(annotation)[0] : insertAt(block, spanOf(block).offset, '')),
    setLine(setting, text) {
      const line = lines.find((each) => settingOf(each) === setting);
      return line ? replace(line, text) : insertInside(block, text);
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
