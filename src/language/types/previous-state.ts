import type { Fix } from '../../model/diagnostic.js';
import { nameText } from '../../formats/leeway-names.js';
import type * as ast from '../generated/ast.js';
import { statementOf, targetOf, usedName } from '../names/lookup.js';
import { valueNames } from '../names/namespaces.js';
import { NOT_READABLE } from '../rules.js';
import { appendListed, endOfName, fix, insertAfter, replace, replaceSpan } from '../syntax/edits.js';
import { codeOf, nodesOf, partOf } from '../syntax/places.js';
import type { Typing } from './typing.js';

/** A prime in an `observe` rule. Beside the plain name, it asks for a sensor that compares two states. */
export function reportPrimedSensor(node: ast.Reference, typing: Typing): void {
  const target = targetOf(node);
  const uses = nodesOf(statementOf(node)).filter(
    (each): each is ast.Reference => each.$type === 'Reference' && targetOf(each as ast.Reference) === target,
  );
  if (uses.find(({ primed }) => primed) !== node) return;
  const name = nameText(usedName(node));
  const memory = nameText(`previous_${usedName(node)}`);
  const isCompared = uses.some(({ primed }) => !primed);
  const advice = isCompared
    ? `To read the previous state too, keep it in a variable, and set ${memory}' = ${name} in every transition.`
    : 'Remove the prime.';
  const unprimed = uses.flatMap((use) =>
    use.primed ? replaceSpan(use, { offset: endOfName(use), end: partOf(use, 'primed').end }, '') : [],
  );
  const plain = uses.filter(({ primed }) => !primed);
  const edits = isCompared ? target?.$type === 'Variable' && remembering(target, memory) : [];
  const fixes = edits
    ? [
        fix(
          isCompared ? `Keep the previous value in ${memory}` : 'Remove the prime',
          unprimed,
          edits,
          plain.map((use) => replace(use, memory)),
        ),
      ]
    : [];
  typing.report(
    NOT_READABLE,
    node,
    `An observe rule reads only the state just reached, and names it without primes. ${advice}`,
    fixes,
  );
}

/** Declares the new variable and sets it in each outcome. `uniform` would draw it at random, so that gets no fix. */
function remembering(variable: ast.Variable, memory: string): Fix['edits'] | undefined {
  const model = variable.$container;
  const assignment = `${memory}' = ${nameText(variable.name)}`;
  const steps = model.rules.filter(({ kind }) => kind === 'transition').flatMap(nodesOf) as ast.Outcome[];
  const isUniform = (node: ast.Outcome): boolean =>
    node.$type === 'Uniform' && node.choices.length === 0 && node.$containerProperty !== 'draw';
  if (variable.sizes.length > 0 || steps.some(isUniform) || valueNames(model).has(memory)) return undefined;
  const setting = (nodes: readonly ast.Outcome[], text: string): Fix['edits'] =>
    nodes.flatMap((node) => {
      if (node.$type === 'Update') return appendListed(node.assignments[node.assignments.length - 1], [text]);
      return node.$type === 'Stay' ? replace(node, `(${text})`) : [];
    });
  return [
    insertAfter(
      variable,
      codeOf(variable).replace(/^var[^:]*/, () => `var ${memory}`),
    ),
    // Nothing reads its first value.
    ...setting(model.initials.flatMap(nodesOf) as ast.Outcome[], `${memory} = uniform`),
    ...setting(steps, assignment),
  ];
}
