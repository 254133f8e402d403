// Chains of like nodes in a controller, and the families that their names make.

/** A controller's tables. The targets of a node lie side by side in `next`, and a negative one is a missing edge. */
export interface NodeTables {
  readonly actions: ArrayLike<number>;
  readonly next: ArrayLike<number>;
}

/**
 * Nodes of one action, at which each observation does the same throughout: it leads on to the next node, back to the one
 * before, to the node itself, or to one fixed node. What would lead past an end may lead anywhere.
 */
export interface Chain {
  readonly nodes: readonly number[];
  /** Some observation leads back, so the chain counts both up and down. */
  readonly isTwoWay: boolean;
}

/** Nodes named `name[low]`, `name[low + 1]` and so on. */
export interface Family {
  readonly name: string;
  readonly low: number;
  readonly nodes: readonly number[];
}

/** What an observation does between two neighbours, as bits: several may be true of one pair. */
const [ON, BACK, STAYS, FIXED] = [1, 2, 4, 8];
/** Two nodes are often alike by chance, so chains of this length get the first choice of nodes. */
const LONG = 4;

/** Chains of two nodes or more. No node is in two of them. */
export function findChains(tables: NodeTables): Chain[] {
  const finder = new ChainFinder(tables);
  return [...finder.take(LONG), ...finder.take(2)];
}

class ChainFinder {
  private readonly width: number;
  /** The other nodes of the same action that each node has an edge to, and from. */
  private readonly successors: number[][];
  private readonly predecessors: number[][];
  private readonly taken = new Set<number>();

  constructor(private readonly tables: NodeTables) {
    const { actions, next } = tables;
    const width = (this.width = next.length / actions.length);
    this.successors = Array.from(actions, (action, node) => {
      const targets = new Set(Array.from({ length: width }, (_, observation) => next[node * width + observation]));
      return [...targets].filter((target) => target !== node && actions[target] === action);
    });
    this.predecessors = this.successors.map(() => []);
    this.successors.forEach((targets, node) => targets.forEach((target) => this.predecessors[target].push(node)));
  }

  take(shortest: number): Chain[] {
    return this.successors.flatMap((targets, node) => {
      if (this.taken.has(node)) return [];
      const chains = targets.flatMap((target) => this.through(node, target) ?? []);
      const longest = chains.sort((a, b) => b.nodes.length - a.nodes.length).at(0);
      if (!longest || longest.nodes.length < shortest) return [];
      for (const member of longest.nodes) this.taken.add(member);
      return [longest];
    });
  }

  /** The chain in which `second` follows `first`, grown at both ends. */
  private through(first: number, second: number): Chain | undefined {
    const members = new Set([first]);
    let moves: Uint8Array = new Uint8Array(this.width).fill(ON | BACK | STAYS | FIXED);
    const join = (added: number, from: number, to: number): boolean => {
      const narrowed = members.has(added) || this.taken.has(added) ? undefined : this.narrow(moves, from, to);
      if (!narrowed) return false;
      moves = narrowed;
      members.add(added);
      return true;
    };
    if (!join(second, first, second)) return undefined;
    const [before, after] = [[first], [second]];
    for (const last of after) {
      const added = this.successors[last].find((node) => join(node, last, node));
      if (added !== undefined) after.push(added);
    }
    for (const head of before) {
      const added = this.predecessors[head].find((node) => join(node, node, head));
      if (added !== undefined) before.push(added);
    }
    return { nodes: [...before.reverse(), ...after], isTwoWay: moves.includes(BACK) };
  }

  /** Those of each observation's `moves` that also hold between two more neighbours. Nothing if that leaves no chain. */
  private narrow(moves: Uint8Array, from: number, to: number): Uint8Array | undefined {
    const { width, tables } = this;
    const left = moves.map((move, observation) => {
      const [ofFrom, ofTo] = [tables.next[from * width + observation], tables.next[to * width + observation]];
      const along = (ofFrom === to ? ON : 0) | (ofTo === from ? BACK : 0);
      return move & (along | (ofFrom === from && ofTo === to ? STAYS : 0) | (ofFrom === ofTo ? FIXED : 0));
    });
    return left.includes(0) || !left.some((move) => move & ON) ? undefined : left;
  }
}

export function memberName(family: string, index: number): string {
  return `${family}[${index}]`;
}

/** The families of one index that these names make, where no index is left out and no node has the bare name. */
export function familiesOf(names: readonly string[]): Family[] {
  const members = new Map<string, { node: number; index: number }[]>();
  names.forEach((name, node) => {
    const [, family, index] = /^([^[]+)\[(0|-?[1-9]\d{0,8})\]$/.exec(name) ?? [];
    if (family === undefined) return;
    if (!members.has(family)) members.set(family, []);
    members.get(family)?.push({ node, index: Number(index) });
  });
  const taken = new Set(names);
  return [...members].flatMap(([name, found]) => {
    const [{ index: low }] = found.sort((a, b) => a.index - b.index);
    const isWhole = !taken.has(name) && found.every(({ index }, at) => index === low + at);
    return isWhole ? [{ name, low, nodes: found.map(({ node }) => node) }] : [];
  });
}
