// `Settings.beats` is a controller's name, perhaps with values for its constants: `Rule(managing = 12)`. Or it is a policy file.
import type { Controller } from './controller.js';
import { formatApart, formatChancesApart, formatValue, type Measure } from './figures.js';
import type { Pomdp } from './pomdp.js';
import { withoutBackticks } from './quote.js';

export interface NamedRival {
  readonly name: string;
  /** As expressions of the language. */
  readonly constants: readonly (readonly [name: string, value: string])[];
}

/** What the two controllers are worth under one model: totals of rewards or of costs, or chances. */
export interface BothValues {
  readonly own: number;
  readonly rival: number;
}

/** What a result says of its rival. */
export interface RivalHeader {
  /** With its own constants, as in `Rule(managing = 12)`. */
  readonly name: string;
  /** What `nominal` holds. A lead itself is better when it is larger, also between costs. */
  readonly objective: Pomdp['objective'];
  readonly nominal: BothValues;
}

export const ONE_FIXED_MODEL = 'both controllers must face one fixed model';
export const MODEL_IS_SHARED =
  'is a constant of the model, which both controllers share, so the rival cannot have a value of its own for it.';

const NAME = /`(?:\\.|[^`\\])*`|[^\s`()=,]+/.source;

/** Text that has no such form is all name, as a path may hold brackets. */
export function readRival(text: string): NamedRival {
  const [, name, list] = new RegExp(`^\\s*(${NAME})\\s*(?:\\((.*)\\))?\\s*$`, 's').exec(text) ?? [];
  const items = list === undefined ? [] : splitAtCommas(list);
  const constants = items.flatMap((item) => {
    const [, constant, value] = new RegExp(`^\\s*(${NAME})\\s*=\\s*(\\S.*)$`, 's').exec(item) ?? [];
    return constant === undefined ? [] : [[withoutBackticks(constant), value.trim()] as const];
  });
  const isWhole = name !== undefined && constants.length === items.length;
  return isWhole ? { name: withoutBackticks(name), constants } : { name: text, constants: [] };
}

export function rivalText({ name, constants }: NamedRival, spell = (each: string): string => each): string {
  const values = constants.map(([constant, value]) => `${spell(constant)} = ${value}`);
  return spell(name) + (values.length > 0 ? `(${values.join(', ')})` : '');
}

/** Only those outside brackets, names in backticks and comments. */
function splitAtCommas(list: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [piece] of list.matchAll(/`(?:\\.|[^`\\])*`|\/\/.*|\/\*[^]*?\*\/|[^]/g)) {
    depth += Number('([{'.includes(piece)) - Number(')]}'.includes(piece));
    if (piece === ',' && depth === 0) items.push('');
    else items[items.length - 1] += /^\/[/*]/.test(piece) ? ' ' : piece;
  }
  return items;
}

/** One graph that holds both controllers. No edge leads from one to the other. */
export function withRival(own: Controller, rival: Controller): Controller {
  const firstNode = own.nodes.length;
  const shifted = (nodes: Int32Array): Int32Array => nodes.map((node) => (node < 0 ? node : firstNode + node));
  const joined = (first: Int32Array, second: Int32Array): Int32Array => {
    const both = new Int32Array(first.length + second.length);
    both.set(first);
    both.set(second, first.length);
    return both;
  };
  return {
    ...own,
    nodes: [...own.nodes, ...rival.nodes.map((node) => `rival's ${node}`)],
    actions: joined(own.actions, rival.actions),
    next: joined(own.next, shifted(rival.next)),
    rival: {
      name: rival.name,
      firstNode,
      start: firstNode + rival.start,
      startByVisible: rival.startByVisible && shifted(rival.startByVisible),
    },
  };
}

/** "Rule has the cost 3.1, and its rival Other has 3.4" */
export function describeBoth(
  { controller, goal }: { readonly controller: string } & Pick<Measure, 'goal'>,
  { name, objective }: Pick<RivalHeader, 'name' | 'objective'>,
  values: BothValues,
): string {
  const [own, rival] = (goal ? formatChancesApart : formatTotals)(values.own, values.rival);
  const noun = goal ? 'chance' : objective === 'cost' ? 'cost' : 'value';
  return `${controller} has the ${noun} ${own}, and its rival ${name} has ${rival}`;
}

/** A lead is often small beside the totals, so they get more digits than usual. */
function formatTotals(own: number, rival: number): [string, string] {
  const [first, second] = [own, rival].map((total) => formatValue(total, 6));
  return first === second ? formatApart(own, rival) : [first, second];
}

/** The model whose value is the lead of a controller over its rival. Its tables stay as they are. */
export function modelOfLead(pomdp: Pomdp): Pomdp {
  return { ...pomdp, objective: 'reward', lead: { between: pomdp.objective } };
}
