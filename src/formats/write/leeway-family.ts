// The edges of a family of nodes, as rules that read its index.
import type { Family } from '../../model/chains.js';
import { NO_EDGE, type Controller } from '../../model/controller.js';
import { nameText } from '../leeway-names.js';

/** The members from `first` to `last`, by position, which an observation sends to one node, or all by `shift` along the family. */
interface Stretch {
  readonly first: number;
  readonly last: number;
  readonly shift?: number;
}

export interface FamilyRules {
  /** `manage[step in 1..10]` */
  readonly head: string;
  /** For each observation, what follows its name in each of its edges: `when step < 10 -> manage[step + 1]`. */
  readonly edges: readonly (readonly string[])[];
}

/** One `node` line gives its members one action, and here an edge for every observation. */
export function canFold({ nodes }: Family, { actions, next }: Controller): boolean {
  const width = next.length / actions.length;
  const isComplete = (node: number): boolean => !next.subarray(node * width, (node + 1) * width).includes(NO_EDGE);
  return nodes.every((node) => actions[node] === actions[nodes[0]] && isComplete(node));
}

/** `nodeTexts` has each node as it is written. `stepName` is the index of a family that counts steps. */
export function familyRules(
  { name, low, nodes }: Family,
  { actions, next }: Controller,
  nodeTexts: readonly string[],
  stepName: string,
): FamilyRules {
  const width = next.length / actions.length;
  const positions = new Map(nodes.map((node, position) => [node, position]));
  const targets = Array.from({ length: width }, (_, observation) =>
    nodes.map((node) => next[node * width + observation]),
  );
  const stretches = targets.map((column) => stretchesOf(column, positions));
  const countsSteps = stretches.flat().every(({ shift = 1 }) => shift === 1);
  const index = low < 0 ? 'lead' : countsSteps ? stepName : 'level';
  const edges = stretches.map((ofObservation, observation) =>
    ofObservation.map(({ first, last, shift }) => {
      const target =
        shift === undefined ? nodeTexts[targets[observation][first]] : `${nameText(name)}[${shifted(index, shift)}]`;
      if (last === nodes.length - 1) return `-> ${target}`;
      return `when ${index} ${first === last ? `== ${low + last}` : `< ${low + last + 1}`} -> ${target}`;
    }),
  );
  return { head: `${nameText(name)}[${index} in ${low}..${low + nodes.length - 1}]`, edges };
}

/** `targets` has one for each member. */
function stretchesOf(targets: readonly number[], positions: ReadonlyMap<number, number>): Stretch[] {
  const shiftAt = (at: number): number => (positions.get(targets[at]) ?? NaN) - at;
  const endOf = (first: number, valueAt: (at: number) => number): number => {
    let last = first;
    while (last + 1 < targets.length && valueAt(last + 1) === valueAt(first)) last++;
    return last;
  };
  const stretches: Stretch[] = [];
  for (let first = 0; first < targets.length; first = stretches[stretches.length - 1].last + 1) {
    const [fixed, moving] = [endOf(first, (at) => targets[at]), endOf(first, shiftAt)];
    stretches.push(moving > fixed ? { first, last: moving, shift: shiftAt(first) } : { first, last: fixed });
  }
  return stretches;
}

function shifted(index: string, shift: number): string {
  return shift === 0 ? index : `${index} ${shift < 0 ? '-' : '+'} ${Math.abs(shift)}`;
}
