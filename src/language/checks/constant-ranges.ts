import type { Diagnostic, Fix } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { ownersOf, usedName } from '../names/lookup.js';
import { RANGE_ON_CONSTANT } from '../rules.js';
import { appendListed, fix, insertInside, replace, replaceSpan } from '../syntax/edits.js';
import { codeOf, diagnoseAt, spanOf, tokensOf } from '../syntax/places.js';

/** A range on a `const` line is parsed only to be led to `vary`, as a range belongs to a question and not to the model. */
export function checkConstantRanges(owner: ast.Model | ast.Controller): Diagnostic[] {
  return owner.constants.flatMap((constant) => {
    const { range, value } = constant;
    if (!range) return [];
    const item = `${tokensOf(constant)[1].text} in ${codeOf(range.low)}..${codeOf(range.high)}`;
    const isPlain = [range.low, range.high].every((end) => /^-?[\d.]+(e[-+]?\d+)?$/i.test(codeOf(end)));
    const advice =
      owner.$type === 'Controller'
        ? "A controller's constants cannot vary."
        : isPlain
          ? `To ask how far the constant may be off, write 'vary ${item}' in a robustness block.`
          : "To ask how far the constant may be off, write its range in plain numbers after 'vary' in a robustness block.";
    const cut = replaceSpan(constant, { offset: spanOf(value).end, end: spanOf(range).end }, '');
    const blocks = isPlain ? owner.$container.blocks.filter((block) => ownersOf(block)[1] === owner) : [];
    const moves = blocks.flatMap((block): Fix[] => {
      const edits = addVaried(block, constant.name, item);
      return edits ? [fix(`Move the range to 'vary' in ${block.name}`, cut, edits)] : [];
    });
    const comment = fix('Keep the range as a comment', { ...cut, newText: ` /* vary ${item} */` });
    const fixes =
      item.includes('*/') || codeOf(constant).includes('/*') || codeOf(constant).includes('//')
        ? []
        : [...moves, comment];
    return [
      diagnoseAt(
        RANGE_ON_CONSTANT,
        range,
        `A constant has one value, so it cannot have a range here. ${advice}`,
        fixes,
      ),
    ];
  });
}

/** Nothing where the block varies other constants without ranges, or has a range for this one. */
function addVaried(block: ast.Block, name: string, item: string): Fix['edits'] | undefined {
  const line = block.lines.find((each) => each.$type === 'Vary');
  if (!line) return [insertInside(block, `vary ${item}`)];
  if (line.constants.some((varied) => (usedName(varied) === name) === (varied.low !== undefined))) return undefined;
  const own = line.constants.find((varied) => usedName(varied) === name);
  return own ? [replace(own, item)] : appendListed(line.constants[line.constants.length - 1], [item]);
}
