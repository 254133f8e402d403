// An item of `Settings.perturb` is an action's name, or a name, ' when ' and a condition on the state reached.

/** With a condition, this name stands for every action. */
export const ANY_ACTION = 'any';

const WHEN = /\swhen(?![\p{L}\p{N}_])/u;

export interface PerturbedItem {
  readonly name: string;
  readonly condition?: string;
}

/** Another tool's action may have ' when ' in its name, so `isName` gets to pick among the ways to split. */
export function splitItem(item: string, isName: (name: string) => boolean = () => false): PerturbedItem {
  const ways = [...item.matchAll(new RegExp(WHEN, 'gu'))].map(({ index, 0: word }) => ({
    name: item.slice(0, index).trim(),
    condition: item.slice(index + word.length).trim(),
  }));
  return [{ name: item }, ...ways].find(({ name }) => isName(name)) ?? ways.at(0) ?? { name: item };
}

export function itemText({ name, condition }: PerturbedItem): string {
  return condition === undefined ? name : `${name} when ${condition}`;
}

/** As in the head of a rule, a condition holds for all the actions before it, back to the last condition. */
export function itemsOfList(list: readonly PerturbedItem[]): string[] {
  return list.map(({ name }, position) => {
    const condition = list.slice(position).find((item) => item.condition !== undefined)?.condition;
    return itemText({ name, condition });
  });
}

/** The other way: what follows `perturb`. Actions without a condition go last, where none holds for them. */
export function listText(items: readonly PerturbedItem[]): string {
  const ordered = items.toSorted((first, second) => Number(!first.condition) - Number(!second.condition));
  return ordered
    .map((item, position) => (item.condition === ordered[position + 1]?.condition ? item.name : itemText(item)))
    .join(', ');
}

/** Reads what follows the flag. A comma inside a condition's brackets or backticks separates nothing. */
export function readList(text: string): string[] {
  const pieces: string[] = [];
  for (const piece of text.split(',')) {
    const isOpen = pieces.length > 0 && isUnfinished(splitItem(pieces[pieces.length - 1]).condition ?? '');
    pieces.push(isOpen ? `${pieces.pop()},${piece}` : piece);
  }
  return itemsOfList(pieces.map((piece) => splitItem(piece.trim())));
}

function isUnfinished(condition: string): boolean {
  const bare = condition.replace(/`(?:\\.|[^`\\])*`/g, '');
  return bare.includes('`') || bare.split(/[([]/).length > bare.split(/[)\]]/).length;
}
