import type { WorkContext } from '../../model/limits.js';
import type { Pomdp } from '../../model/pomdp.js';
import { settingProblem } from '../../model/setting-ranges.js';
import type { ModelFile, ModelNames } from '../model-file.js';
import { ASSUMED } from '../rules.js';
import type { Source } from '../source.js';
import { parseXml, type XmlElement } from '../xml.js';
import { explore, type Network } from './explore.js';
import type { Factor } from './factor.js';
import { flattenRewards, flattenSensor } from './flatten.js';
import { readFactors, readRewardTerms, uniformFactor } from './sections.js';
import { combine, type Spaces } from './spaces.js';
import { Variables } from './variables.js';

const SECTIONS = [
  'Description',
  'Discount',
  'Variable',
  'InitialStateBelief',
  'StateTransitionFunction',
  'ObsFunction',
  'RewardFunction',
];

const MOST_NAMED_STATES = 100_000;

interface Declarations {
  readonly root: XmlElement;
  readonly variables: Variables;
  readonly spaces: Spaces;
}

export function readPomdpxNames(source: Source, context: WorkContext): ModelNames {
  return namesOf(readDeclarations(source, context).spaces, source);
}

export function readPomdpx(source: Source, name: string, context: WorkContext): ModelFile {
  const declarations = readDeclarations(source, context);
  const discount = readDiscount(declarations.root);
  const network = readNetwork(declarations);
  const reachable = explore(network, context);
  const { codes, initial, transitions } = reachable;
  const { actions, observations, visible, placeOf } = namesOf(network.spaces, source);
  const stateName = network.spaces.next.namer();
  const hiddenCount = network.spaces.hidden.size;
  const pomdp: Pomdp = {
    name,
    states: { length: codes.length, at: (state) => (state in codes ? stateName(codes[state]) : undefined) },
    actions,
    observations,
    discount,
    objective: 'reward',
    initial,
    transitions,
    sensor: flattenSensor(network, reachable, context),
    ...flattenRewards(network, reachable, context),
    visible: visible && { names: visible, ofState: Int32Array.from(codes, (code) => Math.floor(code / hiddenCount)) },
    hidden: { count: hiddenCount, ofState: codes.map((code) => code % hiddenCount) },
  };
  return {
    pomdp,
    diagnostics: source.diagnostics,
    numbers: codes,
    placeOf,
    rowPlace: rowPlaces(network, codes, source),
  };
}

function readDeclarations(source: Source, context: WorkContext): Declarations {
  const root = parseXml(source, 'pomdpx', context).allow(...SECTIONS);
  const variables = new Variables(root.one('Variable'), context.limits);
  const declared = variables.withRole('observation');
  const hasSensor = (root.optional('ObsFunction')?.children.length ?? 0) > 0;
  if (!hasSensor && declared.length > 0) {
    const message =
      'No <ObsFunction> gives this variable, so it is left out. Add an <ObsFunction>, or remove the variable.';
    source.report(ASSUMED, message, declared[0].element.offset);
  }
  return { root, variables, spaces: combine(variables, hasSensor ? declared : [], context.limits) };
}

function namesOf({ actions, observations, visible, previous, next }: Spaces, source: Source): ModelNames {
  const joints = { state: next, action: actions, observation: observations };
  return {
    actions: actions.names(),
    observations: observations.variables.length > 0 ? observations.names() : ['o0'],
    visible: visible.variables.length > 0 ? visible.names() : undefined,
    states: () => (next.variables.length === 1 || next.size <= MOST_NAMED_STATES ? next.names() : []),
    variables: () =>
      next.variables.map(({ name, domain, element }, index) => ({
        names: namesOfVariable(previous.variables[index].name, name),
        values: Array.from({ length: domain.size }, (_, value) => domain.name(value)),
        place: source.place(element.offset),
      })),
    placeOf(kind) {
      const variable = joints[kind].variables.at(-1);
      return variable && source.place(variable.element.offset);
    },
  };
}

/** `robot_0` and `robot_1` are also `robot`. */
function namesOfVariable(previous: string, next: string): string[] {
  const stem = /^(.+?)_?0$/.exec(previous)?.[1];
  return stem !== undefined && previous.replace(/0$/, '1') === next ? [stem, previous, next] : [previous, next];
}

function readDiscount(root: XmlElement): number | undefined {
  const element = root.optional('Discount');
  if (!element) return undefined;
  const numbers = element.numbers();
  const problem = numbers.length === 1 ? settingProblem('discount', numbers[0]) : '<Discount> must hold one number.';
  return problem ? element.refuse(problem) : numbers[0];
}

function readNetwork(declarations: Declarations): Network {
  const { root, variables, spaces } = declarations;
  return {
    spaces,
    initial: readInitial(declarations),
    transition: readFactors(root, 'StateTransitionFunction', variables),
    sensor: root.optional('ObsFunction')?.children.length ? readFactors(root, 'ObsFunction', variables) : [],
    rewards: readRewardTerms(root, variables),
    assignment: variables.newAssignment(),
    place: root.source.place(variables.section.offset),
  };
}

function readInitial({ root, variables, spaces }: Declarations): Factor[] {
  if (root.optional('InitialStateBelief') || spaces.hidden.variables.length > 0) {
    return readFactors(root, 'InitialStateBelief', variables);
  }
  const message =
    'There is no <InitialStateBelief>, so Leeway assumes that all states are equally likely at the start. Add an <InitialStateBelief> to make this explicit.';
  root.source.report(ASSUMED, message, root.offset);
  return variables.withRole('previous').map(uniformFactor);
}

/** Where several variables make up a row, the place is that of the first. */
function rowPlaces(network: Network, codes: Float64Array, source: Source): ModelFile['rowPlace'] {
  const { spaces, assignment } = network;
  const factorsOf = { sensor: network.sensor, transitions: network.transition, initial: network.initial };
  return (table, row) => {
    const state = Math.floor(row / spaces.actions.size);
    const factor = factorsOf[table].at(0);
    if (!factor || !(state in codes)) return undefined;
    spaces[table === 'sensor' ? 'next' : 'previous'].assign(codes[state], assignment);
    spaces.actions.assign(row % spaces.actions.size, assignment);
    factor.select(assignment);
    const origin = factor.table.origin();
    return origin < 0 ? undefined : source.place(origin);
  };
}
