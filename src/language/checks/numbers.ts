// Numbers that are valid, but that their writer most likely did not mean.
import type { AstNode } from 'langium';
import { diagnose, type Diagnostic } from '../../model/diagnostic.js';
import { discountOfRate, quotientOfRate, rateWarning } from '../../model/discount-rate.js';
import type * as ast from '../generated/ast.js';
import { DECIMAL_COMMA, DISCOUNT_RATE } from '../rules.js';
import { fix, insertAt, replace, replaceSpan, wrap } from '../syntax/edits.js';
import { diagnoseAt, nodesOf, placeOf, spanOf, textOf, type Span } from '../syntax/places.js';

/** `node` gives the discount, which comes to `value`. */
export function checkDiscount(node: ast.Expression | ast.Amount, value: number): Diagnostic[] {
  const message = rateWarning(value);
  if (!message) return [];
  const literals: Record<string, string> = {
    Amount: String(discountOfRate(value)),
    NumberLiteral: quotientOfRate(value),
  };
  const edits = node.$type in literals ? replace(node, literals[node.$type]) : wrap(node, '1 / (1 + (', '))');
  return [diagnoseAt(DISCOUNT_RATE, node, message, [fix('Convert this rate to a discount factor', edits)])];
}

export function checkNumbers(declaration: AstNode): Diagnostic[] {
  return nodesOf(declaration).flatMap((node) => {
    const { kind, amount, elements = [] } = node as Partial<ast.NumberLine> & { elements?: ast.Element[] };
    if (kind === 'discount' && amount && !amount.negative) return checkDiscount(amount, amount.magnitude);
    return elements.length > 1
      ? checkCommas(
          node,
          elements.map((element) => spanOf(element)),
        )
      : [];
  });
}

/** In `[0,85, 0,15]` the spacing tells two kinds of comma apart, and in `[0,05]` the zero does. */
function checkCommas(node: AstNode, items: readonly Span[]): Diagnostic[] {
  const text = textOf(node).getText();
  const isTight = (index: number): boolean => items[index + 1]?.offset === items[index]?.end + 1;
  const isSpaced = items.some((_, index) => index > 0 && !isTight(index - 1));
  const pairs = items.flatMap(({ offset }, index) => {
    const written = isTight(index) ? text.slice(offset, items[index + 1].end) : '';
    const standsOut = isSpaced && !isTight(index - 1) && !isTight(index + 1);
    return /^-?\d+,\d+$/.test(written) && (standsOut || /,0\d/.test(written))
      ? { offset, end: offset + written.length }
      : [];
  });
  return pairs.length > 0 ? [decimalCommas(node, pairs, text)] : [];
}

function decimalCommas(node: AstNode, pairs: readonly Span[], text: string): Diagnostic {
  const written = pairs.map(({ offset, end }) => text.slice(offset, end));
  const commas = pairs.map(({ offset }) => text.indexOf(',', offset));
  const marks = written.every((pair) => /^-?[1-9]\d{0,2},\d{3}$/.test(pair)) ? ['', '.'] : ['.'];
  const readings = marks.map((mark) => written[0].replace(',', mark));
  const message = `${written[0]} is read as two numbers. If you mean one number, write ${readings.join(' or ')}. If you mean two, put a space after the comma.`;
  const fixes = marks.map((mark, index) =>
    fix(`Write ${readings[index]}`, ...commas.map((offset) => replaceSpan(node, { offset, end: offset + 1 }, mark))),
  );
  const apart = fix('Keep two numbers', ...commas.map((offset) => insertAt(node, offset + 1, ' ')));
  return diagnose(DECIMAL_COMMA, message, placeOf(node, pairs[0]), [...fixes, apart]);
}
