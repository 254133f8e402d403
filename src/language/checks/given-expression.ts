import type { AstNode, Mutable } from 'langium';
import { nameText } from '../../formats/leeway-names.js';
import type * as ast from '../generated/ast.js';
import { isUse, targetOf, usedName, visibleNames } from '../names/lookup.js';
import { nearestName } from '../names/nearest.js';
import { walk } from '../syntax/places.js';
import { Repairer, type Stop } from '../syntax/repair.js';
import { stopBetween } from '../syntax/syntax-errors.js';
import { sourcesOf } from '../workspace/sources.js';

/** Parses text from a flag or a program, to see the names that a part of `container` does. `fail` takes a sentence's end. */
export function parseExpression(
  text: string,
  container: AstNode,
  example: string,
  fail: (cause: string) => never,
): ast.Expression {
  const parser = sourcesOf(container).parsing.LangiumParser;
  const parsed = parser.parse<ast.Expression>(`(${text}\n)`, { rule: 'Expression' });
  if (parsed.lexerErrors.length + parsed.parserErrors.length > 0 || parsed.value.$type !== 'Group') {
    const stopIn = (tried: string): Stop | undefined => stopBetween(parser, ['pomdp M { const c = (', tried, '\n) }']);
    const stop = stopIn(text);
    const advice = stop && new Repairer(stopIn).explain(text, stop)?.message;
    fail(`is not an expression. ${advice ?? `Write one such as ${example}.`}`);
  }
  (parsed.value as Mutable<AstNode>).$container = container;
  walk(parsed.value, (node) => {
    if (!isUse(node) || targetOf(node)) return;
    const known = visibleNames(node).flatMap((names) => [...names.keys()]);
    const nearest =
      known.find((name) => name.startsWith(`${usedName(node)}-`) && text.includes(name)) ??
      nearestName(usedName(node), known);
    const listed = known.slice(0, 8).map(nameText).join(', ') + (known.length > 8 ? ', …' : '.');
    const advice = nearest
      ? ` Did you mean ${nameText(nearest)}?`
      : known.length > 0
        ? ` The known names are ${listed}`
        : '';
    fail(`names '${usedName(node)}', which is not declared.${advice}`);
  });
  return parsed.value;
}
