// Leads from a controller that is written as a program, with a variable and `if`, to a family of nodes.
import type { AstNode } from 'langium';
import { diagnose, type Diagnostic, type Fix } from '../../model/diagnostic.js';
import { cached } from '../cached.js';
import type * as ast from '../generated/ast.js';
import { SYNTAX_ERROR } from '../rules.js';
import { fix, lineBreak, replaceSpan } from './edits.js';
import { pattern } from './mistakes.js';
import { brokenLinesOf, spanOfLine, type BrokenLine } from './parser.js';
import { placeOf, syntaxOf } from './places.js';

interface CounterDraft {
  /** The variable's line, and then those that its fix replaces too. */
  readonly lines: readonly BrokenLine[];
  readonly diagnostic: Diagnostic;
}

const DECLARATION = pattern`^var +(NAME)(?: *: *(?:int|(\d+) *\.\. *(\w+)))?(?: *(?:=|<-|init) *(\d+))?$`;
const UPDATE = pattern`^if (.+?) then (NAME)'? *= *([^=]+?) else \2'? *= *([^=]+)$`;
const CHOICE = pattern`^if (NAME) *([<>]=?|==) *(\w+) then TERM else TERM$`;
/** No line of these shapes is longer. */
const LONGEST_LINE = 200;

const drafts = new WeakMap<AstNode, { readonly draft?: CounterDraft }>();

/** Nothing unless the declaration is a controller with a `var` line. */
export function counterDraft(declaration: AstNode): CounterDraft | undefined {
  if (declaration.$type !== 'Controller') return undefined;
  return cached(drafts, declaration, () => ({ draft: draftOf(declaration as ast.Controller) })).draft;
}

function draftOf(controller: ast.Controller): CounterDraft | undefined {
  const broken = brokenLinesOf(controller).filter((line) => line.container === controller && line.resyncedTokens[0]);
  const own = broken.find(({ resyncedTokens: [first] }) => first.image === 'var');
  if (!own) return undefined;
  const lines = [own, ...broken.filter((line) => line !== own)];
  const name = new RegExp(pattern`^NAME$`, 'u').exec(own.resyncedTokens.at(1)?.image ?? '')?.[0] ?? 'count';
  const rewrite = controller.nodes.length + controller.starts.length === 0 ? familyFix(controller, lines) : undefined;
  const message =
    'A controller has no variables, because its only memory is the node that it is in. Write a counter as a family of nodes, with one member for each value. ' +
    `For example, write 'start ${name}[0]' and 'node ${name}[0..2]: if ${name} == 2 then stop else go -> if alarm then ${name}[min(${name} + 1, 2)] else ${name}[0]'.`;
  return {
    lines: rewrite ? lines : [own],
    diagnostic: diagnose(SYNTAX_ERROR, message, placeOf(controller, spanOfLine(own)), rewrite ? [rewrite] : []),
  };
}

/** For just three lines: the variable, an `if` that sets it, and an `if` that chooses the action by it. */
function familyFix(controller: ast.Controller, lines: readonly BrokenLine[]): Fix | undefined {
  const spans = lines.map(spanOfLine);
  if (lines.length !== 3 || spans.some(({ offset, end }) => end - offset > LONGEST_LINE)) return undefined;
  const { fullText } = syntaxOf(controller).root;
  const texts = spans.map(({ offset, end }) => fullText.slice(offset, end).replace(/\s+/g, ' '));
  const [declared, update, choice] = [DECLARATION, UPDATE, CHOICE].map((shape) =>
    texts.map((text) => new RegExp(shape, 'u').exec(text)).find(Boolean),
  );
  if (!declared || !update || !choice || texts.some((text) => /\/[/*]/.test(text))) return undefined;
  const [, name, low = '0', high, first = low] = declared as (string | undefined)[];
  const [, condition, updated, ...values] = update;
  const [action, compared, sign, bound] = choice;
  if (updated !== name || compared !== name) return undefined;
  // Past the number that decides the action, all counts act alike.
  const last = high ?? (sign === '>=' || sign === '<' ? bound : `${bound} + 1`);
  const [yes, no] = values.map(
    (value) => `${name}[${/^\w+$/.test(value) ? value : `clamp(${value}, ${low}, ${last})`}]`,
  );
  const node = `node ${name}[${low}..${last}]: ${action} -> if ${condition} then ${yes} else ${no}`;
  const newLine = `${lineBreak(controller)}  `;
  const removals = spans.slice(1).map(({ offset, end }) => {
    const before = fullText.slice(0, offset).trimEnd().length;
    return replaceSpan(controller, { offset: before, end }, '');
  });
  return fix(
    `Make '${name}' a family of nodes, which counts from ${low} to ${last} and then stays there`,
    replaceSpan(controller, spans[0], `start ${name}[${first}]${newLine}${node}`),
    removals,
  );
}
