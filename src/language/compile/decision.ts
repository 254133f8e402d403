// A node's action or successor, which an `if` may choose.
import { nameText } from '../../formats/leeway-names.js';
import type { Fix } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { endsOf, statementOf, targetOf } from '../names/lookup.js';
import { partsOfFamily } from '../names/namespaces.js';
import { BAD_INDEX } from '../rules.js';
import { fix, wrap } from '../syntax/edits.js';
import { brokenLinesOf } from '../syntax/parser.js';
import { codeOf } from '../syntax/places.js';
import { choose, codeFrom, runner, type List, type Scalar } from './code.js';
import type { Environment } from './environment.js';
import { compile, compileMember, evaluate } from './expression.js';
import { Fault, onFault } from './fault.js';

export function compileDecision(node: ast.Decision, env: Environment): Scalar {
  if (node.$type === 'Fork')
    return choose(compile(node.condition, env), compileDecision(node.yes, env), compileDecision(node.no, env));
  const member = compileMember(node, env);
  const family = targetOf(node);
  if (typeof member === 'number' || family?.$type !== 'Node') return member;
  const index = runner(compile(node.indices[0], env));
  const explain = (fault: Fault): never => {
    const isOfFirstIndex = fault.rule === BAD_INDEX && fault.node === node.indices[0];
    throw isOfFirstIndex ? withWayOut(fault, node, family, index(), env) : fault;
  };
  return codeFrom([member], () => onFault(member.run, explain));
}

/** For a counter that runs past an end of its family. */
function withWayOut(fault: Fault, member: ast.Member, family: ast.Node, index: number, { scope }: Environment): Fault {
  const advising = (more: string, fixes?: () => Fix[]): Fault =>
    new Fault(fault.rule, fault.node, fault.cause, { advice: `${fault.details.advice} ${more}`, fixes });
  const ranges = partsOfFamily(family).map(({ indices }) => endsOf(indices[0]));
  if (ranges.length === 1 && !ranges[0].high)
    return advising(
      "A single index declares only that member. To declare several members, give a range, as in '[0..2]'.",
    );
  const { low, items } = scope.membersOf(family) as List;
  const isAbove = index >= low + items.length;
  const [written] = member.indices;
  if (written.$type === 'NumberLiteral' || items.length === 0 || (!isAbove && index >= low)) return fault;
  const last = isAbove ? low + items.length - 1 : low;
  const fixes = (): Fix[] => {
    const ends = ranges.map((range) => (isAbove ? (range.high ?? range.low) : range.low));
    const end = codeOf(ends.find((each) => evaluate(each, scope.root) === last) as ast.Expression);
    const { nodes } = family.$container;
    const next = nodes.slice(nodes.indexOf(statementOf(member) as ast.Node)).find(({ indices }) => !indices.length);
    const test = `if ${operand(codeOf(written))} ${isAbove ? '<=' : '>='} ${operand(end)} then `;
    const onward = (name: string): Fix =>
      fix(`After the last member, go to ${name}`, wrap(member, test, ` else ${name}`));
    // The node that is written next may be missing from the tree.
    const isNextKnown = statementOf(member).$type === 'Node' && brokenLinesOf(member).length === 0;
    return [
      ...(next && isNextKnown ? [onward(nameText(next.name))] : []),
      fix(`Stop counting at ${end}`, wrap(written, isAbove ? 'min(' : 'max(', `, ${end})`)),
    ];
  };
  return advising(
    "Use 'if … then … else …' to say which node follows the last member, or stop counting at that member.",
    fixes,
  );
}

/** An `if` would reach into what follows it. */
function operand(code: string): string {
  return /\bif\b/.test(code) ? `(${code})` : code;
}
