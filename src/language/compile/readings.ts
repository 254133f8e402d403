// An observation of several readings at once, as in `seen[counts from "camera.csv"][counts from "lidar.csv"]`.
import type * as ast from '../generated/ast.js';
import { targetOf, usedName } from '../names/lookup.js';
import { BAD_INDEX } from '../rules.js';
import { nodesOf } from '../syntax/places.js';
import { asOutcome, isRandom } from '../types/draws.js';
import { runner, scalarsOf } from './code.js';
import type { Emit, Sink } from './emit.js';
import type { Environment } from './environment.js';
import { compile } from './expression.js';
import { fail } from './fault.js';
import { digitOf, type Domain } from './frame.js';
import { indexDomain } from './layout.js';
import type { CompileOutcome, Destination } from './outcome.js';

/** The observation with the most indices that are drawn, if any has several. */
export function jointReadingsOf(model: ast.Model): { name: string; count: number } | undefined {
  const members = nodesOf(model).filter((node): node is ast.Member => node.$type === 'Member');
  return members
    .filter(({ indices }) => indices.length > 1)
    .map((member) => ({ name: usedName(member), count: member.indices.filter(isRandom).length }))
    .sort((first, second) => second.count - first.count)
    .find(({ count }) => count > 1);
}

/** Draws the indices one after another, so that each combination gets the product of their chances. */
export function compileReadings(
  node: ast.Member,
  env: Environment,
  to: Destination,
  compileOutcome: CompileOutcome,
): Emit {
  const family = targetOf(node) as ast.Item;
  const members = scalarsOf(env.scope.membersOf(family)) as number[];
  const drawing = (next: Sink, index: ast.Expression, level: number): Sink => {
    const domain = indexDomain(family.sizes[level], env.scope.root);
    let earlier = 0;
    const draw = compileOutcome(asOutcome(index), env, {
      ...to,
      sink: (digit, weight) => next(earlier * domain.size + digit, weight),
      candidates: { axes: [{ name: '', domain, stride: 1 }], firstSlot: 0 },
      compileDigit: (value, inner) => compileDigit(value, inner, family, domain),
    });
    return (position, weight) => {
      earlier = position;
      draw(weight);
    };
  };
  const first = node.indices.reduceRight<Sink>(drawing, (position, weight) => to.sink(members[position], weight));
  return (weight) => first(0, weight);
}

function compileDigit(node: ast.Expression, env: Environment, { name }: ast.Item, domain: Domain): () => number {
  const value = compile(node, env);
  const run = runner(value);
  const digit = (): number => {
    const index = run();
    const found = digitOf(domain, index);
    if (found >= 0) return found;
    const cause = `'${name}' has no index ${domain.symbols ? env.scope.symbolNames[index] : index}`;
    return fail(BAD_INDEX, node, cause, `This index runs from ${domain.show(0)} to ${domain.show(domain.size - 1)}.`);
  };
  return typeof value === 'number' ? runner(digit()) : digit;
}
