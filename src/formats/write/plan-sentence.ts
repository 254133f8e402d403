// A simple controller in one sentence.
import { NO_EDGE, type Controller } from '../../model/controller.js';
import type { Pomdp } from '../../model/pomdp.js';
import { quote } from '../../model/quote.js';
import { edgesOf, otherStarts } from './controller-parts.js';

/** Past these, the controller's own text is easier to read. */
const MOST_STAGES = 5;
const MOST_CHARACTERS = 200;
const AGAIN = 'start again';

/** One action, for as long as the plan keeps to it. */
interface Stage {
  /** The words that say how long. None if it never ends. */
  readonly length?: string;
  /** Where it leads. With several, the last observation decides. */
  readonly exits: readonly Exit[];
}

type Exit = readonly [target: number, observations: readonly number[]];

/**
 * "manage for 10 steps, survey for 2, then stop; on 'seen' start again", which is true of every edge that the controller has.
 * Nothing if it takes more than a short sentence.
 */
export function planSentence(controller: Controller, pomdp: Pomdp): string | undefined {
  if (otherStarts(controller, pomdp).length > 0) return undefined;
  const { next, start, nodes } = controller;
  const width = pomdp.observations.length;
  const restarts = [...pomdp.observations.keys()].filter((observation) => {
    const targets = nodes.map((_, node) => next[node * width + observation]).filter((target) => target !== NO_EDGE);
    return targets.length > 0 && targets.every((target) => target === start);
  });
  const others = next.map((target, edge) => (restarts.includes(edge % width) ? NO_EDGE : target));
  const line = new Narrator({ ...controller, next: others }, pomdp).from(start, false);
  const sentences = [
    new Narrator(controller, pomdp).from(start, false),
    line && restarts.length > 0 ? `${line}; on ${anyOf(restarts, pomdp)} ${AGAIN}` : undefined,
    new Narrator(controller, pomdp).from(start, true),
  ];
  // Two names that are cut short may read alike.
  return sentences.find((text) => text && text.length <= MOST_CHARACTERS && !text.includes('…'));
}

class Narrator {
  constructor(
    private readonly controller: Controller,
    private readonly pomdp: Pomdp,
  ) {}

  /** The stages from a node on, up to a new start, an action that goes on for ever, or a fork. */
  from(first: number, mayFork: boolean): string | undefined {
    const { controller, pomdp } = this;
    const stages: string[] = [];
    const ending = (last: string): string => (stages.length > 0 ? `${stages.join(', ')}, then ${last}` : last);
    for (let node = first, before = ''; stages.length < MOST_STAGES;) {
      if (node === controller.start && stages.length > 0) return ending(AGAIN);
      const action = actionText(pomdp.actions[controller.actions[node]]);
      const { length, exits } = this.stageAt(node);
      if (length === undefined)
        return ending(stages.length === 0 && this.edgesAt(node).size > 0 ? `always ${action}` : action);
      if (exits.length > 1) return mayFork ? this.fork(ending(`${action} ${length}`), exits) : undefined;
      stages.push(`${action} ${before.endsWith(' steps') ? length.replace(/ steps$/, '') : length}`);
      [node, before] = [exits[0][0], length];
    }
    return undefined;
  }

  private fork(opening: string, exits: readonly Exit[]): string | undefined {
    const branches = exits.flatMap(([target, observations]) => {
      const branch = target === this.controller.start ? AGAIN : this.from(target, false);
      return branch === undefined ? [] : `if ${anyOf(observations, this.pomdp)}, ${branch}`;
    });
    return branches.length === exits.length ? [opening, ...branches].join('; ') : undefined;
  }

  private stageAt(node: number): Stage {
    const edges = this.edgesAt(node);
    const exits = [...edges].filter(([target]) => target !== node);
    if (exits.length === 0) return { exits };
    if (edges.size === 1) return this.steps(node);
    const awaited = exits.flatMap(([, observations]) => observations);
    const counting =
      awaited.length === 1
        ? this.count(node, awaited[0])
        : awaited.length === 2 && exits.length === 2 && this.race(node, awaited);
    return counting || { length: edges.has(node) ? `until ${anyOf(awaited, this.pomdp)}` : 'once', exits };
  }

  /** Nodes that go on whatever they observe. */
  private steps(first: number): Stage {
    const targetOf = (node: number): number => [...this.edgesAt(node).keys()][0];
    const goesOn = (node: number): boolean => this.edgesAt(node).size === 1 && targetOf(node) !== node;
    const [count, exit] = this.walk(first, targetOf, goesOn);
    return { length: count === 1 ? 'once' : `for ${count} steps`, exits: [[exit, []]] };
  }

  /** Nodes that count one observation. Any other either leaves the count as it is, or sets it back to none. */
  private count(first: number, counted: number): Stage | undefined {
    const targetOf = (node: number): number => this.targetAt(node, counted);
    const [inAll, inARow] = [
      this.walk(first, targetOf, (node) => this.othersLead(node, [counted], node)),
      this.walk(first, targetOf, (node) => this.othersLead(node, [counted], first)),
    ];
    const [[count, exit], how] = inARow[0] > inAll[0] ? [inARow, ' in a row'] : [inAll, ''];
    if (count === 1) return undefined;
    return { length: `until ${anyOf([counted], this.pomdp)} comes ${count} times${how}`, exits: [[exit, []]] };
  }

  /** Nodes that count how far one of two observations is ahead of the other. */
  private race(level: number, pair: readonly number[]): Stage | undefined {
    const ends = pair.map((ahead, side) =>
      this.walk(
        level,
        (node) => this.targetAt(node, ahead),
        (node, before) => this.targetAt(node, pair[1 - side]) === before && this.othersLead(node, pair, node),
      ),
    );
    const [[one], [other]] = ends;
    if (one === 1 && other === 1) return undefined;
    const [first, second] = pair.map((observation) => anyOf([observation], this.pomdp));
    return {
      length: `until ${first}${one === other ? '' : ` is ${one} ahead`} or ${second} is ${other} ahead`,
      exits: ends.map(([, exit], side) => [exit, [pair[side]]]),
    };
  }

  /** Follows nodes of one action for as long as they belong. Gives their number, and the node after them. */
  private walk(
    first: number,
    targetOf: (node: number) => number,
    belongs: (node: number, before: number) => boolean,
  ): [count: number, exit: number] {
    const { actions, start } = this.controller;
    const met = new Set([first]);
    for (let last = first; ; met.add((last = targetOf(last)))) {
      const node = targetOf(last);
      const isLike = node !== start && !met.has(node) && actions[node] === actions[first];
      if (!isLike || !belongs(node, last)) return [met.size, node];
    }
  }

  /** The node has edges for these observations, and all its other edges lead to `target`. */
  private othersLead(node: number, these: readonly number[], target: number): boolean {
    return this.pomdp.observations.every((_, observation) => {
      const found = this.targetAt(node, observation);
      return these.includes(observation) ? found !== NO_EDGE : found === NO_EDGE || found === target;
    });
  }

  private targetAt(node: number, observation: number): number {
    return this.controller.next[node * this.pomdp.observations.length + observation];
  }

  private edgesAt(node: number): Map<number, number[]> {
    return edgesOf(this.controller, this.pomdp, node);
  }
}

function anyOf(observations: readonly number[], pomdp: Pomdp): string {
  return observations.map((observation) => quote(pomdp.observations[observation])).join(' or ');
}

/** A name of one word reads as a verb. Any other could pass for a part of the sentence. */
function actionText(name: string): string {
  return /^[\p{L}\p{N}\p{M}_[\]-]+$/u.test(name) ? name : quote(name);
}
